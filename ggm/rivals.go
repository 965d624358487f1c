package ggm

import (
	"errors"
	"math"

	"gems/internal/linalg"
)

// penalisedSearch runs one of the paper's rivals. Both return a lasso estimate as it is,
// with the penalty that gives the lowest observed criterion. Each MS-step lowers the
// penalty until the criterion improves, or until it has clearly turned.
type penalisedSearch struct {
	*fitter
	lasso *lasso
	// at returns the estimate for a penalty, with its E-step done.
	at     func(lambda float64) (*estimate, error)
	top    float64
	index  int
	course turn
}

const rivalTolerance = 1e-4

// newPenalisedSearch also returns the start, which is the estimate at the largest penalty.
// Both methods were published with the diagonal penalised too.
func newPenalisedSearch(f *fitter, method string, independence *estimate) (search, *estimate, error) {
	s := &penalisedSearch{fitter: f, lasso: newLasso(f.p, f.allowed, f.tick)}
	s.lasso.penaliseDiagonal = true
	if method == "missglasso" {
		s.missGlasso(independence)
	} else {
		s.mGlasso(independence)
	}
	start, err := s.at(s.top)
	if err != nil {
		return nil, nil, err
	}
	s.course.improved(s.value(start), s.price, 1)
	return s.advance, start, nil
}

func (s *penalisedSearch) advance(current *estimate) (*estimate, bool, error) {
	for s.top > 0 && s.index < lastPenalty && !s.course.over() {
		s.index++
		e, err := s.at(penalty(s.top, s.index))
		if errors.Is(err, errNoEstimate) {
			break
		} else if err != nil {
			return nil, false, err
		}
		if s.course.improved(s.value(e), s.price, 1) {
			return e, true, nil
		}
	}
	return current, false, nil
}

// missGlasso maximises the penalised observed likelihood by EM (Stadler and Buhlmann, 2012).
func (s *penalisedSearch) missGlasso(start *estimate) {
	s.top = s.lasso.largestPenalty(s.pairwiseCovariance())
	last := start
	s.at = func(lambda float64) (*estimate, error) {
		objective := math.Inf(1)
		for range maxEMCycles {
			e, err := s.lassoEstimate(s.lasso, last.expected.mean, s.covariance(last), lambda, rivalTolerance)
			if err == nil {
				err = s.expect(e)
			}
			if err != nil {
				return nil, err
			}
			previous := objective
			last, objective = e, e.expected.deviance+float64(s.n)*lambda*e.k.absoluteSum()
			if s.holes == 0 || previous-objective < 1e-3*float64(s.p) {
				break
			}
		}
		return last, nil
	}
}

// mGlasso runs the lasso on the covariance of each pair's shared rows (Kolar and Xing, 2012).
// That matrix need not be positive definite, so small penalties may have no estimate.
func (s *penalisedSearch) mGlasso(start *estimate) {
	pairwise := s.pairwiseCovariance()
	s.top = s.lasso.largestPenalty(pairwise)
	s.at = func(lambda float64) (*estimate, error) {
		e, err := s.lassoEstimate(s.lasso, start.mean, pairwise, lambda, rivalTolerance)
		if err != nil {
			return nil, err
		}
		return e, s.expect(e)
	}
}

// pairwiseCovariance needs the holes at their column means. It borrows the dense covariance's space.
func (s *penalisedSearch) pairwiseCovariance() []float64 {
	s.s, s.sOf = linalg.Resize(s.s, s.p*s.p), nil
	s.crossAll(s.s)
	for i := range s.p {
		for j := range s.p {
			s.s[i*s.p+j] /= float64(max(1, s.together(i, j)))
		}
	}
	return s.s
}
