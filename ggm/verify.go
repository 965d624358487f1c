package ggm

import (
	"errors"
	"slices"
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
func (s *refineSearch) verify(current *estimate) (next *estimate, moved bool, err error) {
	const least = 0.01
	if current, err = s.converge(current, least/10); err == nil {
		current, err = s.synchronise(current)
	}
	if err != nil {
		return nil, false, err
	}
	touched := map[pair]bool{}
	for _, m := range s.closeMoves(current) {
		flips := flipsOf([]move{m})
		if slices.ContainsFunc(flips, func(e pair) bool { return touched[e] }) {
			continue
		}
		g, bar := current.k.flipped(flips), s.value(current)-least
		if g.size() > current.k.size() {
			bar -= s.entryPrice(current.k.size()) - s.price
		}
		e, err := s.fitUnder(current, g, 5*least)
		if err != nil && !errors.Is(err, errNoEstimate) {
			return nil, false, err
		}
		if err == nil && s.value(e) < bar {
			current, moved = e, true
			for _, flip := range flips {
				touched[flip] = true
			}
		}
	}
	return current, moved, nil
}

func (s *refineSearch) closeMoves(current *estimate) (moves []move) {
	s.scorer.begin(current)
	for j := range s.p {
		for i := range j {
			e := pair{i, j}
			present := current.k.has(e)
			if s.keep.has(e) || !present && (!s.allowed(i, j) || s.together(i, j) < fewestVerified) {
				continue
			}
			v, ok := s.scorer.judge(e)
			if ok && present && v.worth < closeRatio*s.price {
				moves = append(moves, move{edge: e, gain: s.price - v.worth})
			}
			if ok && !present && closeRatio*v.worth > s.price {
				moves = append(moves, move{edge: e, gain: v.worth - s.price})
			}
			if ok && closeRatio*v.worth > v.rivalWorth {
				moves = append(moves, move{edge: e, rival: v.rival, swap: true, gain: v.worth - v.rivalWorth})
			}
		}
	}
	sortMoves(moves)
	return moves
}
