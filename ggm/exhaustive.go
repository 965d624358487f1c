package ggm

import (
	"context"
	"errors"
	"math"
	"slices"
)

// maxExhaustive is the most variables that the exhaustive search takes: 32,768 graphs.
const maxExhaustive = 6

// exhaustiveSearch is the original E-MS (Jiang, Nguyen and Rao, 2015): its MS-step minimises Q
// over all graphs. Q favours the current graph, so E-MS can stop short of the best one.
// When it stops, a last step therefore compares all graphs on the observed criterion.
type exhaustiveSearch struct {
	*fitter
	settled bool
}

// Select is the MS-step.
func (s *exhaustiveSearch) Select(_ context.Context, current *estimate, _ *moments) (*estimate, bool, error) {
	if s.settled {
		return current, false, nil
	}
	dense := slices.Clone(s.covariance(current))
	best, err := s.bestOfAll(func(g *graph) (*estimate, float64, error) {
		e, err := s.maximiseOn(current, g, 1e-6)
		if err != nil {
			return nil, 0, err
		}
		return e, s.expectedCriterion(e, restrict(dense, e.k.graph)), s.ctx.Err()
	})
	if err != nil {
		return nil, false, err
	}
	if best != nil && !best.k.equal(current.k.graph) && s.expect(best) == nil && s.value(best) < s.value(current) {
		return best, true, nil
	}

	s.settled = true
	best, err = s.bestOfAll(func(g *graph) (*estimate, float64, error) {
		e, err := s.step(current, g, 1e-3)
		if s.stalled = false; err == nil {
			e, err = s.converge(e, 1e-4)
		}
		if err == nil && s.stalled {
			err = errNoEstimate
		}
		if err != nil {
			return nil, 0, err
		}
		return e, s.value(e), nil
	})
	if err != nil {
		return nil, false, err
	}
	if s.stalled = false; best == nil || s.value(best) > s.value(current) {
		best = current
	}
	best, err = s.converge(best, s.options.Tolerance)
	return best, err == nil && !best.k.equal(current.k.graph), err
}

// bestOfAll minimises a criterion over all allowed graphs by branch and bound.
// It drops edges in order from the fullest graph, since no subgraph fits better.
func (s *exhaustiveSearch) bestOfAll(judge func(*graph) (*estimate, float64, error)) (*estimate, error) {
	var free []pair
	for j := range s.p {
		for i := range j {
			if s.allowed(i, j) && !s.keep.has(pair{i, j}) {
				free = append(free, pair{i, j})
			}
		}
	}
	var best *estimate
	lowest := math.Inf(1)
	var visit func(g *graph, next int) error
	visit = func(g *graph, next int) error {
		e, value, err := judge(g)
		switch {
		case errors.Is(err, errNoEstimate):
			value = math.Inf(-1)
		case err != nil:
			return err
		case value < lowest:
			best, lowest = e, value
		}
		for k := next; k < len(free) && value-s.price*float64(len(free)-k) < lowest; k++ {
			if err := visit(g.flipped(free[k:k+1]), k+1); err != nil {
				return err
			}
		}
		return nil
	}
	err := visit(s.keep.flipped(free), 0)
	return best, err
}

// fixedGraph is plain EM under the graph that it starts with.
type fixedGraph struct {
	*fitter
	settled bool
}

// Select is EM to convergence.
func (s *fixedGraph) Select(_ context.Context, current *estimate, _ *moments) (*estimate, bool, error) {
	if s.settled {
		return current, false, nil
	}
	s.settled = true
	next, err := s.converge(current, s.options.Tolerance)
	return next, false, err
}
