package resample

import (
	"context"
	"errors"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
	"gems/internal/audit"
	"gems/internal/screen"
)

const (
	// attempts is how many resamples a draw may try, should some have no fit.
	attempts = 5
	// rowsPerColumn is how many rows each pair must share, for each column, before a model can do without selection.
	rowsPerColumn = 5
)

// ImputeNetwork completes the data that a network was fitted to, by one draw from a fit to a resample. Tables of
// different numbers then differ by the uncertainty of the fit too, as Rubin's rules for pooling them need.
func ImputeNetwork(ctx context.Context, result *ggm.Network, data engine.Table, seed uint64, number int) (engine.Table, []engine.Warning, error) {
	m, err := newNetwork(ctx, result, data)
	if err != nil {
		return nil, nil, err
	}
	return drawRefitted(ctx, m.sample, result, m.refitInFull, ggm.Impute, len(result.Nodes), seed, number)
}

// refitInFull fits every edge if the rows allow it and the user has ruled none out, and otherwise repeats the selection.
// Draws from a selected model carry its zeros into every later analysis: weak relations shrink, and intervals around absent ones are too wide.
func (m *network) refitInFull(ctx context.Context, table engine.Table) (*ggm.Network, error) {
	own := m.result.Options
	if own.Graph != nil || len(own.Forbid) > 0 {
		return m.refit(ctx, table)
	}
	for range screen.RarelyTogether(screen.Observed(m.table), m.table.Rows(), rowsPerColumn*len(m.table)) {
		return m.refit(ctx, table)
	}
	full := ggm.Options{Transform: own.Transform, Scored: own.Scored}
	for j, c := range table {
		for _, earlier := range table[:j] {
			full.Graph = append(full.Graph, [2]string{earlier.Name, c.Name})
		}
	}
	if fit, err := ggm.Fit(ctx, table, full); err == nil && fit.Converged {
		return fit, nil
	}
	return m.refit(ctx, table)
}

// ImputeRegression is [ImputeNetwork] for a regression.
func ImputeRegression(ctx context.Context, result *glm.Regression, data engine.Table, seed uint64, number int) (engine.Table, []engine.Warning, error) {
	m, err := newRegression(ctx, result, data)
	if err != nil {
		return nil, nil, err
	}
	return drawRefitted(ctx, m.sample, result, m.refit, glm.Impute, len(result.Forest.Nodes)+1, seed, number)
}

// drawRefitted fills the sample's table, of which the model has so many columns.
func drawRefitted[Result any](ctx context.Context, s *sample, result *Result,
	refit func(context.Context, engine.Table) (*Result, error),
	impute func(context.Context, *Result, engine.Table, int, uint64) ([]engine.Table, []engine.Warning, error),
	columns int, seed uint64, number int,
) (engine.Table, []engine.Warning, error) {
	// The top bit keeps these streams apart from those of the resamples.
	noise := stream(seed|1<<63, number)
	var failure *engine.Error
	for attempt := range attempts {
		var tables []engine.Table
		fit, err := refit(audit.SkipButForSupports(ctx), s.resample(seed, number*attempts+attempt))
		if err == nil {
			tables, _, err = impute(ctx, fit, s.table, 1, noise.Uint64()>>11)
		}
		if err == nil && len(tables[0]) < columns {
			// A column that is constant in the resample is filled from the result itself, given the rest.
			tables, _, err = impute(ctx, result, overlaid(s.table, tables[0]), 1, noise.Uint64()>>11)
		}
		if err == nil {
			return tables[0], s.warnings, nil
		}
		var ok bool
		if failure, ok = errors.AsType[*engine.Error](err); !ok {
			return nil, nil, err
		}
	}
	return nil, nil, engine.Errorf(engine.CodeNoFit, "No model could be fitted to %d resamples in a row, so leave out option refit. The last failure: %s",
		attempts, failure.Message)
}

// overlaid returns t with the filled columns in place of its own.
func overlaid(t, filled engine.Table) engine.Table {
	out, at := slices.Clone(t), screen.Positions(t.Names())
	for _, c := range filled {
		out[at[c.Name]] = c
	}
	return out
}
