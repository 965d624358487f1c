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
	plan      *elimination
}

// newGraph ignores repeated edges.
func newGraph(p int, edges []pair) *graph {
	edges = sortedEdges(p, edges)
	g := &graph{start: make([]int, p+1), to: make([]int, 2*len(edges)), reverse: make([]int, 2*len(edges))}
	for _, e := range edges {
		g.start[e.i+1]++
		g.start[e.j+1]++
	}
	for i := range p {
		g.start[i+1] += g.start[i]
	}
	next := slices.Clone(g.start)
	for _, e := range edges {
		out, back := next[e.i], next[e.j]
		g.to[out], g.to[back], g.reverse[out], g.reverse[back] = e.j, e.i, back, out
		next[e.i]++
		next[e.j]++
	}
	return g
}

// sortedEdges is a radix sort, which WebAssembly runs far faster than one that calls a comparison.
func sortedEdges(p int, edges []pair) []pair {
	byJ, sorted := make([]pair, len(edges)), make([]pair, len(edges))
	nextI, nextJ := make([]int, p+1), make([]int, p+1)
	for _, e := range edges {
		nextI[e.i+1]++
		nextJ[e.j+1]++
	}
	for i := range p {
		nextI[i+1] += nextI[i]
		nextJ[i+1] += nextJ[i]
	}
	for _, e := range edges {
		byJ[nextJ[e.j]] = e
		nextJ[e.j]++
	}
	for _, e := range byJ {
		sorted[nextI[e.i]] = e
		nextI[e.i]++
	}
	return slices.Compact(sorted)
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
