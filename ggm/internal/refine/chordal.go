package refine

import (
	"math"
	"slices"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

const (
	// mostChordalSteps bounds the MS-steps of the chordal search.
	mostChordalSteps = 100
	// leastVariance is the conditional variance below which rounding would decide what an edge is worth.
	leastVariance = 30 * gaussian.VarianceFloor
)

// bestChordal runs GEMS among chordal graphs, from the holes as filled by an estimate. Their fits and
// tests are small regressions, which stay accurate on a table so nearly singular that descent stalls.
func bestChordal(t *task.Task, from *gaussian.Estimate) (*gaussian.Estimate, error) {
	best := from
	// While the holes are poorly filled, a climb makes false edges that later moves cannot undo. So climbs
	// start afresh as long as that helps, and only then from the best graph.
	for step, afresh := 0, true; step < mostChordalSteps; step++ {
		start := best.K.Graph
		if afresh {
			start = t.Keep
		}
		next, err := chordalStep(t, best, start)
		switch {
		case err != nil:
			return best, err
		case step == 0 || t.Value(next) < t.Value(best)-t.Price:
			best = next
		case afresh:
			afresh = false
		default:
			return best, nil
		}
	}
	return best, nil
}

// chordalStep climbs from a graph, on the covariance expected at an estimate, and runs EM where it ends.
func chordalStep(t *task.Task, from *gaussian.Estimate, start *graph.Graph) (*gaussian.Estimate, error) {
	c := chordal{task: t, s: t.Fit.Covariance(from), neighbours: make([][]int, t.Data.P), seen: make([]bool, t.Data.P)}
	for _, e := range start.Edges() {
		c.flip(e)
	}
	g, err := c.climb()
	if err != nil {
		return nil, err
	}
	e, err := t.Fit.Step(from, g, gaussian.CandidateSlack(g))
	if err == nil {
		e, _, err = t.Fit.Settle(e, t.Price/10)
	}
	return e, err
}

// chordal is a graph that changes by single edges and stays chordal. An edge may come if the common neighbours
// of its ends separate them, and go if those are all joined. It is worth -n ln(1 - r^2), with r given those neighbours.
type chordal struct {
	task       *task.Task
	s          []float64
	neighbours [][]int

	seen         []bool
	nodes, queue []int
	block        []float64
}

// climb makes the moves that lower Q, best first, until there are none.
func (c *chordal) climb() (*graph.Graph, error) {
	p := len(c.neighbours)
	for {
		var moves []graph.Move
		var edges []graph.Pair
		for j := range p {
			if err := c.task.Tick(p * (20 + len(c.neighbours[j]))); err != nil {
				return nil, err
			}
			for i := range j {
				e := graph.Pair{I: i, J: j}
				if c.has(e) {
					edges = append(edges, e)
				}
				if gain := c.gain(e); gain > 0 {
					moves = append(moves, graph.Move{Edge: e, Gain: gain})
				}
			}
		}
		graph.SortMoves(moves)
		moved := false
		for _, m := range moves {
			if err := c.task.Tick(p + 2*len(edges)); err != nil {
				return nil, err
			}
			// A move that earlier ones have much weakened waits for its new place in the order.
			if c.gain(m.Edge) > m.Gain/2 && c.legal(m.Edge) {
				c.flip(m.Edge)
				moved = true
			}
		}
		if !moved {
			return graph.New(p, edges), nil
		}
	}
}

func (c *chordal) has(e graph.Pair) bool { return slices.Contains(c.neighbours[e.I], e.J) }

func (c *chordal) flip(e graph.Pair) {
	for _, ends := range [][2]int{{e.I, e.J}, {e.J, e.I}} {
		list := &c.neighbours[ends[0]]
		if at := slices.Index(*list, ends[1]); at >= 0 {
			*list = append((*list)[:at], (*list)[at+1:]...)
		} else {
			*list = append(*list, ends[1])
		}
	}
}

// common lists the neighbours that the ends of e share.
func (c *chordal) common(e graph.Pair) []int {
	c.nodes = c.nodes[:0]
	for _, k := range c.neighbours[e.I] {
		if slices.Contains(c.neighbours[e.J], k) {
			c.nodes = append(c.nodes, k)
		}
	}
	return c.nodes
}

// gain is the fall of Q from flipping e, if that is legal, less a margin for rounding.
func (c *chordal) gain(e graph.Pair) float64 {
	const margin = 0.1
	t, present := c.task, c.has(e)
	if !t.Allowed(e.I, e.J) || t.Keep.Has(e) {
		return 0
	}
	c.nodes = append(c.common(e), e.I, e.J)
	m := len(c.nodes)
	c.block = linalg.Resize(c.block, m*m)
	linalg.GatherSymmetric(c.block, c.s, t.Data.P, c.nodes)
	if !linalg.Cholesky(c.block, m) {
		return 0
	}
	explained, left := c.block[m*m-2]*c.block[m*m-2], c.block[m*m-1]*c.block[m*m-1]
	worth := float64(t.Data.N) * math.Log1p(explained/left)
	if present {
		return t.Price - worth - margin
	}
	// A clique that few rows show whole has a likelihood without bound.
	if left < leastVariance || worth < t.Price || t.Data.AllTogether(c.nodes) < 2*m {
		return 0
	}
	return worth - t.Price - margin
}

func (c *chordal) legal(e graph.Pair) bool {
	common := c.common(e)
	if c.has(e) {
		for u, i := range common {
			if slices.ContainsFunc(common[:u], func(j int) bool { return !c.has(graph.Pair{I: i, J: j}) }) {
				return false
			}
		}
		return true
	}
	clear(c.seen)
	for _, k := range common {
		c.seen[k] = true
	}
	c.seen[e.I], c.queue = true, append(c.queue[:0], e.I)
	for at := 0; at < len(c.queue) && !c.seen[e.J]; at++ {
		for _, k := range c.neighbours[c.queue[at]] {
			if !c.seen[k] {
				c.seen[k], c.queue = true, append(c.queue, k)
			}
		}
	}
	return !c.seen[e.J]
}
