package ggm

import "slices"

// pair is two nodes, the lower first.
type pair struct{ i, j int }

func pairOf(a, b int) pair { return pair{min(a, b), max(a, b)} }

// graph is an undirected graph that never changes. Each edge is two arcs:
// those that leave node i are start[i] to start[i+1]-1, sorted by where they lead.
type graph struct {
	start, to []int
	reverse   []int // the opposite arc
}

// newGraph ignores repeated edges.
func newGraph(p int, edges []pair) *graph {
	start, next := make([]int, p+1), make([]int, p)
	to, spare := make([]int, 2*len(edges)), make([]int, 2*len(edges))
	for _, e := range edges {
		start[e.i+1]++
		start[e.j+1]++
	}
	for i := range p {
		start[i+1] += start[i]
		next[i] = start[i]
	}
	for _, e := range edges {
		spare[next[e.i]], spare[next[e.j]] = e.j, e.i
		next[e.i]++
		next[e.j]++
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
	return &graph{start: start, to: to[:arcs], reverse: spare[:arcs]}
}

func (g *graph) order() int             { return len(g.start) - 1 }
func (g *graph) size() int              { return len(g.to) / 2 }
func (g *graph) degree(i int) int       { return g.start[i+1] - g.start[i] }
func (g *graph) neighbours(i int) []int { return g.to[g.start[i]:g.start[i+1]] }

func (g *graph) largestDegree() (most int) {
	for i := range g.order() {
		most = max(most, g.degree(i))
	}
	return most
}

func (g *graph) equal(h *graph) bool {
	return g == h || slices.Equal(g.to, h.to) && slices.Equal(g.start, h.start)
}

// arc returns the arc from i to j, or -1.
func (g *graph) arc(i, j int) int {
	for a := g.start[i]; a < g.start[i+1] && g.to[a] <= j; a++ {
		if g.to[a] == j {
			return a
		}
	}
	return -1
}

func (g *graph) has(e pair) bool { return g.arc(e.i, e.j) >= 0 }

func (g *graph) edges() []pair {
	edges := make([]pair, 0, g.size())
	for i := range g.order() {
		for _, j := range g.neighbours(i) {
			if i < j {
				edges = append(edges, pair{i, j})
			}
		}
	}
	return edges
}

// flipped returns g with each of the distinct pairs added if absent and dropped if present.
func (g *graph) flipped(flips []pair) *graph {
	dropped := make([]bool, len(g.to))
	edges := make([]pair, 0, g.size()+len(flips))
	for _, e := range flips {
		if a := g.arc(e.i, e.j); a >= 0 {
			dropped[a] = true
		} else {
			edges = append(edges, e)
		}
	}
	for i := range g.order() {
		for a := g.start[i]; a < g.start[i+1]; a++ {
			if i < g.to[a] && !dropped[a] {
				edges = append(edges, pair{i, g.to[a]})
			}
		}
	}
	return newGraph(g.order(), edges)
}

// components lists the connected components, each in breadth-first order.
func (g *graph) components() [][]int {
	seen, nodes := make([]bool, g.order()), make([]int, 0, g.order())
	var all [][]int
	for root := range seen {
		if seen[root] {
			continue
		}
		first := len(nodes)
		seen[root], nodes = true, append(nodes, root)
		for at := first; at < len(nodes); at++ {
			for _, j := range g.neighbours(nodes[at]) {
				if !seen[j] {
					seen[j], nodes = true, append(nodes, j)
				}
			}
		}
		all = append(all, nodes[first:])
	}
	return all
}
