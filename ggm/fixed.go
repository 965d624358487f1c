package ggm

import "context"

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
