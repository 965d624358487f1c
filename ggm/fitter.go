package ggm

import (
	"context"
	"slices"

	"gems/engine"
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

	progress   engine.Progress
	polls      int
	shortfalls []engine.Warning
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

// value is the observed criterion less a constant, for an estimate that has had its E-step.
func (f *fitter) value(e *estimate) float64 {
	return e.expected.deviance + f.price*float64(e.k.size())
}

// fallShort records why the result has not converged.
func (f *fitter) fallShort(reason string) {
	f.shortfalls = append(f.shortfalls, engine.Warningf("iteration_limit", nil, "%s", reason))
}
