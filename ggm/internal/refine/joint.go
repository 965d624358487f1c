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

	// Sweeping an edge in turns its score into its Newton step.
	m, free := len(c.first), len(pairs)
	if !linalg.Eliminate(c.information, m, fixed, c.score) {
		return nil
	}
	q := newStepwise(pairs, c.sweeps)
	c.sweeps = q.matrix
	for u := range pairs {
		copy(q.matrix[u*free:], c.information[(fixed+u)*m+fixed:][:u+1])
	}
	for u, e := range pairs {
		q.diagonal[u], q.last[u], q.overlap[u] = q.matrix[u*free+u], c.score[fixed+u], c.overlap(e)
	}
	theta := make([]float64, edges)
	for u, e := range pairs[:edges] {
		theta[u] = c.k.Off[c.k.Arc(e.I, e.J)]
		if !(q.diagonal[u] > 0) {
			return nil
		}
		q.flip(u)
	}
	linalg.Axpy(1, theta, q.last)
	for u := edges; u < free; u++ {
		q.last[u] /= q.overlap[u]
	}
	return q
}

// An edge is safe if it is surely worth safeRatio prices, and a pair hopeless if it is surely worth less than hopelessRatio of one.
const safeRatio, hopelessRatio = 2, 0.4

// contested reports whether a pair is near enough to a move to be in the joint model. Its information is
// least if all other pairs are fitted too, and is then n / (K[i,i] K[j,j]) for a small partial correlation.
func (c *patch) contested(e graph.Pair) bool {
	n, rows, scale := float64(c.data.N), float64(c.data.Together(e.I, e.J)), c.k.Diag[e.I]*c.k.Diag[e.J]
	if a := c.k.Arc(e.I, e.J); a >= 0 {
		return rows*rows/n*c.k.Off[a]*c.k.Off[a]/scale < safeRatio*c.task.Price
	}
	score := c.w.At(e.I, e.J) - c.fit.FilledCovariance(e.I, e.J, c.expected.Mean)
	return n*n/rows*score*score*scale > hopelessRatio*c.task.Price
}
