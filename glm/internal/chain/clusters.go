package chain

import (
	"math"
	"slices"

	"gems/glm/internal/scratch"
)

// clusterColumns counts the columns that describeCluster writes.
const clusterColumns = 2

// clusterMeans gives each row its cluster's mean of each response.
func clusterMeans(known Known) (means [][]float64) {
	if known.Clusters == nil {
		return nil
	}
	count := slices.Max(known.Clusters) + 1
	for _, response := range known.Responses {
		sums, sizes, mean := make([]float64, count), make([]float64, count), make([]float64, len(response))
		for i, g := range known.Clusters {
			sums[g], sizes[g] = sums[g]+response[i], sizes[g]+1
		}
		for i, g := range known.Clusters {
			mean[i] = sums[g] / sizes[g]
		}
		means = append(means, mean)
	}
	return means
}

// findShared recognises a predictor that never varies within a cluster, such as a patient's sex.
// One row then speaks for each cluster, and the others copy it.
func (f *frame) findShared(v *variable) {
	if f.clusters == nil || len(v.Holes) == 0 {
		return
	}
	speaker := slices.Repeat([]int{-1}, slices.Max(f.clusters)+1)
	var seen, wanted []int
	for _, i := range v.seen {
		if g := f.clusters[i]; speaker[g] < 0 {
			speaker[g], seen = i, append(seen, i)
		} else if v.values[i] != v.values[speaker[g]] {
			return
		}
	}
	// A value that is seen once in each cluster may yet vary.
	if len(seen) == len(v.seen) {
		return
	}
	for _, i := range v.wanted {
		if g := f.clusters[i]; speaker[g] < 0 {
			speaker[g], wanted = i, append(wanted, i)
		} else {
			v.copies = append(v.copies, copied{i, speaker[g]})
		}
	}
	v.seen, v.wanted, v.shared = seen, wanted, true
}

// spread hands each cluster's shared value to its other rows.
func (f *frame) spread(v *variable) {
	for _, c := range v.copies {
		f.set(v, c.to, v.values[c.from])
	}
}

// describeCluster writes two columns for an equation: the mean of its target over the other rows of
// a row's cluster that it learns from, and a mark for the rows that have no such fellow.
func (c *chain) describeCluster(v *variable, target []float64, seen []int) {
	if c.clusters == nil {
		return
	}
	mean, alone := c.column(c.fixed-2), c.column(c.fixed-1)
	clear(mean)
	if clear(alone); v.shared {
		return
	}
	sums, sizes := scratch.Zeroed(&c.a, c.n), scratch.Zeroed(&c.b, c.n)
	for _, i := range seen {
		sums[c.clusters[i]] += target[i]
		sizes[c.clusters[i]]++
		mean[i], alone[i] = -target[i], -1
	}
	for i, g := range c.clusters {
		fellows := alone[i] + sizes[g]
		mean[i], alone[i] = (mean[i]+sums[g])/max(fellows, 1), math.Max(1-fellows, 0)
	}
}
