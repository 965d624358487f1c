package pooled

import (
	"cmp"
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/stepwise"
	"gems/internal/graph"
)

// proposal is a subset of an expansion's terms.
type proposal struct {
	places []int
	// expected is the fall in the criterion under the approximation; hoped allows for that being wrong.
	expected, hoped float64
}

// move takes out one term, puts in one, or does both.
type move struct {
	out, in         int
	expected, hoped float64
}

const none = -1

// propose lists, best first, where the approximation leads from the current set and from the set of all candidates,
// and every single move that might lower the criterion.
func (s *Search) propose(q *quadratic, current []int) []proposal {
	const mostMoves = 64
	places := graph.UpTo(len(current))
	q.moveTo(places)
	before := s.approximate(q)
	var found []proposal
	for _, m := range best(append(s.singles(q), s.exchanges(q)...), mostMoves) {
		next := slices.DeleteFunc(slices.Clone(places), func(k int) bool { return k == m.out })
		if m.in != none {
			next = append(next, m.in)
		}
		found = append(found, proposal{next, m.expected, m.hoped})
	}
	s.descend(q)
	ends := []proposal{{q.subset(), before - s.approximate(q), math.Inf(1)}}
	// Predictors that matter only together are found from above.
	if q.size < len(s.Problem.Y) {
		for k := range q.terms {
			if t := &q.terms[k]; !t.inside && s.free(q, t) {
				q.toggle(t)
			}
		}
		s.descend(q)
		ends = append(ends, proposal{q.subset(), before - s.approximate(q), math.Inf(1)})
	}
	return append(ends, found...)
}

// best returns the count moves that are expected to gain most.
func best(moves []move, count int) []move {
	order := graph.UpTo(len(moves))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(moves[b].expected, moves[a].expected), a-b) })
	out := make([]move, min(count, len(moves)))
	for k := range out {
		out[k] = moves[order[k]]
	}
	return out
}

// approximate is the criterion of the subset, up to a constant.
func (s *Search) approximate(q *quadratic) float64 {
	value := q.deviance + s.charge()*q.excess
	for _, t := range q.terms {
		if t.inside {
			value += s.price(t.size, 1)
		}
	}
	return value
}

// descend makes the best move under the approximation until none gains.
func (s *Search) descend(q *quadratic) {
	for range 4 * len(q.terms) {
		s.Problem.OnWork()
		moves := best(s.singles(q), 1)
		if len(moves) == 0 || moves[0].expected < stepwise.LeastFall {
			moves = best(s.exchanges(q), 1)
		}
		if len(moves) == 0 || moves[0].expected < stepwise.LeastFall {
			return
		}
		for _, k := range []int{moves[0].out, moves[0].in} {
			if k != none {
				q.toggle(&q.terms[k])
			}
		}
	}
}

// free reports whether a term may be toggled. A predictor and its tamed copy are never both inside.
func (s *Search) free(q *quadratic, t *term) bool {
	if t.inside {
		return !slices.Contains(s.Keep, t.predictor)
	}
	room := (s.MostColumns-1)*s.Problem.Family.Width() - t.size
	for k := range q.terms {
		if other := &q.terms[k]; other.inside {
			if room -= other.size; s.original[other.predictor] == s.original[t.predictor] {
				return false
			}
		}
	}
	return room >= 0
}

// unseen is a gain that a term's score statistic may miss.
func (s *Search) unseen(t *term) float64 {
	if s.original[t.predictor] == t.predictor {
		return 0
	}
	return design.FarGain
}

// singles lists the removals and additions that might lower the criterion.
func (s *Search) singles(q *quadratic) (moves []move) {
	for k := range q.terms {
		t := &q.terms[k]
		gain, excess := q.worth(t)
		price := s.price(t.size, 1) + s.charge()*excess
		m := move{none, k, gain - price, 1.4*gain + 1.5 + s.unseen(t) - price + 0.3*s.charge()*math.Abs(excess)}
		// A score statistic cannot pass n, though the gain has no such bound.
		if n := float64(len(s.Problem.Y)); gain > n/3 {
			m.hoped = math.Inf(1)
		}
		if t.inside {
			m = move{k, none, price - gain, price - 0.6*gain + 0.5}
		}
		if m.hoped > 0 && s.free(q, t) {
			moves = append(moves, m)
		}
	}
	return moves
}

// exchanges lists the swaps that might lower the criterion, for the weakest of the terms inside.
func (s *Search) exchanges(q *quadratic) (moves []move) {
	const mostTerms = 24
	var removals []move
	for k := range q.terms {
		if t := &q.terms[k]; t.inside && s.free(q, t) {
			gain, excess := q.worth(t)
			removals = append(removals, move{out: k, expected: s.price(t.size, 1) + s.charge()*excess - gain})
		}
	}
	for _, removal := range best(removals, mostTerms) {
		q.toggle(&q.terms[removal.out])
		for k := range q.terms {
			if t := &q.terms[k]; !t.inside && k != removal.out {
				gain, excess := q.worth(t)
				expected := removal.expected + gain - s.price(t.size, 1) - s.charge()*excess
				if hoped := expected + 0.15*gain + 1 + s.unseen(t); hoped > 0 && s.free(q, t) {
					moves = append(moves, move{removal.out, k, expected, hoped})
				}
			}
		}
		q.toggle(&q.terms[removal.out])
	}
	return moves
}
