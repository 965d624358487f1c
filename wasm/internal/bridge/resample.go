package bridge

import (
	"context"

	"gems/ggm"
	"gems/glm"
	"gems/resample"
)

func refitResample(ctx context.Context, r *request) (any, []float64, error) {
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
func (r *request) study(ctx context.Context) (*resample.Study, error) {
	if r.Network != nil {
		network, err := readSaved[ggm.Network](r.Network)
		if err != nil {
			return nil, err
		}
		return resample.OfNetwork(ctx, network, r.table)
	}
	fit, err := readSaved[glm.Regression](r.Regression)
	if err != nil {
		return nil, err
	}
	return resample.OfRegression(ctx, fit, r.table)
}
