package bridge

import (
	"context"

	"gems/engine"
	"gems/glm"
)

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
