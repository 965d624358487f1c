package graph

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// Sparse holds the entries of a symmetric matrix on the diagonal and on each arc of a graph.
type Sparse struct {
	*Graph
	Diag, Off []float64
}

func NewSparse(g *Graph) Sparse {
	entries := make([]float64, g.Order()+len(g.To))
	return Sparse{g, entries[:g.Order()], entries[g.Order():]}
}

// Restrict takes the entries of a dense matrix that lie on g.
func Restrict(dense []float64, g *Graph) Sparse {
	m, p := NewSparse(g), g.Order()
	for i := range p {
		m.Diag[i] = dense[i*p+i]
		linalg.Gather(m.Off[g.Start[i]:], dense[i*p:], g.Neighbours(i))
	}
	return m
}

// TraceWith returns tr(M S) for S on the same graph.
func (m Sparse) TraceWith(s Sparse) float64 {
	return linalg.Dot(m.Diag, s.Diag) + linalg.Dot(m.Off, s.Off)
}

// Quadratic returns x' M x.
func (m Sparse) Quadratic(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		row := m.Diag[i] * v
		for a := m.Start[i]; a < m.Start[i+1]; a++ {
			row += m.Off[a] * x[m.To[a]]
		}
		sum += v * row
	}
	return sum
}

// PartialCorrelation is that of the arc a, which leaves i, when m is a precision matrix.
func (m Sparse) PartialCorrelation(i, a int) float64 {
	return -m.Off[a] / math.Sqrt(m.Diag[i]*m.Diag[m.To[a]])
}

// AbsoluteSum is the l1 norm that the penalty multiplies.
func (m Sparse) AbsoluteSum() float64 {
	sum := 0.0
	for _, v := range slices.Concat(m.Diag, m.Off) {
		sum += math.Abs(v)
	}
	return sum
}

// Dense writes out the whole matrix.
func (m Sparse) Dense(dst []float64) {
	p := m.Order()
	clear(dst[:p*p])
	for i, v := range m.Diag {
		dst[i*p+i] = v
		for a := m.Start[i]; a < m.Start[i+1]; a++ {
			dst[i*p+m.To[a]] = m.Off[a]
		}
	}
}
