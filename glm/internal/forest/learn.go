package forest

import (
	"context"

	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Learn returns a first forest, from the rows on which each pair is observed. That is long
// work on many variables, so it tells onProgress, unless nil, how many have met all the others.
func Learn(ctx context.Context, d *Data, onProgress func(done int)) (*Forest, error) {
	return observedPairs(d).learn(ctx, onProgress)
}

// Independent returns the forest with no edges.
func Independent(d *Data) *Forest { return observedPairs(d).fit(nil) }

// Relearn returns the forest that the expected statistics favour.
func (t *Tally) Relearn(ctx context.Context) (*Forest, error) {
	if len(t.holes) == 0 {
		return t.f, nil
	}
	return expectedPairs(t).learn(ctx, nil)
}

// learn weighs every pair by its penalised mutual information, and fits the heaviest forest.
func (l *pairs) learn(ctx context.Context, onProgress func(done int)) (*Forest, error) {
	const panel, mostEdges = 16, 1 << 16
	p := len(l.Levels)
	var edges []edge
	var beaten sieve
	var products, margins []float64
	for from := 0; from < p; from += panel {
		if onProgress != nil {
			onProgress(from)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		to := min(from+panel, p)
		left, height := l.span(from, to)
		right, width := l.span(from, p)
		linalg.MulT(scratch.Resize(&products, height*width), left, right, height, width, l.Rows)
		for u := from; u < to; u++ {
			for v := u + 1; v < p; v++ {
				b := l.block(u, v, block{products[(l.start[u]-l.start[from])*width+l.start[v]-l.start[from]:], width, 1})
				deviance, count := dependence(b, l.Levels[u], l.Levels[v], &margins)
				// Scaling to all rows ranks a pair by its strength, not by how often it is seen.
				e := edge{int32(u), int32(v), (deviance - l.edgePrice(u, v)) * float64(l.Rows) / count}
				if count > 0 && e.weight > 0 && !beaten.holds(e) && l.seenTogether(u, v) {
					edges = append(edges, e)
				}
			}
		}
		if len(edges) > mostEdges {
			edges = spanningForest(l.Levels, edges)
			beaten = newSieve(p, edges)
		}
	}
	return l.fit(spanningForest(l.Levels, edges)), nil
}

// dependence returns the deviance of independence for a pair, which is twice its count times
// its mutual information, and the count.
func dependence(b block, rows, cols int, buffer *[]float64) (deviance, count float64) {
	if rows == 0 && cols > 0 {
		b, rows, cols = block{b.values, b.colStep, b.rowStep}, cols, rows
	}
	if cols > 0 {
		margins := scratch.Zeroed(buffer, cols)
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

// fit directs the edges away from a root, which is a factor if the tree has one, and estimates the nodes.
func (l *pairs) fit(edges []edge) *Forest {
	p := len(l.Levels)
	neighbours := make([][]int, p)
	for _, e := range edges {
		neighbours[e.u], neighbours[e.v] = append(neighbours[e.u], int(e.v)), append(neighbours[e.v], int(e.u))
	}
	nodes := make([]Node, p)
	var visit func(v, parent int)
	visit = func(v, parent int) {
		nodes[v] = l.estimate(v, parent, l.statistics(parent, v))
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
