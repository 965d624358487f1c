package gaussian

import (
	"cmp"
	"math"
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// Expect does the E-step. The observed deviance comes with it, because
// ln det W[o,o] = ln det K[m,m] - ln det K, and a row's quadratic form equals that of
// the filled row, which is its expected one less the number of its holes.
func (f *Fitter) Expect(e *Estimate) error {
	if err := f.tick(f.data.P + f.data.Holes*f.data.P); err != nil {
		return err
	}
	f.filledBy = nil
	if f.standIn != nil {
		deviance, ok := f.standIn.fill(e.K)
		if !ok {
			return ErrNoEstimate
		}
		f.filledBy, e.Expected = e, &Moments{f.standIn.mean, f.filledCovarianceOn(e.K.Graph, f.standIn.mean), float64(f.data.N) * deviance}
		return nil
	}
	holesLogDet, ok := f.holes.fill(e.Mean, e.K)
	if !ok {
		return cmp.Or(f.holes.stopped, ErrNoEstimate)
	}
	f.filledBy = e
	n, mean := float64(f.data.N), f.data.means(f.ones)
	s := f.filledCovarianceOn(e.K.Graph, mean)
	gap := slices.Clone(mean)
	linalg.Axpy(-1, e.Mean, gap)
	deviance := n*(e.K.TraceWith(s)+e.K.Quadratic(gap)-e.LogDet) + holesLogDet - float64(f.data.Holes)
	if math.IsNaN(deviance) || math.IsInf(deviance, 0) {
		return ErrNoEstimate
	}
	e.Expected = &Moments{mean, s, deviance}
	return nil
}

// FilledCovariance is an entry of the expected covariance, from the E-step that the fitter holds.
func (f *Fitter) FilledCovariance(i, j int, mean []float64) float64 {
	if f.standIn != nil {
		return f.standIn.covariance(i, j)
	}
	return (f.data.cross(i, j)+f.holes.spread[i*f.data.P+j])/float64(f.data.N) - mean[i]*mean[j]
}

func (f *Fitter) filledCovarianceOn(g *graph.Graph, mean []float64) graph.Sparse {
	s := graph.NewSparse(g)
	for i := range mean {
		s.Diag[i] = f.FilledCovariance(i, i, mean)
		for a := g.Start[i]; a < g.Start[i+1] && g.To[a] < i; a++ {
			s.Off[a] = f.FilledCovariance(i, g.To[a], mean)
			s.Off[g.Reverse[a]] = s.Off[a]
		}
	}
	return s
}

// covarianceOn returns the entries on g of the expected covariance at e.
func (f *Fitter) covarianceOn(e *Estimate, g *graph.Graph) graph.Sparse {
	switch {
	case g.Equal(e.K.Graph):
		return e.Expected.S
	case f.holdsCovariance(e):
		return graph.Restrict(f.s, g)
	}
	f.Hold(e)
	return f.filledCovarianceOn(g, e.Expected.Mean)
}

// Hold makes the fitter hold the E-step at e, which has had one before.
func (f *Fitter) Hold(e *Estimate) {
	switch {
	case f.filledBy == e:
	case f.standIn != nil:
		f.standIn.fill(e.K)
	default:
		f.holes.fill(e.Mean, e.K)
	}
	f.filledBy = e
}

func (f *Fitter) holdsCovariance(e *Estimate) bool {
	return f.sOf == e || f.sOf != nil && f.data.Holes == 0
}

// Covariance returns the dense expected covariance at e. The next call overwrites it.
func (f *Fitter) Covariance(e *Estimate) []float64 {
	if f.holdsCovariance(e) {
		return f.s
	}
	f.Hold(e)
	f.s, f.sOf = linalg.Resize(f.s, f.data.P*f.data.P), e
	if f.standIn != nil {
		f.standIn.covarianceAll(f.s)
		return f.s
	}
	f.data.crossAll(f.s)
	mean := e.Expected.Mean
	for i, mi := range mean {
		row := f.s[i*f.data.P:][:f.data.P]
		linalg.Axpy(1, f.holes.spread[i*f.data.P:][:f.data.P], row)
		linalg.Scale(1/float64(f.data.N), row)
		linalg.Axpy(-mi, mean, row)
	}
	return f.s
}

// maximise is the M-step for moments near those expected at from, to within slack of the best deviance.
func (f *Fitter) maximise(from *Estimate, mean []float64, s graph.Sparse, slack float64) (*Estimate, error) {
	f.w.dense = func() []float64 { return f.Covariance(from) }
	k, logDet, err := f.w.fit(s, slack/float64(f.data.N))
	if err != nil {
		return nil, err
	}
	return &Estimate{Mean: mean, K: k, LogDet: logDet, Variance: s.Diag}, nil
}

// Maximise is the M-step under g for the moments expected at from, to within slack of the best deviance.
// It also returns the expected deviance, less a constant.
func (f *Fitter) Maximise(from *Estimate, g *graph.Graph, slack float64) (*Estimate, float64, error) {
	s := f.covarianceOn(from, g)
	e, err := f.maximise(from, from.Expected.Mean, s, slack)
	if err != nil {
		return nil, 0, err
	}
	return e, f.ExpectedDeviance(e, s), nil
}

// ExpectedDeviance is that of complete data with the mean of e and the covariance s, less a constant.
func (f *Fitter) ExpectedDeviance(e *Estimate, s graph.Sparse) float64 {
	return float64(f.data.N) * (e.K.TraceWith(s) - e.LogDet)
}

// Step is an M-step under g and the E-step after it.
func (f *Fitter) Step(from *Estimate, g *graph.Graph, slack float64) (*Estimate, error) {
	next, _, err := f.Maximise(from, g, slack)
	if err != nil {
		return nil, err
	}
	return next, f.Expect(next)
}

// CandidateSlack is how closely a graph is fitted while the search goes on: well within an edge's price.
func CandidateSlack(g *graph.Graph) float64 { return 0.05 + 1e-3*float64(g.Size()) }
