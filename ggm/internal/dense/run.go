package dense

import (
	"context"
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/pulse"
	"gems/internal/screen"
)

// Task is a network to fit.
type Task struct {
	// Options are resolved, tolerance included.
	engine.Options
	Sample *latent.Sample
	// Observed has each column's rows.
	Observed []screen.Mask
	Rules    graph.Constraints
	// Given says that the edges to keep are the only ones.
	Given, Shrink bool
	// Constant joins the deviance, for the units of the data.
	Constant float64
}

// Outcome is where a fit ended, in the units of the sample.
type Outcome struct {
	Mean, Variance []float64
	K              graph.Sparse
	// Deviance includes the task's constant.
	Deviance  float64
	Trace     []engine.Step
	Converged bool
	Warnings  []engine.Warning
}

// Run fits a network. It fails with [latent.ErrSingular] if the edges asked for have no estimate.
func Run(ctx context.Context, t *Task) (Outcome, error) {
	p := t.Sample.P
	f := &fitter{Task: t, evidence: newEvidence(t), price: t.Price(t.Sample.N, float64(p)*float64(p)), doubt: leastDoubt, barrier: slightBarrier}
	beat, loop := pulse.New(ctx, t.OnProgress), t.Options
	f.tick, loop.OnProgress = beat.Tick, beat.Report
	start, m, err := f.begin(&beat.Last)
	if err != nil {
		return Outcome{}, err
	}
	ran, err := engine.Run(ctx, m, start, loop)
	if err != nil {
		return Outcome{}, err
	}
	e := ran.Best
	out := Outcome{
		Mean: e.mean, Variance: make([]float64, p), K: e.k, Deviance: e.moments.Deviance + t.Constant,
		Trace: ran.Trace, Converged: ran.Converged, Warnings: ran.Warnings,
	}
	for j := range p {
		out.Variance[j] = e.covariance[j*p+j]
	}
	if out.Converged && m.lastMove > f.unsettled(e) {
		out.Converged, out.Warnings = false, []engine.Warning{engine.Warningf("iteration_limit", nil,
			"The estimate was still moving when the likelihood stopped rising, so the network is not to be trusted. "+
				"Leave out columns with very few observed values, or columns that others determine. If many nearly do, use option shrink.")}
	}
	return out, nil
}

// unsettled is a last move too large for convergence: a fifth of a standard error in every parameter, squared.
func (f *fitter) unsettled(e *estimate) float64 {
	return 4 * (f.Tolerance + float64(f.Sample.P+e.k.Size())/100)
}

// begin settles what the loop holds fixed, the cuts and the penalties, and returns the loop's start.
func (f *fitter) begin(progress *engine.Progress) (e *estimate, m *model, err error) {
	p := f.Sample.P
	e = &estimate{mean: make([]float64, p), point: &point{k: graph.NewSparse(f.Rules.Keep), covariance: make([]float64, p*p)}}
	e.k.Diag, e.penalty = slices.Repeat([]float64{1}, p), make([]float64, len(e.k.Off))
	for j := range p {
		e.covariance[j*p+j] = 1
	}
	independent := f.Sample.IndependentDeviance()
	f.ceiling, *progress = independent+float64(p*f.Sample.N), engine.Progress{Phase: "start", Criterion: independent + f.Constant}
	if err := f.expect(e, f.Tolerance); err != nil {
		return nil, nil, err
	}
	m = &model{step: f.polish, fitter: f}
	if f.Given && !f.Shrink {
		e, err = f.settle(e, f.keepGraph, f.Tolerance, progress)
		return e, m, err
	}
	f.barrier = shrinkingBarrier
	if f.Shrink {
		e, err = f.settle(e, newShrinker(f).change, f.Tolerance, progress)
		return e, m, err
	}
	if e, err = f.settle(e, newShrinker(f).change, f.price, progress); err != nil {
		return nil, nil, err
	}
	c := &selector{fitter: f, budget: p * p, refuted: map[graph.Pair]bool{}}
	f.barrier, m.step = slightBarrier, c.step
	if e, err = f.round(e, c.unshrink); err != nil {
		return nil, nil, err
	}
	e, err = f.round(e, f.keepGraph)
	return e, m, err
}

// settle makes rounds until one moves less than the tolerance. An early one also moves the cuts.
func (f *fitter) settle(e *estimate, improve change, tolerance float64, progress *engine.Progress) (_ *estimate, err error) {
	const reweighing, mostRounds = 2, 40
	for round := 1; round <= mostRounds; round++ {
		*progress = engine.Progress{Phase: "start", Criterion: f.criterion(e)}
		if e, err = f.round(e, improve); err != nil {
			return nil, err
		}
		if round > reweighing && e.moved < tolerance {
			break
		}
		if round == reweighing && f.Sample.Reweigh(e.mean, e.covariance) {
			if err := f.expect(e, e.moved*driftShare+f.Tolerance); err != nil {
				return nil, err
			}
		}
	}
	return e, nil
}

func (f *fitter) keepGraph(s *standIn, from *estimate) (*point, error) {
	return s.refit(from.point, f.Tolerance, f.tick)
}

// polish keeps the graph. A long step that raises the criterion would end the loop, so it is made again with more doubt.
func (f *fitter) polish(current *estimate) (next *estimate, _ bool, err error) {
	for doubt := f.doubt; ; f.doubt = doubt {
		if next, err = f.round(current, f.keepGraph); err != nil || doubt == 1 || !f.stumbled(current, next) {
			return next, false, err
		}
		doubt = min(3*doubt, 1)
	}
}

func (f *fitter) stumbled(from, to *estimate) bool {
	return f.criterion(to) > f.criterion(from) && to.moved > f.unsettled(to)
}

// model hands the rounds to the GEMS loop.
type model struct {
	*fitter
	step     func(current *estimate) (next *estimate, moved bool, err error)
	lastMove float64
}

// Expect is the E-step, which the round that made the estimate has done.
func (*model) Expect(_ context.Context, e *estimate) (*latent.Moments, error) { return e.moments, nil }

// Select is the MS-step.
func (m *model) Select(_ context.Context, current *estimate, _ *latent.Moments) (*estimate, bool, error) {
	next, moved, err := m.step(current)
	if err == nil {
		m.lastMove = next.moved
	}
	return next, moved, err
}

// Criterion is the observed criterion.
func (m *model) Criterion(e *estimate, _ *latent.Moments) (float64, int) {
	return m.criterion(e), e.k.Size()
}
