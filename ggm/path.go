package ggm

import (
	"context"
	"errors"
	"math"
)

// Penalties fall from the largest useful one by a constant ratio, over at most three decades.
const (
	penaltiesPerDecade = 20
	lastPenalty        = 3 * penaltiesPerDecade
)

func penalty(top float64, index int) float64 {
	return top * math.Pow(10, -float64(index)/penaltiesPerDecade)
}

// turn follows a criterion along a path of penalties and says when it has clearly turned upwards:
// after two values well above the best, or six just above.
type turn struct {
	best    float64
	misses  int
	started bool
}

// improved records a value and reports whether it is the lowest so far.
func (t *turn) improved(value, price float64) bool {
	switch {
	case !t.started || value < t.best:
		t.best, t.misses, t.started = value, 0, true
		return true
	case value > t.best+5*price:
		t.misses += 3
	case value > t.best:
		t.misses++
	}
	return false
}

func (t *turn) over() bool { return t.misses >= 6 }

// pathSearch is the paper's Algorithm 1. Its MS-step takes the graph with the lowest Q
// among the current one and those on the graphical-lasso path of the expected covariance.
type pathSearch struct {
	*fitter
	lasso *lasso
	// chosen is the index of the last best penalty, near which the next path starts.
	chosen  int
	settled bool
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
	var course turn
	top := s.lasso.largestPenalty(filled)
	for index := 0; top > 0 && index <= lastPenalty && !course.over(); index++ {
		e, err := s.lassoEstimate(s.lasso, best.mean, filled, penalty(top, index), candidateTolerance)
		if errors.Is(err, errNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		if course.improved(s.expectedCriterion(e, restrict(filled, e.k.graph)), s.price) {
			best = e
		}
	}
	return best, nil
}

// expectedCriterion is Q less a constant, for an estimate whose mean is the expected one.
func (f *fitter) expectedCriterion(e *estimate, s sparse) float64 {
	return float64(f.n)*(e.k.traceWith(s)-e.logDet) + f.price*float64(e.k.size())
}

// lassoEstimate solves the graphical lasso, more exactly if need be to make K positive definite.
func (f *fitter) lassoEstimate(l *lasso, mean, s []float64, lambda, tolerance float64) (*estimate, error) {
	for range 3 {
		k, err := l.solve(s, lambda, tolerance)
		if err != nil {
			return nil, err
		}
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

// Select is the MS-step. Once the graph repeats it is EM under that graph.
func (s *pathSearch) Select(_ context.Context, current *estimate, _ *moments) (*estimate, bool, error) {
	if s.settled {
		return current, false, nil
	}
	best, err := s.bestCandidate(current)
	if err != nil {
		return nil, false, err
	}
	if best != current && s.expect(best) == nil && s.value(best) < s.value(current) {
		if !best.k.equal(current.k.graph) {
			return best, true, nil
		}
		current = best
	}
	s.settled = true
	best, err = s.converge(current, s.options.Tolerance)
	return best, false, err
}

func (s *pathSearch) bestCandidate(current *estimate) (*estimate, error) {
	dense := s.covariance(current)
	best, lowest := current, math.Inf(1)
	consider := func(g *graph) (float64, error) {
		e, err := s.maximiseOn(current, g, s.candidateSlack(g))
		if errors.Is(err, errNoEstimate) {
			return math.Inf(1), nil
		} else if err != nil {
			return 0, err
		}
		q := s.expectedCriterion(e, restrict(dense, e.k.graph))
		if q < lowest {
			best, lowest = e, q
		}
		return q, nil
	}
	if _, err := consider(current.k.graph); err != nil {
		return nil, err
	}

	top := s.lasso.largestPenalty(dense)
	var course turn
	var previous *graph
	for index := max(0, s.chosen-1); index <= lastPenalty && !course.over(); index++ {
		k, err := s.lasso.solve(dense, penalty(top, index), candidateTolerance)
		if errors.Is(err, errNoEstimate) {
			break
		} else if err != nil {
			return nil, err
		}
		g := k.graph
		if s.keep.size() > 0 {
			g = newGraph(s.p, append(g.edges(), s.keep.edges()...))
		}
		if previous != nil && g.equal(previous) {
			continue
		}
		if previous = g; s.p >= hugeBlock && g.largestDegree() > s.n*3/4 {
			break // its estimate barely exists, and would take very long to find
		}
		q, err := consider(g)
		if err != nil {
			return nil, err
		}
		if course.improved(q, s.price) {
			s.chosen = index
		}
	}
	return best, nil
}

// candidateSlack is how closely a graph is fitted while the search goes on: well within an edge's price.
func (f *fitter) candidateSlack(g *graph) float64 { return 0.05 + 1e-3*float64(g.size()) }
