// Package ggm selects a Gaussian graphical model, a network of partial
// correlations, from a table with values missing at random.
package ggm

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// Fit selects and estimates a network on the numeric columns of t. It fails with an
// [engine.Error], or with the context's error if that is cancelled.
func Fit(ctx context.Context, t engine.Table, options Options) (*Network, error) {
	if _, _, err := options.resolve(len(t)); err != nil {
		return nil, err
	}
	t, setAside, err := usableTable(t, options)
	if err != nil {
		return nil, err
	}
	options, unused, err := options.resolve(len(t))
	if err != nil {
		return nil, err
	}

	// The fit takes the columns by name, so that their order cannot tip a close decision.
	columnOf := upTo(len(t))
	slices.SortFunc(columnOf, func(a, b int) int { return cmp.Compare(t[a].Name, t[b].Name) })
	sorted := make(engine.Table, len(t))
	for i, column := range columnOf {
		sorted[i] = t[column]
	}
	if options.Transform == "rank" {
		sorted = normalScores(sorted)
	}
	centre, scale := make([]float64, len(t)), make([]float64, len(t))
	for i, c := range sorted {
		centre[i], scale[i], _ = screen.Moments(c.Values)
	}
	data := newSample(sorted, centre, scale)
	rules, unjudged, err := newConstraints(sorted, data, options)
	if err != nil {
		return nil, err
	}

	f := newFitter(ctx, data, rules, options.Options)
	outcome, err := f.run(options)
	if errors.Is(err, errNoEstimate) {
		return nil, engine.Errorf(engine.CodeNoFit, "The edges asked for have no maximum-likelihood estimate: among the columns that they join, "+
			"the rows are too few or one column is a function of others. Ask for fewer edges in graph or keep.")
	} else if err != nil {
		return nil, err
	}

	options.OnProgress, options.Required = nil, nil
	net := &Network{Options: options, Summary: engine.Summary{
		Kind: "ggm", FormatVersion: engine.FormatVersion, N: data.n,
		LogLikelihood: -(outcome.Expected.deviance + f.offset) / 2,
		Criterion:     engine.Criterion{Name: options.Criterion, Value: outcome.Trace[len(outcome.Trace)-1].Criterion},
		Trace:         outcome.Trace, Converged: outcome.Converged && !f.stalled,
	}}
	net.describe(t, columnOf, data, outcome.Best)
	if f.stalled {
		outcome.Warnings = append(outcome.Warnings, engine.Warningf("iteration_limit", nil,
			"EM did not converge, so the likelihood may have no maximum and the network is not to be trusted. "+
				"Leave out columns with very few observed values, or columns that others determine."))
	}
	net.Warnings = append([]engine.Warning{}, slices.Concat(unused, setAside, unjudged, outcome.Warnings, net.doubts())...)
	return net, nil
}

// run starts the search that the options ask for and hands it to the GEMS loop.
func (f *fitter) run(o Options) (none engine.Outcome[*estimate, *moments], err error) {
	start := f.independence()
	if err := f.expect(start); err != nil {
		return none, err
	}
	f.progress = engine.Progress{Phase: "start", Criterion: f.value(start) + f.offset}
	loop := f.options
	loop.OnProgress = func(p engine.Progress) {
		f.progress = p
		f.options.Report(p.Phase, p.Iteration, p.Criterion)
	}
	if f.keep.size() > 0 {
		if start, err = f.step(start, f.keep, f.candidateSlack(f.keep)); err != nil {
			return none, err
		}
	}

	var model engine.Model[*estimate, *moments]
	switch {
	case o.Graph != nil:
		model = &fixedGraph{fitter: f}
	case o.Method != "gems":
		model, start, err = newPenalisedSearch(f, o.Method, start)
	case o.Search == "exhaustive":
		if f.p > maxExhaustive {
			return none, engine.Errorf(engine.CodeTooLarge, `Search "exhaustive" tries every graph and takes at most %d columns, not %d. Use search "refine".`,
				maxExhaustive, f.p)
		}
		model = &exhaustiveSearch{fitter: f}
	case o.Search == "path":
		search := &pathSearch{fitter: f, lasso: newLasso(f.p, f.allowed, f.tick)}
		if model = search; f.keep.size() == 0 {
			start, err = search.start(start)
		}
	default:
		model = newRefineSearch(f)
	}
	if err != nil {
		return none, err
	}
	return engine.Run(f.ctx, model, start, loop)
}
