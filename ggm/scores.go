package ggm

import (
	"math"

	"gems/internal/linalg"
)

// scorer estimates what single edges are worth in observed deviance, without refitting.
//
// Write K as the sum of theta[a,b] (e_a e_b' + e_b e_a'). Let W = K^-1, S be the expected
// covariance, C the mean conditional covariance of the holes, and P = W - C. The observed
// log-likelihood has the score n (W[a,b] - S[a,b]) and, averaging C over rows, the
// information n (P[a,c] P[b,d] + P[a,d] P[b,c]) between (a,b) and (c,d).
type scorer struct {
	*fitter
	k        sparse
	expected *moments

	// The patch: some nodes, P among them, and parameters as pairs of positions in it.
	nodes, position []int
	observedCov     []float64
	first, second   []int
	slots           []int

	strongest          []ranked
	incident           []pair
	information, score []float64
	column             []float64
}

// patchNeighbours bounds the neighbours of each end that a pair's patch takes in.
const patchNeighbours = 8

// begin takes the estimate that W and the conditioner describe.
func (c *scorer) begin(e *estimate) {
	c.k, c.expected = e.k, e.expected
	if c.position == nil {
		c.position = make([]int, c.p)
	}
}

// include adds a node to the patch. position is one more than its index, so that 0 is outside.
func (c *scorer) include(i int) {
	if c.position[i] == 0 {
		c.nodes = append(c.nodes, i)
		c.position[i] = len(c.nodes)
	}
}

func (c *scorer) clearPatch() {
	for _, i := range c.nodes {
		c.position[i] = 0
	}
	c.nodes, c.first, c.second, c.score = c.nodes[:0], c.first[:0], c.second[:0], c.score[:0]
}

// addParameter takes two positions in the patch and their entry of S.
func (c *scorer) addParameter(a, b int, s float64) {
	c.first, c.second, c.score = append(c.first, a), append(c.second, b), append(c.score, s)
}

// addPair is addParameter for two nodes of the patch.
func (c *scorer) addPair(e pair) {
	c.addParameter(c.position[e.i]-1, c.position[e.j]-1, c.filledCovariance(e.i, e.j, c.expected.mean))
}

// includeNeighbours takes all neighbours of i or, for a hub, the most tightly bound to i and other.
func (c *scorer) includeNeighbours(i, other int) {
	k := &c.k
	if k.degree(i) <= patchNeighbours {
		for _, j := range k.neighbours(i) {
			c.include(j)
		}
		return
	}
	c.strongest = c.strongest[:0]
	for a := k.start[i]; a < k.start[i+1]; a++ {
		j := k.to[a]
		c.strongest = keepStrongest(c.strongest, ranked{j, math.Abs(k.off[a] * c.w.at(j, other))}, patchNeighbours)
	}
	for _, neighbour := range c.strongest {
		c.include(neighbour.node)
	}
}

// fillQuadratic sets the score and the lower triangle of the information of the parameters, over n.
func (c *scorer) fillQuadratic() {
	size, m, w := len(c.nodes), len(c.first), c.w.blocks
	c.observedCov, c.information = linalg.Resize(c.observedCov, 2*size*size), linalg.Resize(c.information, m*m)
	cov, spread := c.observedCov[:size*size], c.observedCov[size*size:]
	c.slots = c.slots[:0]
	for _, i := range c.nodes {
		if w.partOf[i] == w.partOf[c.nodes[0]] {
			c.slots = append(c.slots, w.slot[i])
		}
	}
	if part := &w.parts[w.partOf[c.nodes[0]]]; len(c.slots) == size {
		linalg.GatherSymmetric(cov, part.w, len(part.nodes), c.slots)
	} else {
		for a, i := range c.nodes {
			for b, j := range c.nodes {
				cov[a*size+b] = w.at(i, j)
			}
		}
	}
	first, second, score := c.first, c.second[:m], c.score[:m]
	for u, a := range first {
		score[u] = cov[a*size+second[u]] - score[u]
	}
	linalg.GatherSymmetric(spread, c.spread, c.p, c.nodes)
	linalg.Axpy(-1/float64(c.n), spread, cov)
	linalg.PairProducts(c.information, cov, size, first, second)
}

// overlap is the ratio of a pair's shared rows to those that independent holes would leave.
// Averaging C over rows loses this factor of the pair's information.
func (c *scorer) overlap(e pair) float64 {
	return float64(max(c.together(e.i, e.j), 1)) * float64(c.n) / (float64(c.counts[e.i]) * float64(c.counts[e.j]))
}

// verdict is what the quadratic model says about a pair.
type verdict struct {
	// worth is the deviance that the edge saves, or would save.
	worth float64
	// For an absent edge, rival is the edge in a triangle with it that would cost least to
	// drop once it is in, and rivalWorth is that cost. It is infinite if there is none.
	rival      pair
	rivalWorth float64
}

// judge tests the pair e on its patch: the diagonal entries and edges among its ends and their neighbours.
func (c *scorer) judge(e pair) (verdict, bool) {
	k, present := &c.k, c.k.arc(e.i, e.j)
	c.clearPatch()
	c.include(e.i)
	c.include(e.j)
	c.includeNeighbours(e.i, e.j)
	c.includeNeighbours(e.j, e.i)

	// The edges that could give way to e come last but for e, where their variances are cheap.
	c.incident = c.incident[:0]
	position, s := c.position, &c.expected.s
	for a, i := range c.nodes {
		c.addParameter(a, a, s.diag[i])
		ends := 0
		for arc := k.start[i]; arc < k.start[i+1] && a > 1; arc++ {
			if b := position[k.to[arc]] - 1; b == 0 || b == 1 {
				ends += b + 1
			} else if b > 1 && b < a {
				c.addParameter(b, a, s.off[arc])
			}
		}
		if ends == 3 && present < 0 {
			c.incident = append(c.incident, pairOf(e.i, i), pairOf(e.j, i))
			continue
		}
		for b := range 2 {
			if ends>>b&1 != 0 {
				c.addParameter(b, a, s.off[k.arc(i, c.nodes[b])])
			}
		}
	}
	for _, edge := range c.incident {
		c.addParameter(position[edge.i]-1, position[edge.j]-1, s.off[k.arc(edge.i, edge.j)])
	}
	c.addPair(e)
	c.fillQuadratic()
	m, n := len(c.first), float64(c.n)
	if !linalg.Cholesky(c.information, m) {
		return verdict{}, false
	}
	linalg.SolveLower(c.information, m, c.score)

	// With L the factor, the last entries of L and of L^-1 score belong to e given the rest.
	root, rows := math.Sqrt(c.overlap(e)), float64(c.together(e.i, e.j))
	z := c.score[m-1] / root
	if present >= 0 {
		z += k.off[present] * c.information[m*m-1] * root
	}
	v := verdict{worth: likelihoodRatio(n*z*z, rows, present >= 0), rivalWorth: math.Inf(1)}
	// As in Bartlett's correction, fitting the patch uses up some of the rows.
	v.worth *= max(0, 1-(1+float64(len(c.nodes))/4)/rows)
	if present < 0 && len(c.incident) > 0 && v.worth > 1 {
		c.findRival(&v)
	}
	return v, true
}

// likelihoodRatio turns a squared z statistic into -rows ln(1 - r^2), which it equals for an isolated
// pair with correlation r. That of an absent edge is rows r^2, and of a present one rows r^2 / (1 + r^2).
// A few extreme rows can inflate either, so the statistic and the correction are bounded.
func likelihoodRatio(z2, rows float64, present bool) float64 {
	if present {
		z2 *= rows / max(rows-z2, rows*2/3)
	} else {
		z2 = min(z2, rows)
	}
	r2 := min(max(z2/rows, 1e-9), 0.5)
	return -z2 * math.Log1p(-r2) / r2
}

// findRival takes the Newton step that adds the pair, and tests each incident edge after it.
func (c *scorer) findRival(v *verdict) {
	m, t := len(c.first), len(c.incident)+1
	c.column = linalg.Resize(c.column, t*t+t)
	tail, unit, step := c.column[:t*t], c.column[t*t:], c.score[m-t:]
	for u := range t {
		copy(tail[u*t:][:u+1], c.information[(m-t+u)*m+m-t:])
	}
	linalg.SolveUpper(tail, t, step)
	for u, edge := range c.incident {
		if c.keep.has(edge) {
			continue
		}
		clear(unit)
		unit[u] = 1
		linalg.SolveLower(tail, t, unit)
		theta := c.k.off[c.k.arc(edge.i, edge.j)] + step[u]
		z2 := float64(c.n) * theta * theta / linalg.Dot(unit, unit) * c.overlap(edge)
		if worth := likelihoodRatio(z2, float64(c.together(edge.i, edge.j)), true); worth < v.rivalWorth {
			v.rival, v.rivalWorth = edge, worth
		}
	}
}
