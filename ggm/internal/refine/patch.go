package refine

import (
	"math"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// patch is a quadratic model of the observed log-likelihood in some entries of K.
//
// Write K as the sum of theta[a,b] (e_a e_b' + e_b e_a'). Let W = K^-1, S be the expected
// covariance, C the mean conditional covariance of the holes, and P = W - C. The observed
// log-likelihood has the score n (W[a,b] - S[a,b]) and, averaging C over rows, the
// information n (P[a,c] P[b,d] + P[a,d] P[b,c]) between (a,b) and (c,d).
type patch struct {
	task     *task.Task
	fit      *gaussian.Fitter
	data     *gaussian.Sample
	w        *graph.Blocks
	k        graph.Sparse
	expected *gaussian.Moments

	nodes []int
	// position is one more than a node's index in nodes, so that 0 is outside.
	position []int
	// The parameters, as pairs of indices in nodes.
	first, second      []int
	information, score []float64

	observedCov, loadings, sweeps []float64
	slots                         []int
}

// begin takes the estimate that W and the conditioner describe.
func (c *patch) begin(e *gaussian.Estimate) {
	c.k, c.expected = e.K, e.Expected
	c.w, _ = c.fit.Fitted()
	if c.position == nil {
		c.position = make([]int, c.data.P)
	}
}

// include adds a node to the patch.
func (c *patch) include(i int) {
	if c.position[i] == 0 {
		c.nodes = append(c.nodes, i)
		c.position[i] = len(c.nodes)
	}
}

func (c *patch) clearPatch() {
	for _, i := range c.nodes {
		c.position[i] = 0
	}
	c.nodes, c.first, c.second, c.score = c.nodes[:0], c.first[:0], c.second[:0], c.score[:0]
}

// addParameter takes two indices in nodes and their entry of S.
func (c *patch) addParameter(a, b int, s float64) {
	c.first, c.second, c.score = append(c.first, a), append(c.second, b), append(c.score, s)
}

// addPair is addParameter for two nodes of the patch.
func (c *patch) addPair(e graph.Pair) {
	c.addParameter(c.position[e.I]-1, c.position[e.J]-1, c.fit.FilledCovariance(e.I, e.J, c.expected.Mean))
}

// fillQuadratic sets the score and the lower triangle of the information of the parameters, over n.
func (c *patch) fillQuadratic() {
	size, m, w := len(c.nodes), len(c.first), c.w
	c.observedCov, c.information = linalg.Resize(c.observedCov, 2*size*size), linalg.Resize(c.information, m*m)
	cov, spread := c.observedCov[:size*size], c.observedCov[size*size:]
	c.slots = c.slots[:0]
	for _, i := range c.nodes {
		if w.PartOf[i] == w.PartOf[c.nodes[0]] {
			c.slots = append(c.slots, w.Slot[i])
		}
	}
	if part := &w.Parts[w.PartOf[c.nodes[0]]]; len(c.slots) == size {
		linalg.GatherSymmetric(cov, part.W, len(part.Nodes), c.slots)
	} else {
		for a, i := range c.nodes {
			for b, j := range c.nodes {
				cov[a*size+b] = w.At(i, j)
			}
		}
	}
	first, second, score := c.first, c.second[:m], c.score[:m]
	for u, a := range first {
		score[u] = cov[a*size+second[u]] - score[u]
	}
	linalg.GatherSymmetric(spread, c.fit.Spread(), c.data.P, c.nodes)
	linalg.Axpy(-1/float64(c.data.N), spread, cov)
	linalg.PairProducts(c.information, cov, size, first, second)
	if b, weights := c.fit.Stiffness(); b != nil {
		c.stiffen(b, weights)
	}
}

// stiffen adds the information that the variances of the patch's nodes carry beyond that of pairs.
func (c *patch) stiffen(b, weights []float64) {
	size, m := len(c.nodes), len(c.first)
	c.loadings = linalg.Resize(c.loadings, m*size)
	near, roots := c.observedCov[:size*size], c.observedCov[size*size:][:size]
	for a, i := range c.nodes {
		linalg.Gather(near[a*size:], b[i*c.data.P:], c.nodes)
		roots[a] = math.Sqrt(math.Sqrt(2 * weights[i]))
	}
	for a := range size {
		for j, root := range roots {
			near[a*size+j] *= root
		}
	}
	clear(c.loadings)
	for u, a := range c.first {
		linalg.AddProducts(1, near[a*size:][:size], near[c.second[u]*size:], c.loadings[u*size:])
	}
	linalg.AddGram(c.information, c.loadings, m, size)
}

// overlap is the factor of a pair's information that averaging C over rows loses.
func (c *patch) overlap(e graph.Pair) float64 {
	if b, _ := c.fit.Stiffness(); b != nil {
		return 1
	}
	return c.data.Overlap(e.I, e.J)
}
