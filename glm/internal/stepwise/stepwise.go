package stepwise

import (
	"context"
	"encoding/binary"
	"slices"

	"gems/glm/internal/likelihood"
	"gems/internal/graph"
)

// Prices is what a criterion adds to -2 log-likelihood.
type Prices struct{ Parameter, Predictor float64 }

// Of is the charge for a fit.
func (p Prices) Of(fit *likelihood.Fit) float64 {
	return p.Parameter*float64(fit.Rank) + p.Predictor*float64(len(fit.Set))
}

// Search is a search under one forest.
type Search struct {
	Problem *likelihood.Problem
	Belief  likelihood.Belief
	Prices  Prices
	// Keep lists the predictors that no move removes.
	Keep []int
	// MostColumns bounds the number of coefficients.
	MostColumns int
	// OnMove, if set, is told of each move that lowers the best criterion so far.
	OnMove func(*likelihood.Fit)

	filled  []float64          // the whole design, with expectations at the holes
	tried   map[string]float64 // by set: a value that its criterion does not beat
	visited map[string]int     // by set: the number of candidates with which a descent has passed it
	all     []int
	record  float64
	scores
}

// LeastFall is the fall in the criterion that a move must bring. It is above the error of a refit.
const LeastFall = 1e-3

var refit = likelihood.Settings{Tolerance: 1e-4, Guarded: true}

func (s *Search) value(fit *likelihood.Fit) float64 { return fit.Deviance + s.Prices.Of(fit) }

func (s *Search) prepare(current *likelihood.Fit) {
	if s.tried != nil {
		return
	}
	s.all = graph.UpTo(len(s.Problem.Data.Levels))
	s.Problem.Filled(s.Belief, s.all, &s.filled)
	s.tried, s.visited, s.record = map[string]float64{}, map[string]int{}, s.value(current)
}

// Descend makes moves from current until none lowers the criterion.
func (s *Search) Descend(ctx context.Context, current *likelihood.Fit) (*likelihood.Fit, error) {
	s.prepare(current)
	return s.descend(ctx, current, s.all)
}

// descend adds only from candidates. It stops early on the track of an earlier descent.
func (s *Search) descend(ctx context.Context, current *likelihood.Fit, candidates []int) (*likelihood.Fit, error) {
	for {
		name := Key(current.Set)
		s.tried[name] = s.value(current)
		if s.visited[name] >= len(candidates) || !s.score(current, candidates) {
			return current, nil
		}
		s.visited[name] = len(candidates)
		next, err := s.tryMoves(ctx, current, s.singles(current))
		if next == current {
			next, err = s.tryMoves(ctx, current, s.exchanges(current))
		}
		if err != nil || next == current {
			return next, err
		}
		if current = next; s.OnMove != nil && s.value(current) < s.record {
			s.record = s.value(current)
			s.OnMove(current)
		}
	}
}

// tryMoves refits the most promising moves, and returns the best of them and current.
func (s *Search) tryMoves(ctx context.Context, current *likelihood.Fit, moves []move) (*likelihood.Fit, error) {
	// Look long for some improvement, but only briefly for a better one.
	const mostTrials, mostRivals = 12, 2
	best, target, trials := current, s.value(current)-LeastFall, mostTrials
	for ; trials > 0; moves = moves[1:] {
		needed := s.value(current) - target
		if moves = slices.DeleteFunc(moves, func(m move) bool { return !(m.hoped >= needed) }); len(moves) == 0 {
			break
		}
		for k, m := range moves {
			if m.expected > moves[0].expected {
				moves[0], moves[k] = m, moves[0]
			}
		}
		m := moves[0]
		set := m.apply(current.Set)
		columns := s.Problem.Columns(set)
		if known, ok := s.tried[Key(set)]; ok && known > target || columns > max(s.MostColumns, len(current.Beta)) {
			continue
		}
		start, near := s.guess(current, m, set)
		settings := refit
		settings.Near = near
		settings.Useless = target - s.Prices.Parameter*float64(columns-len(current.Beta)+current.Rank) - s.Prices.Predictor*float64(len(set))
		fit, err := s.Problem.Maximise(ctx, s.Belief, start, settings)
		if err != nil {
			return nil, err
		}
		trials--
		value := s.value(fit)
		if s.tried[Key(set)] = value; !fit.Converged {
			s.tried[Key(set)] = min(value, target+LeastFall/2)
		}
		if value <= target {
			best, target, trials = fit, value-LeastFall, min(trials, mostRivals)
		}
	}
	return best, nil
}

// Key names a set of predictors in a map.
func Key(set []int) string {
	var bytes []byte
	for _, v := range set {
		bytes = binary.AppendUvarint(bytes, uint64(v))
	}
	return string(bytes)
}
