package refine

import (
	"math"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// stepwise is a quadratic model of the deviance in all pairs, under the sweep operator:
// row and column u of its matrix are swept when pair u is an edge. Then last[u] is its
// estimate and -diagonal[u] its variance. Otherwise they are its score and information.
//
// Off the diagonal, a sweep takes v v' / d from the matrix, where d is the pivot and v is its column
// with |d| - 1, signed as d, in the pivot's place. A flip reads just one column, so these updates wait.
type stepwise struct {
	pairs                   []graph.Pair
	in                      []bool
	diagonal, last, overlap []float64
	// matrix has a row for each pair, up to the diagonal, and then one for each waiting v.
	matrix []float64
	// Each waiting v has its start in matrix and its d.
	starts          []int
	pivots, weights []float64
}

// mostWaiting updates stay in cache while the matrix passes once.
const mostWaiting = 16

// newStepwise leaves the matrix to be set, in the buffer if that is large enough.
func newStepwise(pairs []graph.Pair, buffer []float64) *stepwise {
	m := len(pairs)
	return &stepwise{
		pairs: pairs, in: make([]bool, m), diagonal: make([]float64, m), last: make([]float64, m), overlap: make([]float64, m),
		matrix: linalg.Resize(buffer, (m+mostWaiting)*m), starts: make([]int, 0, mostWaiting+1), weights: make([]float64, mostWaiting+1),
	}
}

// worth is the deviance per row that pair u saves, or would save.
func (q *stepwise) worth(u int) float64 {
	return q.last[u] * q.last[u] / math.Abs(q.diagonal[u]) * q.overlap[u]
}

// update applies the waiting updates to n entries of matrix from start on, which belong to pair u.
func (q *stepwise) update(u, start, n int) {
	for k, d := range q.pivots {
		q.weights[k] = -q.matrix[q.starts[k]+u] / d
	}
	q.weights[len(q.pivots)] = 1
	linalg.Combine(q.matrix[start:][:n], q.matrix, append(q.starts, start), q.weights)
}

// flip sweeps pair u in or out.
func (q *stepwise) flip(u int) {
	m := len(q.pairs)
	if len(q.pivots) == mostWaiting {
		for w := range m {
			q.update(w, w*m, w)
		}
		q.starts, q.pivots = q.starts[:0], q.pivots[:0]
	}
	start := (m + len(q.pivots)) * m
	v := q.matrix[start:][:m]
	copy(v, q.matrix[u*m:][:u])
	for w := u + 1; w < m; w++ {
		v[w] = q.matrix[w*m+u]
	}
	q.update(u, start, m)

	d, last := q.diagonal[u], q.last[u]
	v[u] = d - math.Copysign(1, d)
	linalg.AddSquares(-1/d, v, q.diagonal)
	linalg.Axpy(-last/d, v, q.last)
	q.diagonal[u], q.last[u], q.in[u] = -1/d, last/math.Abs(d), !q.in[u]
	q.starts, q.pivots = append(q.starts, start), append(q.pivots, d)
}
