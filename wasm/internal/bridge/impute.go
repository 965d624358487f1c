package bridge

import (
	"context"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
	"gems/resample"
)

func impute(ctx context.Context, r *request) (any, []float64, error) {
	ctx = r.heartbeat(ctx)
	if r.Network != nil {
		return imputeWith(ctx, r, r.Network, ggm.Impute, resample.ImputeNetwork)
	}
	return imputeWith(ctx, r, r.Regression, glm.Impute, resample.ImputeRegression)
}

// imputeWith makes every draw, or with Refit the one numbered Resample.
func imputeWith[Result any](ctx context.Context, r *request, saved []byte,
	fill func(context.Context, *Result, engine.Table, int, uint64) ([]engine.Table, []engine.Warning, error),
	refitted func(context.Context, *Result, engine.Table, uint64, int) (engine.Table, []engine.Warning, error),
) (any, []float64, error) {
	model, err := readSaved[Result](saved)
	if err != nil {
		return nil, nil, err
	}
	var warnings []engine.Warning
	tables := make([]engine.Table, 1)
	if r.Refit {
		tables[0], warnings, err = refitted(ctx, model, r.table, r.Seed, r.Resample)
	} else {
		tables, warnings, err = fill(ctx, model, r.table, r.Draws, r.Seed)
	}
	if err != nil {
		return nil, nil, err
	}
	result := applied{Warnings: append([]engine.Warning{}, warnings...)}
	values := make([]float64, 0, len(tables)*len(r.table)*r.Rows)
	for _, table := range tables {
		headers := make([]header, len(table))
		for j, column := range table {
			headers[j] = header{Name: column.Name, Levels: column.Levels}
			values = append(values, column.Values...)
		}
		result.Tables = append(result.Tables, headers)
	}
	return result, values, nil
}
