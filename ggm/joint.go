package ggm

import (
	"math"

	"gems/internal/linalg"
)

// maxJointParameters bounds the joint quadratic model, which costs their cube.
const maxJointParameters = 2200

// jointPays reports whether one quadratic model of all pairs costs little more than a whole
// neighbourhood's patch for each would. That is so for dense graphs, where it is also more exact. It
// needs rows enough that the likelihood is near quadratic where decisions are close.
func (c *patch) jointPays() bool {
	p := float64(c.p)
	all := p * (p + 1) / 2
	if all > maxJointParameters || float64(c.n) < 40*c.price {
		return false
	}
	nodes := min(p, 2+4*float64(c.k.size())/p)
	patch := 2*nodes + nodes*nodes*float64(c.k.size())/(p*p)
	return 8*(float64(c.k.size())+2*p)*patch*patch*(patch+50) > all*all*all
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
func (c *patch) joint(movable func(pair) bool) *stepwise {
	c.clearPatch()
	for i := range c.p {
		c.include(i)
		c.addPair(pair{i, i})
	}
	q := &stepwise{}
	for _, e := range c.k.edges() {
		if movable(e) {
			q.pairs = append(q.pairs, e)
		} else {
			c.addPair(e)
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
		c.addPair(e)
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
