package refine

import (
	"math"
	"math/bits"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// scorer estimates what single edges are worth in observed deviance, without refitting.
type scorer struct {
	patch
	strongest []graph.Ranked
	// inner lists the arcs within the patch, and incident those that form a triangle with the pair.
	inner, incident []int
	column          []float64
}

// patchNeighbours bounds the neighbours of each end that a pair's patch takes in.
const (
	patchNeighbours = 8
	largestPatch    = 2 + 2*patchNeighbours
)

// includeNeighbours takes all neighbours of i or, for a hub, the most tightly bound to i and other.
func (c *scorer) includeNeighbours(i, other int) {
	k := &c.k
	if k.Degree(i) <= patchNeighbours {
		for _, j := range k.Neighbours(i) {
			c.include(j)
		}
		return
	}
	c.strongest = c.strongest[:0]
	w, covariance := c.w, []float64(nil)
	if part := &w.Parts[w.PartOf[i]]; w.PartOf[i] == w.PartOf[other] {
		covariance = part.W[w.Slot[other]*len(part.Nodes):]
	}
	for a := k.Start[i]; a < k.Start[i+1]; a++ {
		neighbour := graph.Ranked{Node: k.To[a]}
		if covariance != nil {
			neighbour.Strength = math.Abs(k.Off[a] * covariance[w.Slot[neighbour.Node]])
		}
		c.strongest = graph.KeepStrongest(c.strongest, neighbour, patchNeighbours)
	}
	for _, neighbour := range c.strongest {
		c.include(neighbour.Node)
	}
}

// verdict is what the quadratic model says about a pair.
type verdict struct {
	// worth is the deviance that the edge saves, or would save.
	worth float64
	// For an absent edge, rival is the edge in a triangle with it that would cost least to
	// drop once it is in, and rivalWorth is that cost. It is infinite if there is none.
	rival      graph.Pair
	rivalWorth float64
}

// surround makes the patch of e: the diagonal entries and edges among its ends and their neighbours.
// e comes last. If it is absent, the edges that could give way to it come just before, where their variances are cheap.
func (c *scorer) surround(e graph.Pair, absent bool) {
	c.clearPatch()
	c.include(e.I)
	c.include(e.J)
	c.includeNeighbours(e.I, e.J)
	c.includeNeighbours(e.J, e.I)

	start, to, position, s := c.k.Start, c.k.To, c.position, &c.expected.S
	inner, count := linalg.Resize(c.inner, largestPatch*largestPatch), 0
	for a, i := range c.nodes {
		c.addParameter(a, a, s.Diag[i])
		for arc, end := start[i], start[i+1]; arc < end && to[arc] < i; arc++ {
			inner[count] = arc
			count += int(uint(-position[to[arc]]) >> (bits.UintSize - 1)) // 1 inside the patch; a branch would be mispredicted
		}
	}
	c.inner, c.incident = inner, c.incident[:0]
	var toEnd [largestPatch][2]int // one more than the arc from a node to each end
	for _, arc := range inner[:count] {
		a, b := c.ends(arc)
		if a >= 2 {
			c.addParameter(a, b, s.Off[arc])
		} else {
			toEnd[b][a] = arc + 1
		}
	}
	for b := 2; b < len(c.nodes); b++ {
		triangle := absent && toEnd[b][0] > 0 && toEnd[b][1] > 0
		for a, arc := range &toEnd[b] {
			if triangle {
				c.incident = append(c.incident, arc-1)
			} else if arc > 0 {
				c.addParameter(a, b, s.Off[arc-1])
			}
		}
	}
	for _, arc := range c.incident {
		a, b := c.ends(arc)
		c.addParameter(a, b, s.Off[arc])
	}
	c.addPair(e)
}

// ends returns the indices in the patch of an arc's nodes, the lower first.
func (c *scorer) ends(arc int) (a, b int) {
	a, b = c.position[c.k.To[arc]]-1, c.position[c.k.To[c.k.Reverse[arc]]]-1
	return min(a, b), max(a, b)
}

// judge tests the pair e with the rest of its patch profiled out.
func (c *scorer) judge(e graph.Pair) (verdict, bool) {
	k, present := &c.k, c.k.Arc(e.I, e.J)
	c.surround(e, present < 0)
	c.fillQuadratic()
	m, n := len(c.first), float64(c.data.N)
	if !linalg.Cholesky(c.information, m) {
		return verdict{}, false
	}
	linalg.SolveLower(c.information, m, c.score)

	// With L the factor, the last entries of L and of L^-1 score belong to e given the rest.
	root, rows := math.Sqrt(c.overlap(e)), float64(c.data.Together(e.I, e.J))
	z := c.score[m-1] / root
	if present >= 0 {
		z += k.Off[present] * c.information[m*m-1] * root
	}
	v := verdict{worth: likelihoodRatio(n*z*z, rows, present >= 0), rivalWorth: math.Inf(1)}
	// As in Bartlett's correction, fitting the patch uses up some of the rows.
	v.worth *= max(0, 1-(1+float64(len(c.nodes))/4)/rows)
	if len(c.incident) > 0 && v.worth > 1 {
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
	for u, arc := range c.incident {
		edge := graph.Pair{I: c.k.To[arc], J: c.k.To[c.k.Reverse[arc]]}
		if c.task.Keep.Has(edge) {
			continue
		}
		clear(unit)
		unit[u] = 1
		linalg.SolveLower(tail, t, unit)
		theta := c.k.Off[arc] + step[u]
		z2 := float64(c.data.N) * theta * theta / linalg.Dot(unit, unit) * c.overlap(edge)
		if worth := likelihoodRatio(z2, float64(c.data.Together(edge.I, edge.J)), true); worth < v.rivalWorth {
			v.rival, v.rivalWorth = edge, worth
		}
	}
}
