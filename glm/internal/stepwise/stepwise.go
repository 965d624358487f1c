// Package stepwise searches sets of predictors for the lowest criterion on the observed likelihood.
// Score and Wald statistics rank every addition, removal and exchange; only an exact refit accepts one.
package stepwise

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"gems/glm/internal/grouplasso"
	"gems/glm/internal/likelihood"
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

	filled []float64          // the whole design, with expectations at the holes
	tried  map[string]float64 // by set: a value that its criterion does not beat
	record float64
	scores
}

// leastFall is the fall in the criterion that a move must bring. It is above the error of a refit.
const leastFall = 1e-3

var refit = likelihood.Settings{Tolerance: 1e-4, Guarded: true}

func (s *Search) value(fit *likelihood.Fit) float64 { return fit.Deviance + s.Prices.Of(fit) }

func (s *Search) prepare(current *likelihood.Fit) {
	if s.tried != nil {
		return
	}
	all := make([]int, len(s.Problem.Data.Levels))
	for v := range all {
		all[v] = v
	}
	s.Problem.Filled(s.Belief, all, &s.filled)
	s.tried, s.record = map[string]float64{}, s.value(current)
}

// Descend makes moves from current until none lowers the criterion. It adds only from
// candidates, unless that is nil.
func (s *Search) Descend(ctx context.Context, current *likelihood.Fit, candidates []int) (*likelihood.Fit, error) {
	s.prepare(current)
	for {
		s.tried[key(current.Set)] = s.value(current)
		if !s.score(current, candidates) {
			return current, nil
		}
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
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(b.expected, a.expected) })
	best, target, trials := current, s.value(current)-leastFall, mostTrials
	for _, m := range moves {
		if trials == 0 {
			break
		}
		if s.value(current)-m.hoped > target {
			continue
		}
		set := m.apply(current.Set)
		columns := s.Problem.Columns(set)
		if known, ok := s.tried[key(set)]; ok && known > target || columns > max(s.MostColumns, len(current.Beta)) {
			continue
		}
		settings := refit
		settings.Useless = target - s.Prices.Parameter*float64(columns-len(current.Beta)+current.Rank) - s.Prices.Predictor*float64(len(set))
		fit, err := s.Problem.Maximise(ctx, s.Belief, s.Problem.Resized(current.Coefficients, set), settings)
		if err != nil {
			return nil, err
		}
		trials--
		value := s.value(fit)
		if s.tried[key(set)] = value; !fit.Converged {
			s.tried[key(set)] = min(value, target+leastFall/2)
		}
		if value <= target {
			best, target, trials = fit, value-leastFall, min(trials, mostRivals)
		}
	}
	return best, nil
}

func key(set []int) string {
	var bytes []byte
	for _, v := range set {
		bytes = binary.AppendUvarint(bytes, uint64(v))
	}
	return string(bytes)
}

// FromLasso searches among many predictors. The group lasso, on the design with its holes filled,
// proposes candidates. One descent adds from them to current. Others start from the lasso's own sets,
// and so can reach predictors that matter only together. The best is then free to take any predictor.
func (s *Search) FromLasso(ctx context.Context, current *likelihood.Fit) (*likelihood.Fit, error) {
	const ratio, tolerance = 0.88, 1e-3
	s.prepare(current)
	kept := s.Problem.Columns(s.Keep)
	room := min(len(s.Problem.Y)/6, 60, s.MostColumns-kept)
	var candidates []int
	var starts [][]int
	solver := grouplasso.New(s.Problem.Family, s.Problem.Y, slices.Clone(s.filled), s.Problem.Start, s.Keep, tolerance)
	err := solver.Path(ctx, ratio, func(point grouplasso.Point) bool {
		candidates = append(candidates, point.Active...)
		added := point.Columns + 1 - kept
		if added > 0 && added <= room {
			if stage := 2 * (added - 1) / room; stage < len(starts) {
				starts[stage] = point.Active
			} else {
				starts = append(starts, point.Active)
			}
		}
		return added < room
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(candidates)
	candidates = slices.Compact(candidates)
	best, err := s.Descend(ctx, current, candidates)
	for _, set := range starts {
		var rival *likelihood.Fit
		if err == nil {
			rival, err = s.Problem.Maximise(ctx, s.Belief, s.Problem.Resized(s.Problem.Null(), set), refit)
		}
		if err != nil || math.IsInf(rival.Deviance, 0) {
			continue
		}
		if rival, err = s.Descend(ctx, rival, candidates); err == nil && s.value(rival) < s.value(best)-leastFall {
			best = rival
		}
	}
	if err != nil {
		return nil, err
	}
	return s.Descend(ctx, best, nil)
}
