package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/chain"
	"gems/glm/internal/design"
	"gems/glm/internal/forest"
	"gems/glm/internal/outcome"
	"gems/glm/internal/pooled"
)

// pooling is a fit to completed tables, in progress.
type pooling struct {
	*study
	problem *pooled.Problem
	// origins and units say how the design measures each predictor.
	origins, units []float64
	trace          []engine.Step
	converged      bool
}

// fitByPooling completes the table several times, and selects and estimates on all the completions together.
func (s *study) fitByPooling(ctx context.Context) (*Regression, error) {
	p := newPooling(s)
	null, err := p.problem.Maximise(ctx, nil, nil, outcome.Settings{Tolerance: loopTolerance})
	if err != nil {
		return nil, err
	}
	// Until the search begins, the only criterion to report is that of the model with no predictors.
	shown := p.criterion(null, p.onOwnScale(null.LogLikelihood))
	if math.IsInf(shown, 0) {
		return nil, s.noLikelihood()
	}
	data := s.data()
	f, err := forest.Learn(ctx, data, func(done int) { s.options.Report("pairs", done, shown) })
	if err != nil {
		return nil, err
	}
	if d := p.problem.Design; d.Tables > 1 {
		if err := chain.Complete(ctx, d, p.known(), *s.options.Seed, func(done int) { s.options.Report("draws", done, shown) }); err != nil {
			return nil, err
		}
	}
	fit, err := p.search(ctx, null)
	if err != nil {
		return nil, err
	}
	if fit, err = p.settle(ctx, fit); err != nil {
		return nil, err
	}
	if math.IsInf(fit.Deviance, 0) {
		return nil, s.noLikelihood()
	}
	return p.report(ctx, fit, f, data)
}

func newPooling(s *study) *pooling {
	p, d, holes := &pooling{study: s}, &design.Design{Rows: len(s.response.y), Tables: 1}, 0
	for _, c := range s.predictors {
		predictor, origin, unit := design.NewPredictor(len(c.Levels), c.raw)
		d.Predictors, p.origins, p.units = append(d.Predictors, predictor), append(p.origins, origin), append(p.units, unit)
		holes += len(predictor.Holes)
	}
	if holes > 0 {
		d.Tables = countTables(s.options.Draws, d.Rows*s.columns(), holes)
	}
	family := s.options.Family
	p.problem = &pooled.Problem{
		Family: outcome.New(family, len(s.response.outcomes)), Dispersed: family == "gaussian" || family == "negbin", Linear: family == "gaussian",
		Design: d, Y: s.response.y, Offset: s.offset, Cluster: s.cluster, Clusters: s.clusters, OnWork: s.pulse.Beat,
	}
	return p
}

// countTables turns option draws into a number of completed tables, which falls slowly with their cells.
func countTables(draws, cells, holes int) int {
	const smallTable, mostDrawn, fewest = 12_000, 50_000_000, 5
	share := min(max(0.4*math.Cbrt(smallTable/float64(cells)), 0.1), 0.4)
	return max(min(int(share*float64(draws)+0.5), mostDrawn/holes), fewest)
}

// known is what the chained equations are told of each row.
func (p *pooling) known() chain.Known {
	const mostOrderedClasses = 10
	family, y, classes := p.options.Family, p.response.y, len(p.response.outcomes)
	if family == "binomial" || family == "multinomial" {
		y = byFrequency(y, p.response.outcomes)
	}
	known := chain.Known{Responses: responseColumns(family, classes, y, p.offset), Linear: p.problem.Linear, Clusters: p.cluster}
	if isCount(family) {
		known.Counts, known.Offset = y, p.offset
	}
	for i := 0; i < len(y) && classes > 0 && (family != "ordinal" || classes <= mostOrderedClasses); i++ {
		known.Classes = append(known.Classes, int(y[i]))
	}
	return known
}

// search returns the fit of the predictors that the criterion favours, or of all of them.
func (p *pooling) search(ctx context.Context, null *pooled.Fit) (*pooled.Fit, error) {
	prices := p.prices()
	if p.cluster != nil {
		// The clusters estimate a score's variance on about a quarter as many degrees of freedom.
		// So a price rises from a quantile of χ² to that of F, and noise passes it as seldom as with one row each.
		rise := 1 + (prices.Parameter+prices.Predictor+1)/(float64(p.clusters)/2)
		prices.Parameter, prices.Predictor = rise*prices.Parameter, rise*prices.Predictor
	}
	search := &pooled.Search{Problem: p.problem, Prices: prices, Keep: p.keep, MostColumns: p.mostColumns(p.problem.Family.Width())}
	start, err := search.Start(ctx)
	if err != nil {
		return nil, err
	}
	if math.IsInf(start.Value, 0) {
		return nil, p.noLikelihood()
	}
	limits := p.options.Options
	limits.OnProgress = func(at engine.Progress) {
		p.options.Report("search", at.Iteration, at.Criterion+p.criterion(null, p.onOwnScale(0))-prices.Parameter*float64(p.problem.Rank(null)))
	}
	out, err := engine.Run(ctx, search, start, limits)
	p.trace, p.converged, p.warnings = out.Trace, out.Converged, append(p.warnings, out.Warnings...)
	return out.Best.Fit, err
}

// settle gives the selection its final estimates. Shrinking may add weaker predictors to it.
func (p *pooling) settle(ctx context.Context, fit *pooled.Fit) (*pooled.Fit, error) {
	if !p.options.Shrink {
		return p.problem.Settle(ctx, fit, nil)
	}
	var keep, candidates []int
	for v, c := range p.predictors {
		if slices.Contains(p.options.Keep, c.Name) {
			keep = append(keep, v)
		}
		if *p.options.Select {
			candidates = append(candidates, v)
		}
	}
	return p.problem.Shrink(ctx, fit, keep, candidates, p.mostColumns(p.problem.Family.Width()))
}

// onOwnScale undoes the response's standardisation in a log-likelihood.
func (p *pooling) onOwnScale(logLikelihood float64) float64 {
	return logLikelihood - float64(len(p.response.y))*math.Log(p.response.scale)
}

// criterion is the one reported, for a fit with that log-likelihood.
func (p *pooling) criterion(fit *pooled.Fit, logLikelihood float64) float64 {
	prices, parameters := p.prices(), p.problem.Rank(fit)
	if p.problem.Dispersed {
		parameters++
	}
	return -2*logLikelihood + prices.Parameter*float64(parameters) + prices.Predictor*float64(len(fit.Set))
}

func (p *pooling) report(ctx context.Context, fit *pooled.Fit, f *forest.Forest, data *forest.Data) (*Regression, error) {
	problem, last := p.problem, len(p.trace)-1
	e := &estimate{
		set: fit.Set, theta: fit.Theta, width: problem.Family.Width(), origins: p.origins, units: p.units,
		aliased: fit.Aliased, infinite: fit.Infinite, freedom: math.Inf(1), tables: problem.Tables(fit),
	}
	exact := problem.Linear && fit.Bounded
	if !exact {
		e.within, e.between = problem.Variance(fit)
	}
	if p.cluster != nil {
		e.freedom = float64(p.clusters - 1)
	}
	dispersion, extras := 1.0, fit.Theta[len(fit.Theta)-problem.Family.Extras():]
	if problem.Linear {
		dispersion = p.asLeastSquares(e, math.Exp(extras[0]), problem.Rank(fit))
	}
	if !fit.Converged && p.converged {
		p.converged = false
		p.warnUnsettled(fit.Set)
	}
	p.warnOfDoubts(e, exact)
	if p.options.Family == "poisson" {
		residuals, curvature := problem.Residuals(fit)
		p.warnOfOverdispersion(residuals, curvature, problem.Rank(fit))
	}

	out := p.result(e, f)
	out.FormatVersion, out.Converged, out.Dispersion, out.Moments = engine.NewestFormat, p.converged, dispersion, p.describeMoments(fit.Set)
	if p.options.Family == "negbin" {
		out.Theta = new(math.Exp(extras[0]))
	}
	out.LogLikelihood = p.onOwnScale(fit.LogLikelihood)
	if e.tables > 1 {
		out.Imputations = e.tables
		if err := p.observe(ctx, out, fit.Set, data, problem.Rank(fit)); err != nil {
			return nil, err
		}
	}
	out.Criterion = engine.Criterion{Name: p.options.Criterion, Value: p.criterion(fit, out.LogLikelihood)}
	if math.IsNaN(out.Criterion.Value) || math.IsInf(out.Criterion.Value, 0) {
		return nil, p.noLikelihood()
	}
	out.Trace = endingAt(slices.Clone(p.trace), out.Criterion.Value, out.Criterion.Value-p.trace[last].Criterion)
	out.Trace[last].Size = len(fit.Set) // which shrinking may have raised
	p.options.Report("errors", last, out.Criterion.Value)
	return out, ctx.Err()
}
