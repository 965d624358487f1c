package dense

import (
	"slices"

	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/linalg"
)

// point is a precision matrix K with the penalty on each of its edges.
type point struct {
	k graph.Sparse
	// penalty times the square of its partial correlation is what an arc's edge adds to the deviance.
	penalty []float64
	// covariance is K^-1.
	covariance []float64
}

// standIn is the likelihood of complete rows of the hidden values plus a normal noise. The noise and the
// rows' covariance are chosen to give the gradient of the true likelihood where the E-step was made, and
// about its curvature. With no noise it is the Q of EM.
type standIn struct {
	p                     int
	n                     float64
	mean, noise, observed []float64
	// barrier is the weight, in rows, of the pull toward independence.
	barrier float64

	// meanGain is what the deviance falls by as the mean moves to its best.
	meanGain float64

	// At the point last evaluated: the inverse of V = K^-1 + noise, ln det V, and the deviance less a constant.
	inverse          []float64
	logDet, deviance float64
	// At the point last differentiated, per row: the deviance has this gradient in K, and about curvature x curvature as its Hessian.
	gradient, curvature []float64
	scratch, filter     []float64
}

// invert sets dst to the inverse of a, which it overwrites, or reports that a is not positive definite.
func invert(dst, a []float64, p int) (logDet float64, ok bool) {
	if !linalg.Cholesky(a, p) {
		return 0, false
	}
	linalg.Inverse(dst, a, p)
	return linalg.LogDet(a, p), true
}

// sandwich sets dst to B A B' for a symmetric A, which may be dst.
func sandwich(dst, b, a, scratch []float64, p int) {
	linalg.MulT(scratch, b, a, p, p, p)
	linalg.MulTLower(dst, scratch, b, p, p)
	linalg.MirrorLower(dst, p)
}

// newStandIn takes the share trust, below 1, of the unseen covariance for noise. With W = K^-1 and
// M = W - trust unseen, the rows are the conditional means stretched by W M^-1, and V is W M^-1 W.
func newStandIn(e *estimate, m *latent.Moments, n int, trust, barrier float64) (*standIn, bool) {
	p := len(e.mean)
	matrix := func() []float64 { return make([]float64, p*p) }
	s := &standIn{
		p: p, n: float64(n), barrier: barrier, mean: slices.Clone(e.mean), noise: matrix(), observed: slices.Clone(m.Seen),
		inverse: matrix(), gradient: matrix(), curvature: matrix(), scratch: slices.Clone(e.covariance), filter: matrix(),
	}
	linalg.Axpy(-trust, m.Unseen, s.scratch)
	if _, ok := invert(s.inverse, s.scratch, p); !ok {
		return nil, false
	}
	stretch := s.filter
	linalg.MulT(stretch, e.covariance, s.inverse, p, p, p)
	linalg.Axpy(1-trust, m.Unseen, s.observed)
	m.AddStretch(s.observed, e.covariance, trust)
	sandwich(s.observed, stretch, s.observed, s.scratch, p)
	linalg.MulTLower(s.noise, stretch, m.Unseen, p, p)
	linalg.MirrorLower(s.noise, p)
	linalg.Scale(trust, s.noise)
	gap := slices.Clone(m.Mean)
	linalg.Axpy(-1, e.mean, gap)
	for j := range s.mean {
		s.mean[j] += linalg.Dot(gap, stretch[j*p:])
		s.meanGain += s.n * gap[j] * linalg.Dot(gap, s.inverse[j*p:])
	}
	return s, true
}

// complete sets the covariance of a point, or reports that its K is not positive definite.
func (s *standIn) complete(at *point) bool {
	p := s.p
	at.k.Dense(s.scratch)
	at.covariance = make([]float64, p*p)
	_, ok := invert(at.covariance, s.scratch, p)
	return ok
}

// evaluate gives the penalised deviance, less a constant.
func (s *standIn) evaluate(at *point) (value float64, ok bool) {
	copy(s.scratch, at.covariance)
	linalg.Axpy(1, s.noise, s.scratch)
	if s.logDet, ok = invert(s.inverse, s.scratch, s.p); !ok {
		return 0, false
	}
	s.deviance = s.n * (s.logDet + linalg.Dot(s.inverse, s.observed))
	return s.deviance + at.charge(s.barrier), true
}

// charge is what the penalties and the barrier add to the deviance.
func (at *point) charge(barrier float64) (sum float64) {
	p := at.k.Order()
	for i, v := range at.k.Diag {
		height, _ := barrierAt(barrier, v*at.covariance[i*p+i])
		sum += height
		for a := at.k.Start[i]; a < at.k.Start[i+1]; a++ {
			r := at.k.PartialCorrelation(i, a)
			sum += at.penalty[a] * r * r / 2
		}
	}
	return sum
}

// differentiate takes the point last evaluated. It leaves out the penalties.
// With F = W V^-1, the curvature is F W and the gradient is F observed F' - F W.
func (s *standIn) differentiate(at *point) {
	p, w := s.p, at.covariance
	linalg.MulT(s.filter, w, s.inverse, p, p, p)
	linalg.MulTLower(s.curvature, s.filter, w, p, p)
	linalg.MirrorLower(s.curvature, p)
	sandwich(s.gradient, s.filter, s.observed, s.scratch, p)
	linalg.Axpy(-1, s.curvature, s.gradient)
	if s.barrier == 0 {
		return
	}
	clear(s.scratch)
	weights := make([]float64, p)
	for i, v := range at.k.Diag {
		_, slope := barrierAt(s.barrier, v*w[i*p+i])
		weights[i] = slope / s.n * v
		s.gradient[i*p+i] += slope / s.n * w[i*p+i]
	}
	for i := range p {
		linalg.AddProducts(1, w[i*p:][:p], weights, s.scratch[i*p:][:p])
	}
	linalg.MulTLower(s.filter, s.scratch, w, p, p)
	linalg.MirrorLower(s.filter, p)
	linalg.Axpy(-1, s.filter, s.gradient)
}
