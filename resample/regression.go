package resample

import (
	"context"
	"slices"

	"gems/engine"
	"gems/glm"
	"gems/internal/screen"
)

// regression is a result with its rows. The table has the predictors, the response, and any exposure and cluster.
type regression struct {
	*sample
	result *glm.Regression
}

func newRegression(ctx context.Context, result *glm.Regression, data engine.Table) (*regression, error) {
	if err := screen.Check(data); err != nil {
		return nil, err
	}
	nodes := result.Forest.Nodes
	names, holes := make([]string, len(nodes)), make([]int, len(nodes))
	for j, node := range nodes {
		names[j], holes[j] = node.Name, node.Missing
	}
	// Impute checks the whole result.
	if _, _, err := glm.Impute(ctx, result, screen.Rows(data, []int{0}), 0, 0); err != nil {
		return nil, err
	}
	names = append(names, result.Options.Response)
	for _, name := range []string{result.Options.Exposure, result.Options.Cluster} {
		if name != "" {
			names = append(names, name)
		}
	}
	table, err := pick(data, names)
	if err != nil {
		return nil, err
	}
	for j, node := range nodes {
		if levels := table[j].Levels; len(levels) < len(node.Levels) || !slices.Equal(levels[:len(node.Levels)], node.Levels) ||
			table[j].Categorical() != (node.Levels != nil) {
			return nil, engine.Errorf(engine.CodeBadData,
				"Column %q does not have the levels that it has in the result. Pass the data that the result was fitted to.", node.Name)
		}
	}
	needed := table[len(nodes):]
	s, err := newSample(table, result.Options.Cluster, func(row int) bool { return observed(needed, row) == len(needed) })
	if err != nil {
		return nil, err
	}
	s.expect(result.N, holes)
	return &regression{s, result}, nil
}

func (m *regression) response() engine.Column { return m.table[len(m.result.Forest.Nodes)] }

// exposure is a row's, or 1 if the result has none.
func (m *regression) exposure(row int) float64 {
	if m.result.Options.Exposure == "" {
		return 1
	}
	return m.table[len(m.result.Forest.Nodes)+1].Values[row]
}

// refit repeats the selection on a table.
func (m *regression) refit(ctx context.Context, table engine.Table) (*glm.Regression, error) {
	options := m.result.Options
	// Coded columns are already categorical, and some that the option names may have been set aside.
	options.Categorical = nil
	return glm.Fit(ctx, table, options)
}

// outcomesOf lists the levels of a fit's response, in the order of their probabilities. It is nil for a number.
func outcomesOf(fit *glm.Regression) (levels []string) {
	if fit.Event != nil && fit.Reference != nil {
		return []string{*fit.Reference, *fit.Event}
	}
	for _, outcome := range fit.Outcomes {
		levels = append(levels, outcome.Level)
	}
	return levels
}
