package ggm

import (
	"errors"
	"math"
)

// pathSearch is the paper's Algorithm 1. Its MS-step takes the graph with the lowest Q
// among the current one and those on the graphical-lasso path of the expected covariance.
type pathSearch struct {
	*fitter
	lasso *lasso
	// chosen is the index of the last best penalty, near which the next path starts.
	chosen int
}

// newPathSearch also returns the start. It keeps the one given if that has edges which must stay.
func newPathSearch(f *fitter, start *estimate) (_ search, _ *estimate, err error) {
	s := &pathSearch{fitter: f, lasso: newLasso(f.p, f.allowed, f.tick)}
	if f.keep.size() == 0 {
		start, err = s.start(start)
	}
	return s.advance, start, err
}

// Only the graphs of these lasso solutions are used, so they need few digits.
const candidateTolerance = 1e-2

// start fills each hole with its column's mean and takes the lasso estimate with the lowest criterion.
func (s *pathSearch) start(independence *estimate) (*estimate, error) {
	best := independence
	n, filled := float64(s.n), s.covariance(best)
	s.sOf = nil
	for i, count := range s.counts {
		filled[i*s.p+i] = float64(count) / n
	}
	const stride = 2 // it is only a start
	var course turn
	top := s.lasso.largestPenalty(filled)
	for index := 0; top > 0 && index <= lastPenalty && !course.over(); index += stride {
		e, err := s.lassoEstimate(s.lasso, best.mean, filled, penalty(top, index), candidateTolerance)
		if errors.Is(err, errNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		if course.improved(s.expectedCriterion(e, restrict(filled, e.k.graph)), s.price, stride) {
			best = e
		}
	}
	return best, nil
}

// lassoEstimate solves the graphical lasso, more exactly if need be to make K positive definite.
func (f *fitter) lassoEstimate(l *lasso, mean, s []float64, lambda, tolerance float64) (*estimate, error) {
	for range 3 {
		if err := l.solve(s, lambda, tolerance); err != nil {
			return nil, err
		}
		k := l.precision()
		if logDet, ok := f.w.logDet(k); ok {
			variance := make([]float64, f.p)
			for i := range variance {
				variance[i] = l.at(i, i)
			}
			return &estimate{mean: mean, k: k, logDet: logDet, variance: variance}, nil
		}
		tolerance /= 10
	}
	return nil, errNoEstimate
}

func (s *pathSearch) advance(current *estimate) (*estimate, bool, error) {
	best, err := s.bestCandidate(current)
	if err != nil {
		return nil, false, err
	}
	if best != current && s.expect(best) == nil && s.value(best) < s.value(current) {
		return best, !best.k.equal(current.k.graph), nil
	}
	return current, false, nil
}

func (s *pathSearch) bestCandidate(current *estimate) (*estimate, error) {
	dense := s.covariance(current)
	best, lowest, err := s.judge(current, current.k.graph)
	if err != nil {
		return nil, err
	}
	top := s.lasso.largestPenalty(dense)
	var course turn
	var previous, leader *graph
	for index := max(0, s.chosen-1); index <= lastPenalty && !course.over(); index++ {
		if err := s.lasso.solve(dense, penalty(top, index), candidateTolerance); errors.Is(err, errNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		g := s.lasso.graph(s.keep.edges())
		if previous != nil && g.equal(previous) {
			continue
		}
		if previous = g; s.p >= hugeBlock && g.largestDegree() > s.n*3/4 {
			break // its estimate barely exists, and would take very long to find
		}
		e, q := best, lowest
		if !g.equal(best.k.graph) {
			if e, q, err = s.judge(current, g); err != nil {
				return nil, err
			}
		}
		if q < lowest {
			best, lowest = e, q
		}
		if course.improved(q, s.price, 1) {
			s.chosen, leader = index, g
		} else if rise := (q - course.best) / s.price; !math.IsInf(q, 1) && rise > max(wellAbove, float64(g.size()-leader.size())/3) {
			break // the new edges repay under two thirds of their price, and later ones are weaker
		}
	}
	return best, nil
}

// judge fits g to the moments expected at current, and returns its Q. If g has no estimate, it returns current and infinity.
func (s *pathSearch) judge(current *estimate, g *graph) (*estimate, float64, error) {
	e, q, err := s.lowestExpected(current, g, candidateSlack(g)+s.price/4)
	if errors.Is(err, errNoEstimate) {
		return current, math.Inf(1), nil
	}
	return e, q, err
}
