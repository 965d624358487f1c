package gaussian

import (
	"math"
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// standIn is a likelihood whose E-step costs a few products of p x p matrices, however many the rows.
// It has the observed likelihood's slope at one estimate, the anchor, and nearly its curvature.
//
// Holes lose information much as added noise does. Let Q0 be the mean over rows of W[o,o]^-1 at the
// anchor, padded with zeros. Complete rows with covariance V = W + noise, where noise = Q0^-1 - W0, carry the
// information that the holes leave about the pairs. A variance is seen in more rows than a pair
// is, by the factor 1 + c. With d[j] = (Q0 (W - W0) Q0)[j,j] / Q0[j,j], the deviance over n is
//
//	ln det V + tr(V^-1 T) + sum of c[j] d[j]^2 / 2
//
// where T is what makes the slopes agree.
type standIn struct {
	p int
	// mean is the best one, and meanGain what the deviance falls by on the way there.
	mean              []float64
	meanGain          float64
	noise, target, q0 []float64
	// anchored is the diagonal of Q0 W0 Q0, and weight is c[j] / Q0[j,j]^2.
	anchored, weight []float64

	// The E-step: with A = W V^-1, it is S = W + left right'. Right is [A, W Q0].
	w, left, right []float64
	// Scratch, but that a keeps A, c keeps W Q0, and b the spread once that is known.
	a, b, c     []float64
	spreadKnown bool
}

const (
	// A stand-in is used where an exact E-step costs standInGain times as much as its own,
	// which has an overhead of standInOverhead operations.
	standInGain     = 4
	standInOverhead = 100_000
	// usualDegree is what a graph is expected to grow to, when that cost is judged.
	usualDegree = 3
	// mostOverlap bounds, either way, the ratio of a pair's shared rows to those that independent holes would leave.
	mostOverlap = 1.6
)

// StandInPays reports whether a stand-in is both much cheaper than the sample near e, and like it.
// It is unlike it when holes come in blocks, as with several forms, panels of tests or dropout.
func (f *Fitter) StandInPays(e *Estimate) bool {
	s, p := f.data, float64(f.data.P)
	if f.standIn != nil || s.P > mostDense || !safeToInvert(e.K) {
		return false
	}
	edges := max(e.K.Size(), min(usualDegree, s.P-1)*s.P/2)
	components, dense := s.routeCosts(edges, true)
	products := float64(len(s.rows)) * float64(3*s.P+edges)
	if min(components, dense)+products < standInGain*(5*p*p*p+standInOverhead) {
		return false
	}
	if f.scattered == nil {
		scattered := s.holesScattered()
		f.scattered = &scattered
	}
	return *f.scattered
}

func (s *Sample) holesScattered() bool {
	for i := range s.P {
		for j := range i {
			if overlap := s.Overlap(i, j); overlap > mostOverlap || overlap*mostOverlap < 1 {
				return false
			}
		}
	}
	return true
}

// StandIn returns a fitter for a cheap likelihood that is close to the sample's near e, and e as that fitter sees it.
// Its deviances differ from the sample's by a constant. Its estimates come back through [Fitter.Adopt].
func (f *Fitter) StandIn(e *Estimate) (*Fitter, *Estimate, error) {
	p, n := f.data.P, float64(f.data.N)
	square := func() []float64 { return make([]float64, p*p) }
	m := &standIn{
		p: p, mean: slices.Clone(e.Mean), noise: square(), target: square(), q0: square(), anchored: make([]float64, p), weight: make([]float64, p),
		w: square(), left: make([]float64, 2*p*p), right: make([]float64, 2*p*p), a: square(), b: square(), c: square(),
	}
	if !m.invert(e.K) {
		return nil, nil, ErrNoEstimate
	}
	k, excess, v := square(), slices.Clone(f.Covariance(e)), square()
	e.K.Dense(k)
	f.Hold(e)
	copy(m.b, m.w)
	linalg.Axpy(-1/n, f.holes.spread, m.b)
	m.sandwich(m.q0, k, m.b)
	if copy(m.a, m.q0); !linalg.Cholesky(m.a, p) {
		return nil, nil, ErrNoEstimate
	}
	linalg.Inverse(v, m.a, p)
	copy(m.noise, v)
	linalg.Axpy(-1, m.w, m.noise)

	// The slopes agree if T = V + V K (S - W) K V, with S taken about the anchor's mean.
	// The mean's information is Q0, so its Newton step is V K times the gap, and T is taken about that.
	gap, step := slices.Clone(e.Expected.Mean), make([]float64, p)
	linalg.Axpy(-1, e.Mean, gap)
	linalg.Axpy(-1, m.w, excess)
	linalg.MulT(m.c, v, k, p, p, p)
	for i := range p {
		linalg.Axpy(gap[i], gap, excess[i*p:])
		step[i] = linalg.Dot(gap, m.c[i*p:])
	}
	m.sandwich(m.target, m.c, excess)
	linalg.Axpy(1, v, m.target)
	linalg.Axpy(1, step, m.mean)
	linalg.MulT(m.a, m.q0, m.w, p, p, p)
	for i, count := range f.data.Counts {
		linalg.Axpy(-step[i], step, m.target[i*p:])
		m.meanGain += n * step[i] * linalg.Dot(step, m.q0[i*p:])
		m.anchored[i] = linalg.Dot(m.a[i*p:][:p], m.q0[i*p:])
		m.weight[i] = (n/float64(count) - 1) / (m.q0[i*p+i] * m.q0[i*p+i])
	}

	cheap := &Fitter{data: f.data, tick: f.tick, w: f.w, standIn: m}
	start := &Estimate{Mean: m.mean, K: e.K, LogDet: e.LogDet, Variance: e.Variance}
	return cheap, start, cheap.Expect(start)
}

// Adopt returns a stand-in's estimate with the sample's own E-step.
func (f *Fitter) Adopt(e *Estimate) (*Estimate, error) {
	own := *e
	return &own, f.Expect(&own)
}

// sandwich sets dst to X M X' for a symmetric M. It overwrites a.
func (m *standIn) sandwich(dst, x, middle []float64) {
	linalg.MulT(m.a, x, middle, m.p, m.p, m.p)
	linalg.MulTLower(dst, m.a, x, m.p, m.p)
	linalg.MirrorLower(dst, m.p)
}

func (m *standIn) invert(k graph.Sparse) bool {
	if k.Dense(m.a); !linalg.Cholesky(m.a, m.p) {
		return false
	}
	linalg.Inverse(m.w, m.a, m.p)
	return true
}

// fill is the E-step. It returns the deviance over n.
func (m *standIn) fill(k graph.Sparse) (float64, bool) {
	p := m.p
	m.spreadKnown = false
	if !m.invert(k) {
		return 0, false
	}
	copy(m.a, m.w)
	linalg.Axpy(1, m.noise, m.a)
	copy(m.c, m.target)
	linalg.Axpy(-1, m.a, m.c)
	if !linalg.Cholesky(m.a, p) {
		return 0, false
	}
	linalg.Inverse(m.b, m.a, p)
	deviance := linalg.LogDet(m.a, p) + linalg.Dot(m.b, m.target)

	// The slope in W is -V^-1 (T - V) V^-1 + Q0 D Q0, with D diagonal, and S is W less W times that times W.
	linalg.MulT(m.a, m.w, m.b, p, p, p)
	linalg.MulT(m.b, m.a, m.c, p, p, p)
	linalg.MulT(m.c, m.w, m.q0, p, p, p)
	d := make([]float64, p)
	linalg.Axpy(-1, m.anchored, d)
	for i := range p {
		linalg.AddProducts(1, m.c[i*p:][:p], m.q0[i*p:], d)
	}
	for j, weight := range m.weight {
		deviance += weight * d[j] * d[j] / 2
		d[j] *= weight
	}
	for i := range p {
		left, right := m.left[2*i*p:][:2*p], m.right[2*i*p:][:2*p]
		copy(left, m.b[i*p:][:p])
		copy(right, m.a[i*p:][:p])
		copy(right[p:], m.c[i*p:])
		clear(left[p:])
		linalg.AddProducts(-1, right[p:], d, left[p:])
	}
	return deviance, !math.IsNaN(deviance)
}

func (m *standIn) covariance(i, j int) float64 {
	return m.w[i*m.p+j] + linalg.Dot(m.left[2*i*m.p:][:2*m.p], m.right[2*j*m.p:])
}

func (m *standIn) covarianceAll(dst []float64) {
	linalg.MulTLower(dst, m.left, m.right, m.p, 2*m.p)
	linalg.MirrorLower(dst, m.p)
	linalg.Axpy(1, m.w, dst)
}

// spread is n (W - A W), the covariance that the noise hides.
func (m *standIn) spread(n float64) []float64 {
	if !m.spreadKnown {
		linalg.MulTLower(m.b, m.a, m.w, m.p, m.p)
		linalg.MirrorLower(m.b, m.p)
		linalg.Axpy(-1, m.w, m.b)
		linalg.Scale(-n, m.b)
		m.spreadKnown = true
	}
	return m.b
}

// Stiffness returns B and w for the information 2 n sum over j of w[j] B[a,j] B[b,j] B[c,j] B[d,j] between the
// entries (a,b) and (c,d) of K, which comes from variances being seen more often than pairs. Only a stand-in has them.
func (f *Fitter) Stiffness() (b, w []float64) {
	if f.standIn == nil {
		return nil, nil
	}
	return f.standIn.c, f.standIn.weight
}
