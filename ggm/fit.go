package ggm

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gems/engine"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/latent"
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
	options.Tolerance = cmp.Or(options.Tolerance, options.defaultTolerance(len(t)))

	// The fit takes the columns by name, so that their order cannot tip a close decision.
	columnOf := graph.UpTo(len(t))
	slices.SortFunc(columnOf, func(a, b int) int { return cmp.Compare(t[a].Name, t[b].Name) })
	sorted := make(engine.Table, len(t))
	for i, column := range columnOf {
		sorted[i] = t[column]
	}
	observed := screen.Observed(sorted)
	rules, unjudged, err := newConstraints(sorted, observed, options)
	if err != nil {
		return nil, err
	}

	outcome, err := problem{sorted, observed, rules, options}.solve(ctx)
	if errors.Is(err, latent.ErrSingular) && len(options.Graph)+len(options.Keep) == 0 {
		return nil, engine.Errorf(engine.CodeNoFit, "The fit broke down, as it can when some columns nearly determine others. "+
			"Leave out totals, bands and repeats of other columns.")
	} else if errors.Is(err, gaussian.ErrNoEstimate) || errors.Is(err, latent.ErrSingular) {
		return nil, engine.Errorf(engine.CodeNoFit, "The edges asked for have no maximum-likelihood estimate: among the columns that they join, "+
			"the rows are too few or one column is a function of others. Ask for fewer edges in graph or keep.")
	} else if err != nil {
		return nil, err
	}

	net := &Network{Options: options, Summary: engine.Summary{
		Kind: "ggm", FormatVersion: engine.FormatVersion, Version: engine.Version, N: t.Rows(),
		LogLikelihood: -outcome.Deviance / 2,
		Criterion:     engine.Criterion{Name: options.Criterion, Value: outcome.Trace[len(outcome.Trace)-1].Criterion},
		Trace:         outcome.Trace, Converged: outcome.Converged,
	}}
	net.describe(t, columnOf, outcome)
	net.Options.OnProgress, net.Options.Required, net.Options.Scored = nil, nil, nil
	at := screen.Positions(given.Names())
	for j, node := range net.Nodes {
		net.Nodes[j].NormalScores, net.Nodes[j].Levels = scores[node.Name], options.orderOf(given[at[node.Name]])
		if net.Nodes[j].Levels != nil || node.Thresholds != nil {
			net.FormatVersion = engine.NewestFormat
		}
	}
	net.Warnings = append([]engine.Warning{}, slices.Concat(unused, setAside, unjudged, outcome.Warnings, net.doubts())...)
	if options.Transform == "latent" {
		net.Warnings = append(net.Warnings, net.nestedAnswers(t)...)
	}
	if given, _, err = net.withScores(given); err != nil {
		return nil, err
	}
	net.audit(ctx, given)
	return net, nil
}
