package ggm

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gems/engine"
	"gems/ggm/internal/search"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/screen"
)

// Fit selects and estimates a network on the numeric columns of t. It fails with an
// [engine.Error], or with the context's error if that is cancelled.
func Fit(ctx context.Context, t engine.Table, options Options) (*Network, error) {
	options, unused, err := options.resolve()
	if err != nil {
		return nil, err
	}
	given := t
	t, scores, setAside, err := usableTable(t, options)
	if err != nil {
		return nil, err
	}
	options.Tolerance = cmp.Or(options.Tolerance, defaultTolerance(len(t)))

	// The fit takes the columns by name, so that their order cannot tip a close decision.
	columnOf := graph.UpTo(len(t))
	slices.SortFunc(columnOf, func(a, b int) int { return cmp.Compare(t[a].Name, t[b].Name) })
	sorted, centre, scale := make(engine.Table, len(t)), make([]float64, len(t)), make([]float64, len(t))
	for i, column := range columnOf {
		sorted[i] = t[column]
		centre[i], scale[i], _ = screen.Moments(t[column].Values)
	}
	data := gaussian.NewSample(sorted, centre, scale)
	rules, unjudged, err := newConstraints(sorted, data, options)
	if err != nil {
		return nil, err
	}

	outcome, err := search.Run(ctx, data, search.Plan{Options: options.Options, Way: options.way(), Rules: rules})
	if errors.Is(err, gaussian.ErrNoEstimate) {
		return nil, engine.Errorf(engine.CodeNoFit, "The edges asked for have no maximum-likelihood estimate: among the columns that they join, "+
			"the rows are too few or one column is a function of others. Ask for fewer edges in graph or keep.")
	} else if err != nil {
		return nil, err
	}

	options.OnProgress, options.Required = nil, nil
	net := &Network{Options: options, Summary: engine.Summary{
		Kind: "ggm", FormatVersion: engine.FormatVersion, Version: engine.Version, N: data.N,
		LogLikelihood: -(outcome.Expected.Deviance + data.Constant()) / 2,
		Criterion:     engine.Criterion{Name: options.Criterion, Value: outcome.Trace[len(outcome.Trace)-1].Criterion},
		Trace:         outcome.Trace, Converged: outcome.Converged,
	}}
	net.describe(t, columnOf, data, outcome.Best)
	for j, node := range net.Nodes {
		net.Nodes[j].NormalScores = scores[node.Name]
	}
	net.Warnings = append([]engine.Warning{}, slices.Concat(unused, setAside, unjudged, outcome.Warnings, net.doubts())...)
	net.audit(ctx, given)
	return net, nil
}
