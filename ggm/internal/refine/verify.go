package refine

import (
	"errors"
	"slices"

	"gems/internal/gaussian"
	"gems/internal/graph"
)

const (
	// maxVerified is the most variables for which close decisions are settled by refitting.
	maxVerified = 20
	// fewestVerified is the number of shared rows below which the likelihood
	// overstates an edge so much that only the corrected score may add it.
	fewestVerified = 20
	// closeRatio is how far a worth may lie from its threshold, either way, and be a close decision.
	closeRatio = 3
)

// verify tries each close decision on the exact observed criterion. The scores average the
// information over rows, so they err most where holes depend on the observed values.
func (s *search) verify(current *gaussian.Estimate) (next *gaussian.Estimate, moved bool, err error) {
	const least = 0.01
	if current, _, err = s.fit.Converge(current, least/10); err == nil {
		current, err = s.synchronise(current)
	}
	if err != nil {
		return nil, false, err
	}
	touched := map[graph.Pair]bool{}
	for _, m := range s.closeMoves(current) {
		if s.stalled() {
			break
		}
		flips := graph.FlipsOf([]graph.Move{m})
		if slices.ContainsFunc(flips, func(e graph.Pair) bool { return touched[e] }) {
			continue
		}
		g, bar := current.K.Flipped(flips), s.task.Value(current)-least
		if g.Size() > current.K.Size() {
			bar -= s.entryPrice(current.K.Size()) - s.task.Price
		}
		e, err := s.fit.FitUnder(current, g, 5*least)
		if err != nil && !errors.Is(err, gaussian.ErrNoEstimate) {
			return nil, false, err
		}
		if err == nil && s.task.Value(e) < bar {
			current, moved = e, true
			for _, flip := range flips {
				touched[flip] = true
			}
		}
	}
	return current, moved, nil
}

func (s *search) closeMoves(current *gaussian.Estimate) (moves []graph.Move) {
	s.scorer.begin(current)
	for j := range s.data.P {
		for i := range j {
			e := graph.Pair{I: i, J: j}
			present := current.K.Has(e)
			if s.task.Keep.Has(e) || !present && (!s.task.Allowed(i, j) || s.data.Together(i, j) < fewestVerified) {
				continue
			}
			v, ok := s.scorer.judge(e)
			if ok && present && v.worth < closeRatio*s.task.Price {
				moves = append(moves, graph.Move{Edge: e, Gain: s.task.Price - v.worth})
			}
			if ok && !present && closeRatio*v.worth > s.task.Price {
				moves = append(moves, graph.Move{Edge: e, Gain: v.worth - s.task.Price})
			}
			if ok && closeRatio*v.worth > v.rivalWorth {
				moves = append(moves, graph.Move{Edge: e, Rival: v.rival, Swap: true, Gain: v.worth - v.rivalWorth})
			}
		}
	}
	graph.SortMoves(moves)
	return moves
}
