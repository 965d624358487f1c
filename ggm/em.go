package ggm

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// expect does the E-step. The observed deviance comes with it, because
// ln det W[o,o] = ln det K[m,m] - ln det K, and a row's quadratic form equals that of
// the filled row, which is its expected one less the number of its holes.
func (f *fitter) expect(e *estimate) error {
	if err := f.tick(); err != nil {
		return err
	}
	f.filledBy = nil
	holesLogDet, ok := f.fill(e.mean, e.k)
	if !ok {
		return errNoEstimate
	}
	f.filledBy = e
	n, mean := float64(f.n), f.means(f.ones)
	s := f.filledCovarianceOn(e.k.graph, mean)
	gap := slices.Clone(mean)
	linalg.Axpy(-1, e.mean, gap)
	deviance := n*(e.k.traceWith(s)+e.k.quadratic(gap)-e.logDet) + holesLogDet - float64(f.holes)
	if math.IsNaN(deviance) || math.IsInf(deviance, 0) {
		return errNoEstimate
	}
	e.expected = &moments{mean, s, deviance}
	return nil
}

// filledCovariance is an entry of the expected covariance, from the E-step that the conditioner holds.
func (f *fitter) filledCovariance(i, j int, mean []float64) float64 {
	return (f.cross(i, j)+f.spread[i*f.p+j])/float64(f.n) - mean[i]*mean[j]
}

func (f *fitter) filledCovarianceOn(g *graph, mean []float64) sparse {
	s := newSparse(g)
	for i := range mean {
		s.diag[i] = f.filledCovariance(i, i, mean)
		for a := g.start[i]; a < g.start[i+1] && g.to[a] < i; a++ {
			s.off[a] = f.filledCovariance(i, g.to[a], mean)
			s.off[g.reverse[a]] = s.off[a]
		}
	}
	return s
}

// covarianceOn returns the entries on g of the expected covariance at e.
func (f *fitter) covarianceOn(e *estimate, g *graph) sparse {
	switch {
	case g.equal(e.k.graph):
		return e.expected.s
	case f.holdsCovariance(e):
		return restrict(f.s, g)
	}
	f.refill(e)
	return f.filledCovarianceOn(g, e.expected.mean)
}

// refill makes the conditioner hold the E-step at e, which has had one before.
func (f *fitter) refill(e *estimate) {
	if f.filledBy != e {
		f.fill(e.mean, e.k)
		f.filledBy = e
	}
}

func (f *fitter) holdsCovariance(e *estimate) bool { return f.sOf == e || f.sOf != nil && f.holes == 0 }

// covariance returns the dense expected covariance at e. The next call overwrites it.
func (f *fitter) covariance(e *estimate) []float64 {
	if f.holdsCovariance(e) {
		return f.s
	}
	f.refill(e)
	f.s, f.sOf = linalg.Resize(f.s, f.p*f.p), e
	f.crossAll(f.s)
	mean := e.expected.mean
	for i, mi := range mean {
		row := f.s[i*f.p:][:f.p]
		linalg.Axpy(1, f.spread[i*f.p:][:f.p], row)
		linalg.Scale(1/float64(f.n), row)
		linalg.Axpy(-mi, mean, row)
	}
	return f.s
}

// maximise is the M-step for moments near those expected at from, to within slack of the best deviance.
func (f *fitter) maximise(from *estimate, mean []float64, s sparse, slack float64) (*estimate, error) {
	f.w.dense = func() []float64 { return f.covariance(from) }
	k, logDet, err := f.w.fit(s, slack/float64(f.n))
	if err != nil {
		return nil, err
	}
	return &estimate{mean: mean, k: k, logDet: logDet, variance: s.diag}, nil
}

// step is an M-step under g and the E-step after it.
func (f *fitter) step(from *estimate, g *graph, slack float64) (*estimate, error) {
	next, err := f.maximise(from, from.expected.mean, f.covarianceOn(from, g), slack)
	if err != nil {
		return nil, err
	}
	return next, f.expect(next)
}

// expectedCriterion is Q less a constant, for an estimate whose mean is the expected one.
func (f *fitter) expectedCriterion(e *estimate, s sparse) float64 {
	return float64(f.n)*(e.k.traceWith(s)-e.logDet) + f.price*float64(e.k.size())
}

// candidateSlack is how closely a graph is fitted while the search goes on: well within an edge's price.
func candidateSlack(g *graph) float64 { return 0.05 + 1e-3*float64(g.size()) }

// lowestExpected is the M-step under g for the moments expected at from, with its Q.
func (f *fitter) lowestExpected(from *estimate, g *graph, slack float64) (*estimate, float64, error) {
	s := f.covarianceOn(from, g)
	e, err := f.maximise(from, from.expected.mean, s, slack)
	if err != nil {
		return nil, 0, err
	}
	return e, f.expectedCriterion(e, s), nil
}
