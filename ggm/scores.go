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
	k sparse

	// The patch: some nodes, P among them, and parameters as pairs of positions in it.
	nodes, position []int
	observedCov     []float64
	first, second   []int

	strongest          []ranked
	incident           []pair
	information, score []float64
	column             []float64
}

// patchNeighbours bounds the neighbours of each end that a pair's patch takes in.
var patchNeighbours = int(knob("PATCH", 12))

func (c *scorer) begin(k sparse) {
	c.k = k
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
	c.nodes, c.first, c.second = c.nodes[:0], c.first[:0], c.second[:0]
}

func (c *scorer) addParameter(a, b int) {
	c.first, c.second = append(c.first, a), append(c.second, b)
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
	size, m, perRow := len(c.nodes), len(c.first), 1/float64(c.n)
	c.observedCov, c.information, c.score = linalg.Resize(c.observedCov, size*size), linalg.Resize(c.information, m*m), linalg.Resize(c.score, m)
	cov, w := c.observedCov, c.w.blocks
	for a, i := range c.nodes {
		spread, part := c.spread[i*c.p:], &w.parts[w.partOf[i]]
		row := part.w[w.slot[i]*len(part.nodes):]
		for b, j := range c.nodes[:a+1] {
			v := 0.0
			if w.partOf[j] == w.partOf[i] {
				v = row[w.slot[j]] - spread[j]*perRow
			}
			cov[a*size+b], cov[b*size+a] = v, v
		}
	}
	for u, a := range c.first {
		b := c.second[u]
		c.score[u] = w.at(c.nodes[a], c.nodes[b]) - c.s[c.nodes[a]*c.p+c.nodes[b]]
		linalg.PairProducts(c.information[u*m:], cov[a*size:], cov[b*size:], c.first[:u+1], c.second)
	}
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
	for a, i := range c.nodes {
		c.addParameter(a, a)
		shared := a > 1 && present < 0 && k.arc(i, e.i) >= 0 && k.arc(i, e.j) >= 0
		for _, j := range k.neighbours(i) {
			switch b := c.position[j] - 1; {
			case b < 0 || b >= a || a == 1:
			case shared && b < 2:
				c.incident = append(c.incident, pair{b, a})
			default:
				c.addParameter(b, a)
			}
		}
	}
	for _, edge := range c.incident {
		c.addParameter(edge.i, edge.j)
	}
	c.addParameter(0, 1)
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
	// A score statistic is rows r^2, and a Wald statistic rows r^2 / (1 + r^2).
	v := verdict{worth: likelihoodRatio(n*z*z, rows, present >= 0), rivalWorth: math.Inf(1)}
	v.worth *= max(0, 1-(knobB0+knobB1*float64(len(c.nodes)))/rows)
	if present < 0 && len(c.incident) > 0 && v.worth > 1 {
		c.findRival(&v)
	}
	return v, true
}

var knobB0, knobB1 = knob("B0", 1.5), knob("B1", 0.5)

// likelihoodRatio turns a squared z statistic into -rows ln(1 - r^2), which it
// equals for an isolated pair with correlation r. It stays increasing as r nears 1.
func likelihoodRatio(z2, rows float64, present bool) float64 {
	r2 := z2 / rows
	if present {
		r2 = z2 / max(rows-z2, rows/2)
	}
	const knee = 0.9
	if r2 > knee {
		return rows * ((r2-knee)/(1-knee) - math.Log(1-knee))
	}
	return -rows * math.Log1p(-r2)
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
	for u, local := range c.incident {
		edge := pairOf(c.nodes[local.i], c.nodes[local.j])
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
