package lasso

import (
	"errors"
	"math"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
)

// penalisedSearch runs one of the paper's rivals. Both return a lasso estimate as it is,
// with the penalty that gives the lowest observed criterion. Each MS-step lowers the
// penalty until the criterion improves, or until no later one can be expected to.
type penalisedSearch struct {
	task  *task.Task
	fit   *gaussian.Fitter
	data  *gaussian.Sample
	lasso *lasso
	// at returns the estimate for a penalty, with its E-step done.
	at func(lambda float64) (*gaussian.Estimate, error)
	// covariance returns the matrix that an estimate is fitted to.
	covariance func(*gaussian.Estimate) []float64
	top        float64
	index      int
	over       bool
}

const (
	rivalTolerance    = 3e-5
	maxPenalisedSteps = 500
)

// newPenalisedSearch also returns the start, which is the estimate at the largest penalty.
// Both methods were published with the diagonal penalised too.
func NewPenalisedSearch(t *task.Task, method string, independence *gaussian.Estimate) (task.Search, *gaussian.Estimate, error) {
	s := newPenalised(t, method, independence)
	start, err := s.at(s.top)
	if err != nil {
		return nil, nil, err
	}
	return s.advance, start, nil
}

func newPenalised(t *task.Task, method string, independence *gaussian.Estimate) *penalisedSearch {
	s := &penalisedSearch{task: t, fit: t.Fit, data: t.Data, lasso: newLasso(t.Data.P, t.Allowed, t.Tick)}
	s.lasso.penaliseDiagonal = true
	if method == "missglasso" {
		s.missGlasso(independence)
	} else {
		s.mGlasso(independence)
	}
	return s
}

func (s *penalisedSearch) advance(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) {
	for s.top > 0 && s.index < lastPenalty && !s.over {
		s.index++
		e, err := s.at(penalty(s.top, s.index))
		if errors.Is(err, gaussian.ErrNoEstimate) {
			break
		} else if err != nil {
			return nil, false, err
		}
		rise := s.task.Value(e) - s.task.Value(current)
		if rise < 0 {
			return e, true, nil
		}
		s.over = pastEveryDip(rise/s.task.Price, e.K.Size()) && !mayRecover(s.task, e, s.covariance(e), rise)
	}
	return current, false, nil
}

// missGlasso maximises the penalised observed likelihood by EM (Stadler and Buhlmann, 2012).
func (s *penalisedSearch) missGlasso(start *gaussian.Estimate) {
	s.top = s.lasso.largestPenalty(s.fit.Pairwise(start))
	last := start
	s.covariance = s.fit.Covariance
	s.at = func(lambda float64) (*gaussian.Estimate, error) {
		objective := math.Inf(1)
		for range maxPenalisedSteps {
			e, err := s.lasso.estimate(last.Expected.Mean, s.fit.Covariance(last), lambda, rivalTolerance)
			if err == nil {
				err = s.fit.Expect(e)
			}
			if err != nil {
				return nil, err
			}
			previous := objective
			last, objective = e, e.Expected.Deviance+float64(s.data.N)*lambda*e.K.AbsoluteSum()
			if s.data.Holes == 0 || previous-objective < 1e-3*float64(s.data.P) {
				break
			}
		}
		return last, nil
	}
}

// mGlasso runs the lasso on the covariance of each pair's shared rows (Kolar and Xing, 2012).
// That matrix need not be positive definite, so small penalties may have no estimate.
func (s *penalisedSearch) mGlasso(start *gaussian.Estimate) {
	pairwise := s.fit.Pairwise(start)
	s.top = s.lasso.largestPenalty(pairwise)
	s.covariance = func(*gaussian.Estimate) []float64 { return pairwise }
	s.at = func(lambda float64) (*gaussian.Estimate, error) {
		e, err := s.lasso.estimate(start.Mean, pairwise, lambda, rivalTolerance)
		if err != nil {
			return nil, err
		}
		return e, s.fit.Expect(e)
	}
}
