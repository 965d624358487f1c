package dense

import (
	"math"
	"slices"

	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/linalg"
)

// A vector here is a symmetric matrix on a graph: its diagonal, then its arcs. The dot product of two is the trace of their product.

// system is the Newton equation of the penalised stand-in at a point, per row.
type system struct {
	*standIn
	at *point
	// For each arc: its partial correlation, and that's derivative in the arc's entry of K.
	partial, slope []float64
	starts         []int
	weights        []float64
}

func newSystem(s *standIn, at *point) *system {
	k := at.k
	y := &system{standIn: s, at: at, partial: make([]float64, len(k.Off)), slope: make([]float64, len(k.Off))}
	y.starts, y.weights = make([]int, s.p), make([]float64, s.p)
	for i := range s.p {
		for a := k.Start[i]; a < k.Start[i+1]; a++ {
			y.slope[a] = -1 / math.Sqrt(k.Diag[i]*k.Diag[k.To[a]])
			y.partial[a] = y.slope[a] * k.Off[a]
		}
	}
	return y
}

// pull adds the force of an edge's penalty, had its partial correlation this size, to an arc that leaves i.
func (y *system) pull(dst []float64, i, a int, size float64) {
	force := y.at.penalty[a] * size / y.n
	dst[y.p+a] += force * y.slope[a]
	dst[i] -= force * y.partial[a] / y.at.k.Diag[i]
}

// descent is minus the gradient, with the diagonal of the Hessian.
func (y *system) descent() (down, diagonal []float64) {
	p, k, m := y.p, y.at.k, y.curvature
	down, diagonal = make([]float64, p+len(k.Off)), make([]float64, p+len(k.Off))
	for i := range p {
		down[i], diagonal[i] = -y.gradient[i*p+i], m[i*p+i]*m[i*p+i]
		for a := k.Start[i]; a < k.Start[i+1]; a++ {
			j := k.To[a]
			down[p+a] = -y.gradient[i*p+j]
			diagonal[p+a] = m[i*p+i]*m[j*p+j] + m[i*p+j]*m[i*p+j] + y.at.penalty[a]/y.n*y.slope[a]*y.slope[a]
			y.pull(down, i, a, -y.partial[a])
		}
	}
	return down, diagonal
}

// multiply sets dst to the Hessian times x: curvature X curvature on the graph, and the penalties' part.
func (y *system) multiply(dst, x []float64) {
	p, k, m, turned := y.p, y.at.k, y.curvature, y.filter
	for i := range p {
		d := k.Degree(i)
		for b, j := range k.Neighbours(i) {
			y.starts[b] = j * p
		}
		copy(y.weights, x[p+k.Start[i]:][:d])
		y.starts[d], y.weights[d] = i*p, x[i]
		linalg.Combine(y.scratch[:p], m, y.starts[:d+1], y.weights)
		linalg.Scatter(turned[i:], p, y.scratch[:p])
	}
	for i := range p {
		row := m[i*p:][:p]
		dst[i] = linalg.Dot(row, turned[i*p:])
		for a := k.Start[i]; a < k.Start[i+1] && k.To[a] < i; a++ {
			v := linalg.Dot(row, turned[k.To[a]*p:])
			dst[p+a], dst[p+k.Reverse[a]] = v, v
		}
	}
	for i := range p {
		for a := k.Start[i]; a < k.Start[i+1]; a++ {
			j := k.To[a]
			y.pull(dst, i, a, y.slope[a]*x[p+a]-y.partial[a]*(x[i]/k.Diag[i]+x[j]/k.Diag[j])*0.5)
		}
	}
}

// solve finds the Newton step by conjugate gradients, with the fall of the deviance that it promises.
// It stops once some steps in a row have added little to that (Nash and Sofer, 1990).
func (y *system) solve(tick func(work int) error) (step []float64, promised float64, err error) {
	const mostSteps, patience, little = 1000, 3, 0.03
	residual, diagonal := y.descent()
	size := len(residual)
	step, direction, image, scaled := make([]float64, size), make([]float64, size), make([]float64, size), make([]float64, size)
	before, idle := math.Inf(1), 0
	for count := 1; count <= mostSteps && idle < patience && err == nil; count++ {
		for u, r := range residual {
			scaled[u] = r / diagonal[u]
		}
		norm := linalg.Dot(residual, scaled)
		linalg.Scale(norm/before, direction)
		linalg.Axpy(1, scaled, direction)
		y.multiply(image, direction)
		length := norm / linalg.Dot(direction, image)
		if !(length > 0 && norm > 1e-30) {
			break
		}
		linalg.Axpy(length, direction, step)
		linalg.Axpy(-length, image, residual)
		gain := y.n * length * norm / 2
		promised, before, idle = promised+gain, norm, idle+1
		if gain*float64(count) > little*promised {
			idle = 0
		}
		err = tick(y.p * (y.p + 2*size))
	}
	return step, promised, err
}

// refit lowers the penalised stand-in under the point's graph, until a full step has promised less than enough.
// The stand-in is left differentiated at the result.
func (s *standIn) refit(at *point, enough float64, tick func(work int) error) (*point, error) {
	const mostSteps, mostHalvings = 30, 20
	value, ok := s.evaluate(at)
	if !ok {
		return nil, latent.ErrSingular
	}
	s.differentiate(at)
	for range mostSteps {
		step, promised, err := newSystem(s, at).solve(tick)
		if err != nil {
			return nil, err
		}
		var next *point
		halvings := 0
		for ; halvings < mostHalvings; halvings++ {
			next = at.moved(step, math.Ldexp(1, -halvings))
			if !s.complete(next) {
				continue
			}
			if lower, ok := s.evaluate(next); ok && lower <= value+1e-12*math.Abs(value) {
				value = lower
				break
			}
		}
		if halvings == mostHalvings {
			s.evaluate(at)
			s.differentiate(at)
			break
		}
		at = next
		if s.differentiate(at); promised < enough && halvings <= 1 {
			break
		}
	}
	return at, nil
}

func (at *point) moved(step []float64, length float64) *point {
	k := graph.Sparse{Graph: at.k.Graph, Diag: slices.Clone(at.k.Diag), Off: slices.Clone(at.k.Off)}
	linalg.Axpy(length, step[:len(k.Diag)], k.Diag)
	linalg.Axpy(length, step[len(k.Diag):], k.Off)
	return &point{k: k, penalty: at.penalty}
}

// regraph carries a point to another graph, with no penalties. If dropping edges spoils K, their
// weight goes to the diagonal, which always mends it.
func (s *standIn) regraph(at *point, g *graph.Graph) (*point, error) {
	next := &point{k: graph.NewSparse(g), penalty: make([]float64, len(g.To)), covariance: at.covariance}
	copy(next.k.Diag, at.k.Diag)
	lift, dropped := make([]float64, s.p), false
	for i := range s.p {
		for a := at.k.Start[i]; a < at.k.Start[i+1]; a++ {
			if b := g.Arc(i, at.k.To[a]); b >= 0 {
				next.k.Off[b] = at.k.Off[a]
			} else {
				lift[i], dropped = lift[i]+math.Abs(at.k.PartialCorrelation(i, a))*at.k.Diag[i], true
			}
		}
	}
	if dropped && !s.complete(next) {
		if linalg.Axpy(1, lift, next.k.Diag); !s.complete(next) {
			return nil, latent.ErrSingular
		}
	}
	return next, nil
}
