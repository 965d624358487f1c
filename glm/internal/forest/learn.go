package forest

import (
	"context"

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
				price := l.edgePrice(u, v)
				deviance, count := dependence(b, l.Levels[u], l.Levels[v], price, &margins)
				// Scaling to all rows ranks a pair by its strength, not by how often it is seen.
				e := edge{int32(u), int32(v), (deviance - price) * float64(l.Rows) / count}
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
