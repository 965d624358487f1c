package refine

import (
	"math"
	"slices"

	"gems/internal/graph"
)

// entryPrice is the deviance that an absent edge must save when the graph has that many. Among M
// unrelated pairs the k-th best saves about 2 ln(M / k) by chance. While edges are very
// few that exceeds the price of the extended BIC, and the search asks for nearly as much.
func (s *search) entryPrice(edges int) float64 {
	if !s.task.Extended {
		return s.task.Price
	}
	pairs := float64(s.data.P) * float64(s.data.P-1) / 2
	return max(s.task.Price, 2*math.Log(pairs/float64(edges+1))-1)
}

// localMoves scores the edges and shortlisted pairs that are due, and returns the moves that gain, best first.
func (s *search) localMoves(k graph.Sparse) ([]graph.Move, error) {
	shortlist, err := s.screener.shortlist(k, s.covariance, s.ledger.stale)
	if err != nil {
		return nil, err
	}
	var moves []graph.Move
	for _, e := range slices.Concat(k.Edges(), shortlist.Edges()) {
		if !s.ledger.due(e) || s.task.Keep.Has(e) {
			continue
		}
		if err := s.task.Tick(largestPatch * largestPatch * largestPatch); err != nil {
			return nil, err
		}
		v, ok := s.scorer.judge(e)
		m, threshold := graph.Move{Edge: e}, s.task.Price
		if ok && v.rivalWorth < s.task.Price && !s.ledger.frozen(v.rival) {
			m.Rival, m.Swap, threshold = v.rival, true, v.rivalWorth
		}
		if m.Gain = v.worth - threshold; k.Has(e) {
			m.Gain = -m.Gain
		}
		if ok && m.Gain > 0 {
			moves = append(moves, m)
		} else {
			s.ledger.rest(e, v.worth, threshold)
		}
	}
	clear(s.ledger.stale)
	graph.SortMoves(moves)
	return s.admit(k.Graph, moves), nil
}

// admit keeps the additions down to the last that pays its entry price, counting those before it as edges.
func (s *search) admit(g *graph.Graph, moves []graph.Move) []graph.Move {
	isAddition := func(m graph.Move) bool { return !m.Swap && !g.Has(m.Edge) }
	edges, weakest := g.Size(), math.Inf(1)
	for _, m := range moves {
		if isAddition(m) {
			if m.Gain+s.task.Price > s.entryPrice(edges) {
				weakest = m.Gain
			}
			edges++
		}
	}
	return slices.DeleteFunc(moves, func(m graph.Move) bool { return m.Gain < weakest && isAddition(m) })
}

// compatible keeps the moves whose gains should add up: they join separate components, or
// each node takes part in few, for its degree. The others are left for rescoring.
func (s *search) compatible(g *graph.Graph, moves []graph.Move) []graph.Move {
	joined, load, taken := graph.NewSets(len(s.scorer.w.Parts)), make([]int, s.data.P), map[graph.Pair]bool{}
	room := func(e graph.Pair) bool {
		return load[e.I] <= g.Degree(e.I)/3 && load[e.J] <= g.Degree(e.J)/3 && !taken[e]
	}
	kept := moves[:0]
	for _, m := range moves {
		s.ledger.disturb(m.Edge.I, 0)
		s.ledger.disturb(m.Edge.J, 0)
		if from, to := s.scorer.w.PartOf[m.Edge.I], s.scorer.w.PartOf[m.Edge.J]; from != to {
			if !joined.Join(from, to) {
				continue
			}
		} else if !room(m.Edge) || m.Swap && !room(m.Rival) {
			continue
		}
		kept = append(kept, m)
		for _, e := range graph.FlipsOf(kept[len(kept)-1:]) {
			taken[e] = true
			load[e.I]++
			load[e.J]++
		}
	}
	return kept
}
