package ggm

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// sparse holds the entries of a symmetric matrix on the diagonal and on each arc of a graph.
type sparse struct {
	*graph
	diag, off []float64
}

func newSparse(g *graph) sparse {
	entries := make([]float64, g.order()+len(g.to))
	return sparse{g, entries[:g.order()], entries[g.order():]}
}

// restrict takes the entries of a dense matrix that lie on g.
func restrict(dense []float64, g *graph) sparse {
	m, p := newSparse(g), g.order()
	for i := range p {
		m.diag[i] = dense[i*p+i]
		linalg.Gather(m.off[g.start[i]:], dense[i*p:], g.neighbours(i))
	}
	return m
}

// traceWith returns tr(M S) for S on the same graph.
func (m sparse) traceWith(s sparse) float64 {
	return linalg.Dot(m.diag, s.diag) + linalg.Dot(m.off, s.off)
}

// quadratic returns x' M x.
func (m sparse) quadratic(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		row := m.diag[i] * v
		for a := m.start[i]; a < m.start[i+1]; a++ {
			row += m.off[a] * x[m.to[a]]
		}
		sum += v * row
	}
	return sum
}

// partialCorrelation is that of the arc a, which leaves i, when m is a precision matrix.
func (m sparse) partialCorrelation(i, a int) float64 {
	return -m.off[a] / math.Sqrt(m.diag[i]*m.diag[m.to[a]])
}

// absoluteSum is the l1 norm that the penalty multiplies.
func (m sparse) absoluteSum() float64 {
	sum := 0.0
	for _, v := range slices.Concat(m.diag, m.off) {
		sum += math.Abs(v)
	}
	return sum
}
