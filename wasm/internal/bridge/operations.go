package bridge

import (
	"context"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
	"gems/internal/bootstrap"
)

var operations = map[string]operation{
	"ggm":       fitNetwork,
	"glm":       fitRegression,
	"predict":   predict,
	"impute":    impute,
	"resample":  resample,
	"summarise": summarise,
}

func fitNetwork(ctx context.Context, r *request) (any, []float64, error) {
	var options ggm.Options
	if err := r.readOptions(&options); err != nil {
		return nil, nil, err
	}
	options.Required, options.OnProgress = r.Required, r.onProgress
	network, err := ggm.Fit(ctx, r.table, options)
	return network, nil, err
}

func fitRegression(ctx context.Context, r *request) (any, []float64, error) {
	var options glm.Options
	if err := r.readOptions(&options); err != nil {
		return nil, nil, err
	}
	options.Required, options.OnProgress = r.Required, r.onProgress
	fit, err := glm.Fit(ctx, r.table, options)
	return fit, nil, err
}

// applied is the JSON beside the numbers of predict or impute.
type applied struct {
	Tables   [][]header       `json:"tables,omitempty"`
	Warnings []engine.Warning `json:"warnings"`
}

func predict(ctx context.Context, r *request) (any, []float64, error) {
	fit, err := readSaved[glm.Regression](r.Regression)
	if err != nil {
		return nil, nil, err
	}
	values, warnings, err := glm.Predict(ctx, fit, r.table)
	return applied{Warnings: append([]engine.Warning{}, warnings...)}, values, err
}

func impute(ctx context.Context, r *request) (any, []float64, error) {
	if r.Network != nil {
		return imputeWith(ctx, r, r.Network, ggm.Impute)
	}
	return imputeWith(ctx, r, r.Regression, glm.Impute)
}

func imputeWith[Result any](ctx context.Context, r *request, saved []byte,
	fill func(context.Context, *Result, engine.Table, int, uint64) ([]engine.Table, []engine.Warning, error),
) (any, []float64, error) {
	model, err := readSaved[Result](saved)
	if err != nil {
		return nil, nil, err
	}
	tables, warnings, err := fill(ctx, model, r.table, r.Draws, r.Seed)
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

func resample(ctx context.Context, r *request) (any, []float64, error) {
	study, err := r.study(ctx)
	if err != nil {
		return nil, nil, err
	}
	replicate, err := study.Resample(ctx, r.Seed, r.Resample)
	return replicate, nil, err
}

func summarise(ctx context.Context, r *request) (any, []float64, error) {
	study, err := r.study(ctx)
	if err != nil {
		return nil, nil, err
	}
	summary, err := study.Summarise(r.Replicates)
	return summary, nil, err
}

// study sets up the bootstrap of the request's saved result.
func (r *request) study(ctx context.Context) (*bootstrap.Study, error) {
	if r.Network != nil {
		network, err := readSaved[ggm.Network](r.Network)
		if err != nil {
			return nil, err
		}
		return bootstrap.OfNetwork(ctx, network, r.table)
	}
	fit, err := readSaved[glm.Regression](r.Regression)
	if err != nil {
		return nil, err
	}
	return bootstrap.OfRegression(ctx, fit, r.table)
}
