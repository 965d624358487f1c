package forest

import (
	"cmp"
	"context"
	"slices"

	"gems/glm/internal/fast"
	"gems/internal/linalg"
)

// Learn returns a first forest, from the rows on which each pair is observed.
func Learn(ctx context.Context, d *Data) (*Forest, error) {
	return learner{Data: d, features: d.observedFeatures()}.learn(ctx)
}

// Independent returns the forest with no edges.
func Independent(d *Data) *Forest { return learner{Data: d, features: d.observedFeatures()}.fit(nil) }

// Relearn returns the forest that the expected statistics favour. They are exact for present
// edges. For other pairs they leave out the covariance of two cells missing from the same row.
func (t *Tally) Relearn(ctx context.Context) (*Forest, error) {
	features, n := t.d.observedFeatures(), t.d.Rows
	t.eachHole(func(i, v int, expected []float64) {
		for k, value := range expected {
			features[(t.d.start[v]+k)*n+i] = value
		}
	})
	return learner{t.d, features, t}.learn(ctx)
}

type learner struct {
	*Data
	features []float64
	tally    *Tally // or nil
}

type edge struct {
	u, v   int32
	weight float64
}

// block is the statistics of a pair: entry (a, b) pairs feature a of one variable with feature b of the other.
type block struct {
	values           []float64
	rowStep, colStep int
}

func (b block) at(row, col int) float64 { return b.values[row*b.rowStep+col*b.colStep] }

// exact returns the tally's block of u by v, if they are an edge.
func (l learner) exact(u, v int) (block, bool) {
	switch {
	case l.tally == nil:
	case l.tally.f.Nodes[v].Parent == u:
		return block{l.tally.blocks[v], featureCount(l.Levels[v]), 1}, true
	case l.tally.f.Nodes[u].Parent == v:
		return block{l.tally.blocks[u], 1, featureCount(l.Levels[u])}, true
	}
	return block{}, false
}

// span returns the features of variables from to to-1, and how many they are.
func (l learner) span(from, to int) ([]float64, int) {
	return l.features[l.start[from]*l.Rows : l.start[to]*l.Rows], l.start[to] - l.start[from]
}

func (l learner) learn(ctx context.Context) (*Forest, error) {
	const panel, mostEdges = 16, 1 << 20
	p := len(l.Levels)
	var edges []edge
	var products, margins []float64
	for from := 0; from < p; from += panel {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		to := min(from+panel, p)
		left, height := l.span(from, to)
		right, width := l.span(from, p)
		linalg.MulT(resize(&products, height*width), left, right, height, width, l.Rows)
		for u := from; u < to; u++ {
			for v := u + 1; v < p; v++ {
				b, ok := l.exact(u, v)
				if !ok {
					b = block{products[(l.start[u]-l.start[from])*width+l.start[v]-l.start[from]:], width, 1}
				}
				deviance, count := dependence(b, l.Levels[u], l.Levels[v], &margins)
				// Scaling to all rows ranks a pair by its strength, not by how often it is seen.
				if deviance > 2 && deviance > l.edgePrice(u, v) {
					edges = append(edges, edge{int32(u), int32(v), (deviance - l.edgePrice(u, v)) * float64(l.Rows) / count})
				}
			}
		}
		if len(edges) > mostEdges {
			edges = spanningForest(l.Levels, edges)
		}
	}
	return l.fit(spanningForest(l.Levels, edges)), nil
}

// dependence returns the deviance of independence for a pair, which is twice its count times
// its mutual information, and the count.
func dependence(b block, rows, cols int, scratch *[]float64) (deviance, count float64) {
	if rows == 0 && cols > 0 {
		b, rows, cols = block{b.values, b.colStep, b.rowStep}, cols, rows
	}
	if cols > 0 {
		margins := resize(scratch, cols)
		for r := range rows {
			sum := 0.0
			for c := range margins {
				value := b.at(r, c)
				deviance, sum, margins[c] = deviance+xLogX(value), sum+value, margins[c]+value
			}
			deviance, count = deviance-xLogX(sum), count+sum
		}
		for _, sum := range margins {
			deviance -= xLogX(sum)
		}
		return 2 * (deviance + xLogX(count)), count
	}
	var total, residual float64
	if rows > 0 {
		count, total, residual = spreadByLevel(b.values, b.rowStep, b.colStep, rows)
	} else {
		count = b.at(0, 0)
		x, z := b.at(1, 0), b.at(0, 1)
		spread, cross := b.at(2, 0)-x*x/count, b.at(1, 1)-x*z/count
		if !(spread > MinVariance*count) {
			return 0, count
		}
		total = b.at(0, 2) - z*z/count
		residual = total - cross*cross/spread
	}
	// A handful of rows can fit perfectly by chance.
	const spareRows = 4
	if count < float64(max(rows, 2)+spareRows) || !(total > MinVariance*count) {
		return 0, count
	}
	return count * fast.Log(total/max(residual, MinVariance*count)), count
}

func xLogX(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return x * fast.Log(x)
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

// fit directs the edges away from a root, which is a factor if the tree has one, and estimates the nodes.
func (l learner) fit(edges []edge) *Forest {
	p := len(l.Levels)
	neighbours := make([][]int, p)
	for _, e := range edges {
		neighbours[e.u], neighbours[e.v] = append(neighbours[e.u], int(e.v)), append(neighbours[e.v], int(e.u))
	}
	nodes := make([]Node, p)
	var visit func(v, parent int)
	visit = func(v, parent int) {
		nodes[v] = l.estimate(v, parent, l.statistics(v, parent))
		for _, u := range neighbours[v] {
			if u != parent {
				visit(u, v)
			}
		}
	}
	for _, factors := range []bool{true, false} {
		for v := range nodes {
			if nodes[v].Table == nil && (l.Levels[v] > 0) == factors {
				visit(v, None)
			}
		}
	}
	return New(nodes)
}

// statistics returns the block of v's parent by v, laid out as in a tally.
func (l learner) statistics(v, parent int) []float64 {
	own, width := l.span(v, v+1)
	if parent == None {
		out := make([]float64, width)
		for k := range out {
			for _, value := range own[k*l.Rows : (k+1)*l.Rows] {
				out[k] += value
			}
		}
		return out
	}
	above, height := l.span(parent, parent+1)
	out := make([]float64, height*width)
	if b, ok := l.exact(parent, v); ok {
		for k := range out {
			out[k] = b.at(k/width, k%width)
		}
	} else {
		linalg.MulT(out, above, own, height, width, l.Rows)
	}
	return out
}
