package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/glm/internal/stepwise"
)

// Newton's tolerances on the log-likelihood, within the loop and for the estimates reported.
const (
	loopTolerance  = 1e-6
	finalTolerance = 1e-16
)

// Fit selects and estimates a regression of one column on the others. Rows without a response are
// left out; holes in the predictors are integrated over. Bad input gives an [engine.Error], and
// cancelling ctx gives the context's error.
func Fit(ctx context.Context, t engine.Table, options Options) (*Regression, error) {
	s, err := prepare(t, options)
	if err != nil {
		return nil, err
	}
	r := &run{study: s, converged: true}
	if s.options.Method == methodImputation {
		err = r.byImputation(ctx)
	} else {
		err = r.byGEMS(ctx)
	}
	if err == nil {
		err = r.settle(ctx)
	}
	if err != nil {
		return nil, err
	}
	fit, err := r.report(ctx)
	if err == nil {
		fit.audit(ctx, t)
	}
	return fit, err
}

// run is a fit in progress.
type run struct {
	*study
	model *model
	state *state
	tally *forest.Tally
	// trace holds the joint criterion.
	trace     []engine.Step
	converged bool
	// iteration is that of the latest report of progress.
	iteration int
	// unstable marks the coefficients that separation has made unreliable, and
	// held says that some had no finite estimate.
	unstable []bool
	held     bool
}

// setUp makes the model on data.
func (r *run) setUp(data *forest.Data) {
	o, n := r.options, data.Rows
	problem := likelihood.NewProblem(family.Named(o.Family), r.response.y, data, o.Draws, *o.Seed)
	// The extended BIC counts sets of predictors, so a factor pays that part once.
	perParameter := o.Price(n, 1)
	r.model = &model{
		problem: problem, keep: r.keep, mostColumns: min(n-2, mostCoefficients),
		prices:   stepwise.Prices{Parameter: perParameter, Predictor: o.Price(n, float64(len(data.Levels))) - perParameter},
		settings: likelihood.Settings{Tolerance: loopTolerance, Guarded: true},
	}
	// Near n columns, chosen from more, any response is fitted perfectly.
	if problem.Start[len(data.Levels)] > n-2 {
		r.model.mostColumns = min(max(n/2, 2), mostCoefficients)
	}
	r.model.onMove = func(fit *likelihood.Fit) { o.Report("search", r.iteration, r.criterion(fit)) }
}

// begin fits the predictors that must stay, under forest f.
func (r *run) begin(ctx context.Context, f *forest.Forest) (err error) {
	problem := r.model.problem
	if r.state, err = r.model.under(ctx, f, problem.Resized(problem.Null(), r.keep)); err != nil {
		return err
	}
	if value := r.model.value(r.state); math.IsNaN(value) || math.IsInf(value, 0) {
		return engine.Errorf(engine.CodeNoFit, "The model has no finite likelihood. Look for extreme values in the response %q.", r.options.Response)
	}
	r.state.relearn, r.state.searchedAt = true, math.Inf(1)
	return nil
}

// logLikelihood is that of a fit on the response's own scale.
func (r *run) logLikelihood(fit *likelihood.Fit) float64 {
	return fit.LogLikelihood - float64(len(r.response.y))*math.Log(r.response.scale)
}

// criterion is the one reported: that of the response given the observed predictors.
func (r *run) criterion(fit *likelihood.Fit) float64 {
	value := -2*r.logLikelihood(fit) + r.model.prices.Of(fit)
	if r.model.problem.Family.Dispersed() {
		value += r.model.prices.Parameter
	}
	return value
}

func (r *run) byGEMS(ctx context.Context) error {
	data := r.data()
	r.setUp(data)
	// Until there is a forest, the only criterion to report is that of the model with no predictors.
	null, err := r.model.problem.Maximise(ctx, likelihood.Belief{}, r.model.problem.Null(), r.model.settings)
	if err != nil {
		return err
	}
	f, err := forest.Learn(ctx, data, func(done int) { r.options.Report("pairs", done, r.criterion(null)) })
	if err != nil {
		return err
	}
	if err := r.begin(ctx, f); err != nil {
		return err
	}
	// A rough convergence of the forest first spares the search from being repeated.
	if *r.options.Select {
		if _, err := r.iterate(ctx, "forest", engine.Options{MaxIterations: 5, Tolerance: 2}); err != nil {
			return err
		}
	}
	r.model.searching = *r.options.Select
	return r.converge(ctx)
}

// done counts the iterations in the trace.
func (r *run) done() int { return max(len(r.trace)-1, 0) }

// iterate runs the loop from the present state, and leaves the run at its end.
func (r *run) iterate(ctx context.Context, phase string, limits engine.Options) (engine.Outcome[*state, *forest.Tally], error) {
	limits.OnProgress = func(p engine.Progress) {
		r.iteration = r.done() + p.Iteration
		r.options.Report(phase, r.iteration, r.criterion(r.model.latest.fit))
	}
	out, err := engine.Run(ctx, r.model, r.state, limits)
	r.state, r.tally = out.Best, out.Expected
	return out, err
}

// converge iterates within what is left of the user's limits, and extends the trace.
func (r *run) converge(ctx context.Context) error {
	limits, done := r.options.Options, r.done()
	limits.MaxIterations -= done
	out, err := r.iterate(ctx, "search", limits)
	if err != nil {
		return err
	}
	r.trace = r.trace[:done]
	for _, step := range out.Trace {
		step.Iteration += done
		r.trace = append(r.trace, step)
	}
	r.converged, r.warnings = out.Converged, append(r.warnings, out.Warnings...)
	return nil
}

// settle finishes the coefficients. They are the maximum likelihood estimates if those are
// finite, and otherwise the guarded ones that the search used.
func (r *run) settle(ctx context.Context) error {
	m := r.model
	refit := func(guarded bool) (*likelihood.Fit, error) {
		return m.problem.Maximise(ctx, r.state.Belief, r.state.fit.Coefficients, likelihood.Settings{Tolerance: finalTolerance, Guarded: guarded})
	}
	fit, err := refit(false)
	if err != nil {
		return err
	}
	r.unstable, r.held = m.problem.Separation(fit)
	guardMattered := r.state.fit.Deviance > -2*r.state.fit.LogLikelihood
	if r.held {
		fit, err = refit(true)
	} else if guardMattered && r.options.Method == methodGEMS && r.done() < r.options.MaxIterations {
		r.state.fit, m.searching, m.settings.Guarded = fit, false, false
		if err = r.converge(ctx); err == nil {
			fit, err = refit(false)
		}
	}
	if err != nil {
		return err
	}
	if r.state.fit = fit; !fit.Converged && r.converged {
		r.converged = false
		r.warn("iteration_limit", r.names(fit.Set), "The coefficients had not settled when Newton's method stopped. Look for extreme values, or use fewer predictors.")
	}
	return nil
}

// finalTrace shifts the joint criterion by the last forest's share, so that it ends at the criterion reported.
func (r *run) finalTrace() []engine.Step {
	fit, trace := r.state.fit, slices.Clone(r.trace)
	shift := r.criterion(fit) + fit.Deviance + 2*fit.LogLikelihood - r.model.value(r.state)
	last := len(trace) - 1
	trace[last].Criterion = r.criterion(fit)
	for k := last - 1; k >= 0; k-- {
		trace[k].Criterion = max(trace[k].Criterion+shift, trace[k+1].Criterion) // against rounding
	}
	return trace
}
