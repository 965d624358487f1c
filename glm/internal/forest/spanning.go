package forest

import (
	"cmp"
	"slices"
)

type edge struct {
	u, v   int32
	weight float64
}

// sets is a union-find structure.
type sets []int32

func newSets(size int) sets {
	s := make(sets, size)
	for k := range s {
		s[k] = int32(k)
	}
	return s
}

func (s sets) find(k int32) int32 {
	for s[k] != k {
		s[k], k = s[s[k]], s[k]
	}
	return k
}

// spanningForest is Kruskal's algorithm, refusing any edge that would join two factors by a path
// of numbers. That is so exactly when a connected set of numbers would touch two factors.
func spanningForest(levels []int, edges []edge) []edge {
	order := make([]int, len(edges))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(edges[b].weight, edges[a].weight), a-b) })
	trees, clusters := newSets(len(levels)), newSets(len(levels))
	anchored := make([]bool, len(levels)) // by cluster of numbers; a factor is its own
	for v, count := range levels {
		anchored[v] = count > 0
	}
	var kept []edge
	for _, k := range order {
		e := edges[k]
		a, b := clusters.find(e.u), clusters.find(e.v)
		factors := levels[e.u] > 0 && levels[e.v] > 0
		if trees.find(e.u) == trees.find(e.v) || !factors && anchored[a] && anchored[b] {
			continue
		}
		trees[trees.find(e.u)] = trees.find(e.v)
		if !factors {
			clusters[a], anchored[b] = b, anchored[a] || anchored[b]
		}
		kept = append(kept, e)
	}
	return kept
}

// sieve tells cheaply that an edge would close a cycle of heavier ones. Among thousands of
// correlated variables that spares sorting nearly every pair. Its layers run from light to heavy.
type sieve []layer

// layer is the trees made by the edges of at least some weight.
type layer struct {
	weight float64
	tree   []int32
}

// newSieve layers a forest whose edges are listed heaviest first.
func newSieve(size int, forest []edge) sieve {
	const layers = 32
	var out sieve
	trees := newSets(size)
	for k, e := range forest {
		trees[trees.find(e.u)] = trees.find(e.v)
		if (len(forest)-1-k)%(len(forest)/layers+1) == 0 {
			tree := make([]int32, size)
			for v := range tree {
				tree[v] = trees.find(int32(v))
			}
			out = append(out, layer{e.weight, tree})
		}
	}
	slices.Reverse(out)
	return out
}

func (s sieve) holds(e edge) bool {
	for k := range s {
		if s[k].weight > e.weight {
			return s[k].tree[e.u] == s[k].tree[e.v]
		}
	}
	return false
}
