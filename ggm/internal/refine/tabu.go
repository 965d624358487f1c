package refine

import (
	"math"

	"gems/internal/graph"
)

// A flip may not be undone for tabuTenure steps. The search ends tabuWander steps after its best graph.
const (
	tabuTenure = 10
	tabuWander = 60
)

// jointMoves runs a tabu search on the joint model: it always makes the best flip that does not
// undo a recent one, even for a loss, and returns the changes up to the best graph that it met.
func (s *search) jointMoves() (_ []graph.Move, ok bool) {
	q := s.scorer.joint(func(e graph.Pair) bool { return s.movable(e) && s.scorer.contested(e) })
	if q == nil {
		return nil, false
	}
	m, n := len(q.pairs), float64(s.data.N)
	// The quadratic model holds only nearby, so each node may take part in so much change.
	const trust = 0.05
	load, flippedAt := make([]float64, s.data.P), make([]int, m)
	var course []graph.Move
	// Pairs differ in overlap, so the gains round a cycle need not cancel. A graph met again keeps its first total.
	flipped := make([]byte, (m+7)/8)
	totalAt := map[string]float64{string(flipped): 0}
	total, best, bestLength, edges := 0.0, 0.0, 0, s.scorer.k.Size()
	for step, wander := 1, min(m, tabuWander); step <= 4*m && step-bestLength <= wander; step++ {
		choice, gain, entry, blocked := -1, math.Inf(-1), s.entryPrice(edges), 0.0
		for u, e := range q.pairs {
			g := n*q.worth(u) - entry
			if q.in[u] {
				g = s.task.Price - n*q.worth(u)
			} else if q.diagonal[u] < 1e-10 {
				continue
			}
			if load[e.I] > trust || load[e.J] > trust {
				blocked = max(blocked, g)
			} else if tabu := flippedAt[u] > 0 && step-flippedAt[u] <= min(m/3, tabuTenure); g > gain && (!tabu || total+g > best+0.01) {
				choice, gain = u, g
			}
		}
		if choice < 0 || blocked > 0 && gain < blocked/20 {
			break
		}
		e := q.pairs[choice]
		if gain > s.task.Price {
			load[e.I] += q.worth(choice)
			load[e.J] += q.worth(choice)
		}
		if edges++; q.in[choice] {
			edges -= 2
		}
		q.flip(choice)
		flipped[choice>>3] ^= 1 << (choice & 7)
		if first, met := totalAt[string(flipped)]; met {
			gain = first - total
		}
		totalAt[string(flipped)] = total + gain
		flippedAt[choice], total, course = step, total+gain, append(course, graph.Move{Edge: e, Gain: gain})
		if total > best+0.01 {
			best, bestLength = total, step
		}
	}
	return netMoves(course[:bestLength]), true
}

// netMoves cancels the flips that were undone, and credits their gain to the last move left.
func netMoves(course []graph.Move) []graph.Move {
	odd := map[graph.Pair]bool{}
	for _, m := range course {
		odd[m.Edge] = !odd[m.Edge]
	}
	var moves []graph.Move
	undone := 0.0
	for _, m := range course {
		if odd[m.Edge] {
			moves, odd[m.Edge] = append(moves, m), false
		} else {
			undone += m.Gain
		}
	}
	if len(moves) > 0 {
		moves[len(moves)-1].Gain += undone
	}
	return moves
}
