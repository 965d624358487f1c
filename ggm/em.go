package ggm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/linalg"
)

// estimate is the paper's psi: a graph with a mean and a precision matrix, in standard units.
type estimate struct {
	mean     []float64
	k        sparse
	logDet   float64
	variance []float64 // the diagonal of K^-1
	expected *moments  // the E-step at this estimate, once done
}

// moments are the expected mean and covariance of the complete data, the latter on a graph.
type moments struct {
	mean []float64
	s    sparse
	// deviance is -2 log-likelihood of the observed data, less the sample's constant.
	deviance float64
}

// fitter runs E-steps and M-steps on one sample. Every dense p x p matrix lives here
// and is reused, so estimates stay small however many a search holds.
type fitter struct {
	conditioner
	constraints
	ctx     context.Context
	options engine.Options
	price   float64 // of an edge
	offset  float64 // the sample's constant
	w       completion
	ones    []float64

	filledBy *estimate // whose conditional means and spread the conditioner holds
	s        []float64 // the dense expected covariance
	sOf      *estimate

	progress engine.Progress
	polls    int
	// stalled records that EM reached its step limit.
	stalled bool
}

func newFitter(ctx context.Context, data *sample, rules constraints, options engine.Options) *fitter {
	p := data.p
	f := &fitter{
		conditioner: conditioner{sample: data, spread: make([]float64, p*p)},
		constraints: rules, ctx: ctx, options: options,
		price: options.Price(data.n, float64(p)*float64(p)), offset: data.constant(),
		ones: slices.Repeat([]float64{1}, len(data.rows)),
	}
	f.w = completion{blocks: identityBlocks(p), probe: data.probe, tick: f.tick}
	return f
}

// tick reports progress from within a long step, and notices cancellation.
func (f *fitter) tick() error {
	if large := f.p >= 1000 || f.holes >= 200_000; large && f.progress.Phase != "" {
		f.options.Report(f.progress.Phase, f.progress.Iteration, f.progress.Criterion)
	}
	return f.ctx.Err()
}

// poll notices cancellation in a loop of short steps.
func (f *fitter) poll() error {
	if f.polls++; f.polls%32 != 0 {
		return nil
	}
	return f.ctx.Err()
}

// independence is the maximum-likelihood estimate under the empty graph.
func (f *fitter) independence() *estimate {
	k := newSparse(newGraph(f.p, nil))
	for i := range k.diag {
		k.diag[i] = 1
	}
	return &estimate{mean: make([]float64, f.p), k: k, variance: k.diag}
}

// Expect is the E-step of every search.
func (f *fitter) Expect(_ context.Context, e *estimate) (*moments, error) {
	if e.expected == nil {
		if err := f.expect(e); err != nil {
			return nil, err
		}
	}
	return e.expected, nil
}

// Criterion is the observed criterion of every search.
func (f *fitter) Criterion(e *estimate, _ *moments) (float64, int) {
	return f.value(e) + f.offset, e.k.size()
}

// value is the observed criterion less a constant, for an estimate that has had its E-step.
func (f *fitter) value(e *estimate) float64 {
	return e.expected.deviance + f.price*float64(e.k.size())
}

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
func (f *fitter) candidateSlack(g *graph) float64 { return 0.05 + 1e-3*float64(g.size()) }

// lowestExpected is the M-step under g for the moments expected at from, with its Q.
func (f *fitter) lowestExpected(from *estimate, g *graph, slack float64) (*estimate, float64, error) {
	s := f.covarianceOn(from, g)
	e, err := f.maximise(from, from.expected.mean, s, slack)
	if err != nil {
		return nil, 0, err
	}
	return e, f.expectedCriterion(e, s), nil
}
