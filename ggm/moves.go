package ggm

import (
	"cmp"
	"math"
	"slices"
)

// move adds or drops an edge, or adds one in exchange for its rival.
type move struct {
	edge, rival pair
	swap        bool
	// gain is the fall of the criterion that it promises.
	gain float64
}

func flipsOf(moves []move) (flips []pair) {
	for _, m := range moves {
		if flips = append(flips, m.edge); m.swap {
			flips = append(flips, m.rival)
		}
	}
	return flips
}

func sortMoves(moves []move) {
	slices.SortFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.edge.i-b.edge.i, a.edge.j-b.edge.j) })
}

func totalGain(moves []move) (sum float64) {
	for _, m := range moves {
		sum += m.gain
	}
	return sum
}

// entryPrice is the deviance that an absent edge must save when the graph has that many. Among M
// unrelated pairs the k-th best saves about 2 ln(M / k) by chance. While edges are very
// few that exceeds the price of the extended BIC, and the search asks for nearly as much.
func (s *refineSearch) entryPrice(edges int) float64 {
	if *s.options.Gamma == 0 {
		return s.price
	}
	pairs := float64(s.p) * float64(s.p-1) / 2
	return max(s.price, 2*math.Log(pairs/float64(edges+1))-1)
}

// localMoves scores the edges and shortlisted pairs that are due, and returns the moves that gain, best first.
func (s *refineSearch) localMoves(k sparse) ([]move, error) {
	shortlist, err := s.screener.shortlist(k, s.s, s.ledger.stale)
	if err != nil {
		return nil, err
	}
	var moves []move
	for _, e := range slices.Concat(k.edges(), shortlist.edges()) {
		if !s.ledger.due(e) || s.keep.has(e) {
			continue
		}
		if err := s.poll(); err != nil {
			return nil, err
		}
		v, ok := s.scorer.judge(e)
		m, threshold := move{edge: e}, s.price
		if ok && v.rivalWorth < s.price && !s.ledger.frozen(v.rival) {
			m.rival, m.swap, threshold = v.rival, true, v.rivalWorth
		}
		if m.gain = v.worth - threshold; k.has(e) {
			m.gain = -m.gain
		}
		if ok && m.gain > 0 {
			moves = append(moves, m)
		} else {
			s.ledger.rest(e, v.worth, threshold)
		}
	}
	clear(s.ledger.stale)
	sortMoves(moves)
	return s.admit(k.graph, moves), nil
}

// admit keeps the additions down to the last that pays its entry price, counting those before it as edges.
func (s *refineSearch) admit(g *graph, moves []move) []move {
	isAddition := func(m move) bool { return !m.swap && !g.has(m.edge) }
	edges, weakest := g.size(), math.Inf(1)
	for _, m := range moves {
		if isAddition(m) {
			if m.gain+s.price > s.entryPrice(edges) {
				weakest = m.gain
			}
			edges++
		}
	}
	return slices.DeleteFunc(moves, func(m move) bool { return m.gain < weakest && isAddition(m) })
}

// compatible keeps the moves whose gains should add up: they join separate components, or
// each node takes part in few, for its degree. The others are left for rescoring.
func (s *refineSearch) compatible(g *graph, moves []move) []move {
	joined, load, taken := newDisjointSets(len(s.w.parts)), make([]int, s.p), map[pair]bool{}
	room := func(e pair) bool { return load[e.i] <= g.degree(e.i)/3 && load[e.j] <= g.degree(e.j)/3 && !taken[e] }
	kept := moves[:0]
	for _, m := range moves {
		s.ledger.disturb(m.edge.i, 0)
		s.ledger.disturb(m.edge.j, 0)
		if from, to := s.w.partOf[m.edge.i], s.w.partOf[m.edge.j]; from != to {
			if !joined.join(from, to) {
				continue
			}
		} else if !room(m.edge) || m.swap && !room(m.rival) {
			continue
		}
		kept = append(kept, m)
		for _, e := range flipsOf(kept[len(kept)-1:]) {
			taken[e] = true
			load[e.i]++
			load[e.j]++
		}
	}
	return kept
}
