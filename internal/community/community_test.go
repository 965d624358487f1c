package community

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func modularity(labels []int, edges []Edge) (q float64) {
	volume, total := make([]float64, len(labels)+1), 0.0
	for _, e := range edges {
		total += math.Abs(e.Weight)
	}
	for _, e := range edges {
		share := math.Abs(e.Weight) / total
		volume[labels[e.I]] += share / 2
		volume[labels[e.J]] += share / 2
		if labels[e.I] == labels[e.J] {
			q += share
		}
	}
	for _, v := range volume {
		q -= v * v
	}
	return q
}

// greatest tries every partition of the nodes from `next` on.
func greatest(labels []int, next, used int, edges []Edge) (best float64) {
	if next == len(labels) {
		return modularity(labels, edges)
	}
	for label := range used + 1 {
		labels[next] = label
		best = max(best, greatest(labels, next+1, max(used, label+1), edges))
	}
	return best
}

func TestModularityIsNearTheGreatest(t *testing.T) {
	const nodes, graphs = 8, 60
	random, exact := rand.New(rand.NewPCG(1, 2)), 0
	for range graphs {
		var edges []Edge
		for i := range nodes {
			for j := range i {
				if random.Float64() < 0.4 {
					edges = append(edges, Edge{i, j, random.NormFloat64()})
				}
			}
		}
		gap := greatest(make([]int, nodes), 0, 0, edges) - modularity(Find(nodes, edges), edges)
		if gap > 0.06 {
			t.Errorf("%v is %.3f short", edges, gap)
		} else if gap < 1e-12 {
			exact++
		}
	}
	if exact < 0.85*graphs {
		t.Errorf("only %d of %d graphs got their best partition", exact, graphs)
	}
}

func TestNumbering(t *testing.T) {
	edges := []Edge{{1, 2, 0.5}, {3, 4, -0.4}, {4, 5, 0.4}, {3, 5, -0.4}, {2, 3, 0.05}}
	if got := Find(7, edges); !slices.Equal(got, []int{3, 2, 2, 1, 1, 1, 4}) {
		t.Errorf("got %v", got)
	}
	if got := Find(3, nil); !slices.Equal(got, []int{1, 2, 3}) {
		t.Errorf("with no edges, got %v", got)
	}
}
