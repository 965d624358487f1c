package forest

import (
	"cmp"
	"slices"

	"gems/internal/graph"
)

type edge struct {
	u, v   int32
	weight float64
}

// spanningForest is Kruskal's algorithm, refusing any edge that would join two factors by a path
// of numbers. That is so exactly when a connected set of numbers would touch two factors.
func spanningForest(levels []int, edges []edge) []edge {
	order := make([]int, len(edges))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(edges[b].weight, edges[a].weight), a-b) })
	trees, clusters := graph.NewSets(len(levels)), graph.NewSets(len(levels))
	anchored := make([]bool, len(levels)) // by cluster of numbers; a factor is its own
	for v, count := range levels {
		anchored[v] = count > 0
	}
	var kept []edge
	for _, k := range order {
		e := edges[k]
		a, b := clusters.Find(int(e.u)), clusters.Find(int(e.v))
		factors := levels[e.u] > 0 && levels[e.v] > 0
		if trees.Find(int(e.u)) == trees.Find(int(e.v)) || !factors && anchored[a] && anchored[b] {
			continue
		}
		trees.Join(int(e.u), int(e.v))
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
	trees := graph.NewSets(size)
	for k, e := range forest {
		trees.Join(int(e.u), int(e.v))
		if (len(forest)-1-k)%(len(forest)/layers+1) == 0 {
			tree := make([]int32, size)
			for v := range tree {
				tree[v] = int32(trees.Find(v))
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
