package graph

import "slices"

// Pair is two nodes, the lower first.
type Pair struct{ I, J int }

// PairOf orders two nodes.
func PairOf(a, b int) Pair { return Pair{min(a, b), max(a, b)} }

// Graph is an undirected graph that never changes. Each edge is two arcs:
// those that leave node i are Start[i] to Start[i+1]-1, sorted by where they lead.
type Graph struct {
	Start, To []int
	Reverse   []int // the opposite arc
}

// New ignores repeated edges.
func New(p int, edges []Pair) *Graph {
	start, next := make([]int, p+1), make([]int, p)
	to, spare := make([]int, 2*len(edges)), make([]int, 2*len(edges))
	for _, e := range edges {
		start[e.I+1]++
		start[e.J+1]++
	}
	for i := range p {
		start[i+1] += start[i]
		next[i] = start[i]
	}
	for _, e := range edges {
		spare[next[e.I]], spare[next[e.J]] = e.J, e.I
		next[e.I]++
		next[e.J]++
	}
	// Transposing sorts each node's arcs, far faster under WebAssembly than a sort that calls a comparison.
	copy(next, start)
	for i := range p {
		for _, j := range spare[start[i]:start[i+1]] {
			if next[j] == start[j] || to[next[j]-1] != i {
				to[next[j]] = i
				next[j]++
			}
		}
	}
	arcs := 0
	for i, end := range next {
		first := arcs
		for _, j := range to[start[i]:end] {
			to[arcs] = j
			arcs++
		}
		start[i], next[i] = first, first
	}
	start[p] = arcs
	for a, j := range to[:arcs] {
		spare[a] = next[j]
		next[j]++
	}
	return &Graph{Start: start, To: to[:arcs], Reverse: spare[:arcs]}
}

// Order counts the nodes.
func (g *Graph) Order() int { return len(g.Start) - 1 }

// Size counts the edges.
func (g *Graph) Size() int { return len(g.To) / 2 }

// Degree counts the neighbours of i.
func (g *Graph) Degree(i int) int { return g.Start[i+1] - g.Start[i] }

// Neighbours lists them in order.
func (g *Graph) Neighbours(i int) []int { return g.To[g.Start[i]:g.Start[i+1]] }

func (g *Graph) LargestDegree() (most int) {
	for i := range g.Order() {
		most = max(most, g.Degree(i))
	}
	return most
}

func (g *Graph) Equal(h *Graph) bool {
	return g == h || slices.Equal(g.To, h.To) && slices.Equal(g.Start, h.Start)
}

// Arc returns the arc from i to j, or -1.
func (g *Graph) Arc(i, j int) int {
	for a := g.Start[i]; a < g.Start[i+1] && g.To[a] <= j; a++ {
		if g.To[a] == j {
			return a
		}
	}
	return -1
}

func (g *Graph) Has(e Pair) bool { return g.Arc(e.I, e.J) >= 0 }

// Edges lists the edges in order.
func (g *Graph) Edges() []Pair {
	edges := make([]Pair, 0, g.Size())
	for i := range g.Order() {
		for _, j := range g.Neighbours(i) {
			if i < j {
				edges = append(edges, Pair{i, j})
			}
		}
	}
	return edges
}

// Flipped returns g with each of the distinct pairs added if absent and dropped if present.
func (g *Graph) Flipped(flips []Pair) *Graph {
	dropped := make([]bool, len(g.To))
	edges := make([]Pair, 0, g.Size()+len(flips))
	for _, e := range flips {
		if a := g.Arc(e.I, e.J); a >= 0 {
			dropped[a] = true
		} else {
			edges = append(edges, e)
		}
	}
	for i := range g.Order() {
		for a := g.Start[i]; a < g.Start[i+1]; a++ {
			if i < g.To[a] && !dropped[a] {
				edges = append(edges, Pair{i, g.To[a]})
			}
		}
	}
	return New(g.Order(), edges)
}

// Components lists the connected components, each in breadth-first order.
func (g *Graph) Components() [][]int {
	seen, nodes := make([]bool, g.Order()), make([]int, 0, g.Order())
	var all [][]int
	for root := range seen {
		if seen[root] {
			continue
		}
		first := len(nodes)
		seen[root], nodes = true, append(nodes, root)
		for at := first; at < len(nodes); at++ {
			for _, j := range g.Neighbours(nodes[at]) {
				if !seen[j] {
					seen[j], nodes = true, append(nodes, j)
				}
			}
		}
		all = append(all, nodes[first:])
	}
	return all
}
