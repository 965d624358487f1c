package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
)

// Newton's tolerances on the log-likelihood, within the loop and for the estimates reported.
const (
	loopTolerance  = 1e-6
	finalTolerance = 1e-16
)

// fitUnderForest is the paper's method, or its rival.
func (s *study) fitUnderForest(ctx context.Context) (_ *Regression, err error) {
	r := &run{study: s, converged: true}
	if s.options.Method == methodImputation {
		err = r.byImputation(ctx)
	} else {
		err = r.byForest(ctx)
	}
	if err == nil {
		err = r.settle(ctx)
	}
	if err != nil {
		return nil, err
	}
	return r.report(ctx)
}

// run is a fit under a forest, in progress.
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
	// infinite marks the coefficients that have no finite estimate. It is nil if there are none.
	infinite []bool
}

// setUp makes the model on data.
func (r *run) setUp(data *forest.Data) {
	o := r.options
	problem := likelihood.NewProblem(family.Named(o.Family), r.response.y, data, o.Draws, *o.Seed)
	r.model = &model{
		problem: problem, keep: r.keep, mostColumns: r.mostColumns(1), prices: r.prices(),
		settings: likelihood.Settings{Tolerance: loopTolerance, Guarded: true},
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
		return r.noLikelihood()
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

func (r *run) byForest(ctx context.Context) error {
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
	r.infinite = m.problem.Separation(fit)
	guardMattered := r.state.fit.Deviance > -2*r.state.fit.LogLikelihood
	if r.infinite != nil {
		fit, err = refit(true)
	} else if guardMattered && r.options.Method != methodImputation && r.done() < r.options.MaxIterations {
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
		r.warnUnsettled(fit.Set)
	}
	return nil
}

// finalTrace shifts the joint criterion by the last forest's share, so that it ends at the criterion reported.
func (r *run) finalTrace() []engine.Step {
	fit := r.state.fit
	return endingAt(slices.Clone(r.trace), r.criterion(fit), r.criterion(fit)+fit.Deviance+2*fit.LogLikelihood-r.model.value(r.state))
}

// report turns the finished run into a result.
func (r *run) report(ctx context.Context) (*Regression, error) {
	fit, problem, n := r.state.fit, r.model.problem, len(r.response.y)
	r.options.Report("errors", r.done(), r.criterion(fit))
	covariance, err := problem.Covariance(ctx, r.state.Belief, fit, r.tally)
	if err != nil {
		return nil, err
	}
	e := &estimate{set: fit.Set, theta: fit.Beta, width: 1, aliased: fit.Aliased, infinite: r.infinite, within: covariance, freedom: math.Inf(1)}
	for _, p := range r.predictors {
		e.origins, e.units = append(e.origins, p.center), append(e.units, p.scale)
	}
	dispersion := 1.0
	if problem.Family.Dispersed() {
		dispersion = r.asLeastSquares(e, fit.Dispersion, fit.Rank)
	}
	exact := problem.Family.Dispersed() && fit.Dispersion < 10*likelihood.MinDispersion
	r.warnOfDoubts(e, exact)
	r.warnOfOverdispersion(fit.Residual, fit.Curvature, fit.Rank)
	if fit.Floored && !exact {
		r.warn("variance_bound", r.names(fit.Set), "Too few rows have all of the model's predictors to estimate the residual variance, so it is held at a lower bound. "+
			"The standard errors are rough. Use fewer predictors, or ones with fewer holes.")
	}
	if starved := problem.Starved(r.state.Belief, fit.Coefficients); starved > n/20 {
		r.warn("few_draws", nil, "In %s, few of the %d sampled combinations of missing levels suit the response, so the fit depends on the seed. Raise option draws.",
			counted(starved, "row"), r.options.Draws)
	}
	out := r.result(e, r.state.Forest)
	out.LogLikelihood, out.Criterion = r.logLikelihood(fit), engine.Criterion{Name: r.options.Criterion, Value: r.criterion(fit)}
	out.Trace, out.Converged, out.Dispersion = r.finalTrace(), r.converged, dispersion
	return out, nil
}
