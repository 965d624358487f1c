package refine

import (
	"gems/internal/graph"
	"gems/internal/linalg"
)

// maxJointParameters bounds the joint quadratic model, which costs their cube.
const maxJointParameters = 2200

// jointPays reports whether one quadratic model of all pairs costs little more than a whole
// neighbourhood's patch for each would. That is so for dense graphs, where it is also more exact. It
// needs rows enough that the likelihood is near quadratic where decisions are close.
func (c *patch) jointPays() bool {
	p := float64(c.data.P)
	all := p * (p + 1) / 2
	if all > maxJointParameters || float64(c.data.N) < 40*c.task.Price {
		return false
	}
	nodes := min(p, 2+4*float64(c.k.Size())/p)
	patch := 2*nodes + nodes*nodes*float64(c.k.Size())/(p*p)
	return 8*(float64(c.k.Size())+2*p)*patch*patch*(patch+50) > all*all*all
}

// joint builds the model of every pair that may change, with the other parameters profiled out.
func (c *patch) joint(movable func(graph.Pair) bool) *stepwise {
	c.clearPatch()
	for i := range c.data.P {
		c.include(i)
		c.addPair(graph.Pair{I: i, J: i})
	}
	var pairs []graph.Pair
	for _, e := range c.k.Edges() {
		if movable(e) {
			pairs = append(pairs, e)
		} else {
			c.addPair(e)
		}
	}
	fixed, edges := len(c.first), len(pairs)
	for j := range c.data.P {
		for i := range j {
			if e := (graph.Pair{I: i, J: j}); !c.k.Has(e) && movable(e) {
				pairs = append(pairs, e)
			}
		}
	}
	for _, e := range pairs {
		c.addPair(e)
	}
	c.fillQuadratic()

	// With A the information of the model's parameters, B that between the absent pairs and
	// them, and D that of the absent pairs, the swept matrix is [-A^-1, ., B A^-1, D - B A^-1 B'].
	m, fitted, free := len(c.first), fixed+edges, len(pairs)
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
	linalg.MulTLower(explained, slopes, b, absent, fitted)

	q := newStepwise(pairs)
	for u, e := range pairs {
		row := q.matrix[u*free:][:free]
		if q.in[u], q.overlap[u] = u < edges, c.overlap(e); q.in[u] {
			linalg.Axpy(-1, inverse[(fixed+u)*fitted+fixed:][:u+1], row)
			q.last[u] = c.k.Off[c.k.Arc(e.I, e.J)] + linalg.Dot(c.score[:fitted], inverse[(fixed+u)*fitted:])
		} else {
			v := u - edges
			copy(row, slopes[v*fitted+fixed:][:edges])
			copy(row[edges:], c.information[(fitted+v)*m+fitted:][:v+1])
			linalg.Axpy(-1, explained[v*absent:][:v+1], row[edges:])
			q.last[u] = (c.score[fitted+v] - linalg.Dot(c.score[:fitted], slopes[v*fitted:])) / q.overlap[u]
		}
		q.diagonal[u] = row[u]
	}
	return q
}
