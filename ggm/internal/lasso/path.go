package lasso

import (
	"errors"
	"math"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
)

// pathSearch is the paper's Algorithm 1. Its MS-step takes the graph with the lowest Q
// among the current one and those on the graphical-lasso path of the expected covariance.
type pathSearch struct {
	task  *task.Task
	fit   *gaussian.Fitter
	data  *gaussian.Sample
	lasso *lasso
	// chosen is the index of the last best penalty, near which the next path starts.
	chosen int
}

// newPathSearch also returns the start. It keeps the one given if that has edges which must stay.
func NewPathSearch(t *task.Task, start *gaussian.Estimate) (_ task.Search, _ *gaussian.Estimate, err error) {
	s := newPath(t)
	if t.Keep.Size() == 0 {
		start, err = s.start(start)
	}
	return s.advance, start, err
}

func newPath(t *task.Task) *pathSearch {
	return &pathSearch{task: t, fit: t.Fit, data: t.Data, lasso: newLasso(t.Data.P, t.Allowed, t.Tick)}
}

// Only the graphs of these lasso solutions are used, so they need few digits.
const candidateTolerance = 1e-2

// start fills each hole with its column's mean and takes the lasso estimate with the lowest criterion.
func (s *pathSearch) start(independence *gaussian.Estimate) (*gaussian.Estimate, error) {
	best := independence
	filled := s.fit.MeanFilled(independence)
	const stride = 2 // it is only a start
	var course turn
	top := s.lasso.largestPenalty(filled)
	for index := 0; top > 0 && index <= lastPenalty && !course.over(); index += stride {
		e, err := s.lasso.estimate(best.Mean, filled, penalty(top, index), candidateTolerance)
		if errors.Is(err, gaussian.ErrNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		if course.improved(s.task.Charged(s.fit.ExpectedDeviance(e, graph.Restrict(filled, e.K.Graph)), e), s.task.Price, stride) {
			best = e
		}
	}
	return best, nil
}

func (s *pathSearch) advance(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) {
	best, err := s.bestCandidate(current)
	if err != nil {
		return nil, false, err
	}
	if best != current && s.fit.Expect(best) == nil && s.task.Value(best) < s.task.Value(current) {
		return best, !best.K.Equal(current.K.Graph), nil
	}
	return current, false, nil
}

func (s *pathSearch) bestCandidate(current *gaussian.Estimate) (*gaussian.Estimate, error) {
	dense := s.fit.Covariance(current)
	best, lowest, err := s.judge(current, current.K.Graph)
	if err != nil {
		return nil, err
	}
	top := s.lasso.largestPenalty(dense)
	var course turn
	var previous, leader *graph.Graph
	for index := max(0, s.chosen-1); index <= lastPenalty; index++ {
		if err := s.lasso.solve(dense, penalty(top, index), candidateTolerance); errors.Is(err, gaussian.ErrNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		g := s.lasso.graph(s.task.Keep.Edges())
		if previous != nil && g.Equal(previous) {
			continue
		}
		if previous = g; s.data.P >= hugeBlock && g.LargestDegree() > s.data.N*3/4 {
			break // its estimate barely exists, and would take very long to find
		}
		e, q := best, lowest
		if !g.Equal(best.K.Graph) {
			if e, q, err = s.judge(current, g); err != nil {
				return nil, err
			}
		}
		if q < lowest {
			best, lowest = e, q
		}
		if course.improved(q, s.task.Price, 1) {
			s.chosen, leader = index, g
			continue
		}
		// New edges that repay under two thirds of their price are mostly followed by weaker ones.
		rise := q - course.best
		unpaid := !math.IsInf(q, 1) && rise/s.task.Price > max(wellAbove, float64(g.Size()-leader.Size())/3)
		if (unpaid || course.over()) && (math.IsInf(q, 1) || !mayRecover(s.task, e, dense, rise)) {
			break
		}
	}
	return best, nil
}

// judge fits g to the moments expected at current, and returns its Q. If g has no estimate, it returns current and infinity.
func (s *pathSearch) judge(current *gaussian.Estimate, g *graph.Graph) (*gaussian.Estimate, float64, error) {
	e, q, err := s.task.LowestExpected(current, g, gaussian.CandidateSlack(g)+s.task.Price/4)
	if errors.Is(err, gaussian.ErrNoEstimate) {
		return current, math.Inf(1), nil
	}
	return e, q, err
}
