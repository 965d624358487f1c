package ggm

import (
	"math"

	"gems/internal/linalg"
)

// maxJointParameters bounds the joint quadratic model, which costs their cube.
const maxJointParameters = 2200

// jointIsCheaper reports whether one quadratic model of all pairs costs less than a patch for each.
// That is so for dense graphs, where a patch is most of the model anyway. It also
// needs rows enough that the likelihood is near quadratic where decisions are close.
func (c *scorer) jointIsCheaper() bool {
	p := float64(c.p)
	all := p * (p + 1) / 2
	if all > maxJointParameters || float64(c.n) < knob("JN", 40)*c.price {
		return false
	}
	nodes := min(p, 2+4*float64(c.k.size())/p)
	patch := 2*nodes + nodes*nodes*float64(c.k.size())/(p*p)
	return knob("JC", 8)*(float64(c.k.size())+2*p)*patch*patch*(patch+50) > all*all*all
}

// stepwise is a quadratic model of the deviance in all pairs, under the sweep operator:
// row and column u of matrix are swept when pair u is an edge. Then last[u] is its
// estimate and -matrix[u,u] its variance. Otherwise they are its score and information.
type stepwise struct {
	pairs        []pair
	in           []bool
	matrix, last []float64
	overlap      []float64
	pivot        []float64
}

// joint builds the model of every pair that may change, with the other parameters profiled out.
func (c *scorer) joint(movable func(pair) bool) *stepwise {
	c.clearPatch()
	for i := range c.p {
		c.include(i)
		c.addParameter(i, i)
	}
	q := &stepwise{}
	for _, e := range c.k.edges() {
		if movable(e) {
			q.pairs = append(q.pairs, e)
		} else {
			c.addParameter(e.i, e.j)
		}
	}
	fixed, edges := len(c.first), len(q.pairs)
	for j := range c.p {
		for i := range j {
			if e := (pair{i, j}); !c.k.has(e) && movable(e) {
				q.pairs = append(q.pairs, e)
			}
		}
	}
	for _, e := range q.pairs {
		c.addParameter(e.i, e.j)
	}
	c.fillQuadratic()

	// With A the information of the model's parameters, B that between the absent pairs and
	// them, and D that of the absent pairs, the swept matrix is [-A^-1, ., B A^-1, D - B A^-1 B'].
	m, fitted, free := len(c.first), fixed+edges, len(q.pairs)
	absent := m - fitted
	a, inverse, b := make([]float64, fitted*fitted), make([]float64, fitted*fitted), make([]float64, absent*fitted)
	for u := range fitted {
		copy(a[u*fitted:], c.information[u*m:][:u+1])
	}
	for u := range absent {
		copy(b[u*fitted:], c.information[(fitted+u)*m:][:fitted])
	}
	if !linalg.Cholesky(a, fitted) {
		return nil
	}
	linalg.Inverse(inverse, a, fitted)
	slopes, explained := make([]float64, absent*fitted), make([]float64, absent*absent)
	linalg.MulT(slopes, b, inverse, absent, fitted, fitted)
	linalg.MulT(explained, slopes, b, absent, absent, fitted)

	q.in, q.matrix, q.last = make([]bool, free), make([]float64, free*free), make([]float64, free)
	q.overlap, q.pivot = make([]float64, free), make([]float64, free)
	for u, e := range q.pairs {
		row := q.matrix[u*free:][:free]
		if q.in[u], q.overlap[u] = u < edges, c.overlap(e); q.in[u] {
			linalg.Axpy(-1, inverse[(fixed+u)*fitted+fixed:][:u+1], row)
			q.last[u] = c.k.off[c.k.arc(e.i, e.j)] + linalg.Dot(c.score[:fitted], inverse[(fixed+u)*fitted:])
		} else {
			v := u - edges
			copy(row, slopes[v*fitted+fixed:][:edges])
			copy(row[edges:], c.information[(fitted+v)*m+fitted:][:v+1])
			linalg.Axpy(-1, explained[v*absent:][:v+1], row[edges:])
			q.last[u] = (c.score[fitted+v] - linalg.Dot(c.score[:fitted], slopes[v*fitted:])) / q.overlap[u]
		}
	}
	return q
}

// worth is the deviance per row that pair u saves, or would save.
func (q *stepwise) worth(u int) float64 {
	return q.last[u] * q.last[u] / math.Abs(q.matrix[u*len(q.pairs)+u]) * q.overlap[u]
}

// flip sweeps pair u in or out. Only the lower triangle is kept.
func (q *stepwise) flip(u int) {
	m := len(q.pairs)
	copy(q.pivot, q.matrix[u*m:][:u+1])
	for v := u + 1; v < m; v++ {
		q.pivot[v] = q.matrix[v*m+u]
	}
	d, last := q.pivot[u], q.last[u]
	for v, x := range q.pivot {
		linalg.Axpy(-x/d, q.pivot[:v+1], q.matrix[v*m:])
	}
	linalg.Axpy(-last/d, q.pivot, q.last)
	linalg.Scale(1/math.Abs(d), q.pivot)
	q.pivot[u], q.last[u], q.in[u] = -1/d, last/math.Abs(d), !q.in[u]
	copy(q.matrix[u*m:], q.pivot[:u+1])
	linalg.Scatter(q.matrix[u*m+u:], m, q.pivot[u:])
}

// jointMoves runs a tabu search on the joint model: it always makes the best flip that does not
// undo a recent one, even for a loss, and returns the changes up to the best graph that it met.
func (s *refineSearch) jointMoves() []move {
	q := s.scorer.joint(func(e pair) bool {
		return s.allowed(e.i, e.j) && !s.keep.has(e) && s.flips[e] < maxFlips
	})
	if q == nil {
		return nil
	}
	m, n := len(q.pairs), float64(s.n)
	// The quadratic model holds only nearby, so each node may take part in so much change.
	trust := knob("TRUST", 0.05)
	load, flippedAt := make([]float64, s.p), make([]int, m)
	var course []move
	total, best, bestLength, edges := 0.0, 0.0, 0, s.scorer.k.size()
	for step, wander := 1, min(m, int(knob("WANDER", 60))); step <= 4*m && step-bestLength <= wander; step++ {
		choice, gain, entry, blocked := -1, math.Inf(-1), s.entryPrice(edges), 0.0
		for u, e := range q.pairs {
			g := n*q.worth(u) - entry
			if q.in[u] {
				g = s.price - n*q.worth(u)
			} else if q.matrix[u*m+u] < 1e-10 {
				continue
			}
			if load[e.i] > trust || load[e.j] > trust {
				blocked = max(blocked, g)
			} else if tabu := flippedAt[u] > 0 && step-flippedAt[u] <= min(m/3, int(knob("TABU", 10))); g > gain && (!tabu || total+g > best+0.01) {
				choice, gain = u, g
			}
		}
		if choice < 0 || blocked > 0 && gain < blocked/20 {
			break
		}
		e := q.pairs[choice]
		if gain > s.price {
			load[e.i] += q.worth(choice)
			load[e.j] += q.worth(choice)
		}
		if edges++; q.in[choice] {
			edges -= 2
		}
		q.flip(choice)
		flippedAt[choice], total, course = step, total+gain, append(course, move{edge: e, gain: gain})
		if total > best+0.01 {
			best, bestLength = total, step
		}
	}
	return netMoves(course[:bestLength])
}

// netMoves cancels the flips that were undone, and credits their gain to the last move left.
func netMoves(course []move) []move {
	odd := map[pair]bool{}
	for _, m := range course {
		odd[m.edge] = !odd[m.edge]
	}
	var moves []move
	undone := 0.0
	for _, m := range course {
		if odd[m.edge] {
			moves, odd[m.edge] = append(moves, m), false
		} else {
			undone += m.gain
		}
	}
	if len(moves) > 0 {
		moves[len(moves)-1].gain += undone
	}
	return moves
}
