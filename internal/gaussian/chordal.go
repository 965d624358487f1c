package gaussian

import (
	"gems/internal/graph"
	"gems/internal/linalg"
)

// perfectOrder lists the slots of a block so that the earlier neighbours of each are all joined. It returns
// nil if there is no such order, which is so unless the block is chordal: every longer cycle has a chord.
// It always takes a node with the most earlier neighbours (Tarjan and Yannakakis, 1984).
func (c *completion) perfectOrder(part *graph.Block) []int {
	size, g := len(part.Nodes), c.g
	c.ordering = linalg.Resize(c.ordering, 4*size)
	clear(c.ordering)
	// order holds the slots taken, and after them those with a neighbour taken. rank is one more than a taken slot's place.
	order, rank, earlier, latest := c.ordering[:1:size], c.ordering[size:], c.ordering[2*size:], c.ordering[3*size:]
	for taken := range size {
		best := taken
		for u := taken + 1; u < len(order); u++ {
			if earlier[order[u]] > earlier[order[best]] {
				best = u
			}
		}
		order[taken], order[best] = order[best], order[taken]
		at := order[taken]
		i, parent := part.Nodes[at], latest[at]
		rank[at] = taken + 1
		for a := g.Start[i]; a < g.Start[i+1]; a++ {
			if k := c.slots[a]; rank[k] == 0 {
				if earlier[k] == 0 {
					order = append(order, k)
				}
				earlier[k], latest[k] = earlier[k]+1, i
			} else if j := g.To[a]; j != parent && g.Arc(j, parent) < 0 {
				return nil
			}
		}
	}
	c.rank = rank
	return order
}

// fitChordal is the closed form for a chordal block. In a perfect order each variable depends on the earlier ones
// through its neighbours alone, so K is the sum of b b' / variance over the regressions on those, with b = (1, -slopes).
func (c *completion) fitChordal(part *graph.Block, s graph.Sparse, order []int) error {
	size, raw := len(part.Nodes), &c.raw
	for _, at := range order {
		i, arcs, slots := part.Nodes[at], c.arcs[:0], c.parents[:0]
		for a := s.Start[i]; a < s.Start[i+1]; a++ {
			if k := c.slots[a]; c.rank[k] < c.rank[at] {
				c.weights[len(arcs)], c.starts[len(arcs)] = s.Off[a], k*size
				arcs, slots = append(arcs, a), append(slots, k)
			}
		}
		c.arcs, c.parents = arcs, slots
		slopes, residual := c.weights[:len(arcs)], s.Diag[i]
		if !c.SolveAmong(part, at, slots, slopes) {
			return ErrNoEstimate
		}
		for u, a := range arcs {
			residual -= slopes[u] * s.Off[a]
		}
		if !(residual > VarianceFloor) {
			return ErrNoEstimate
		}
		// The entries for later variables mean nothing yet, and are overwritten in their turn.
		row := part.W[at*size:][:size]
		linalg.Combine(row, part.W, c.starts[:len(arcs)], slopes)
		row[at], raw.Diag[i] = s.Diag[i], 1/residual
		for u, a := range arcs {
			j, weight := s.To[a], slopes[u]/residual
			row[slots[u]], raw.Off[a], raw.Off[s.Reverse[a]] = s.Off[a], -weight, -weight
			raw.Diag[j] += weight * slopes[u]
			for v, other := range arcs[:u] {
				between := s.Arc(j, s.To[other])
				raw.Off[between] += weight * slopes[v]
				raw.Off[s.Reverse[between]] = raw.Off[between]
			}
		}
		linalg.Scatter(part.W[at:], size, row)
	}
	return nil
}
