package bridge

import (
	"context"

	"gems/ggm"
)

func fitNetwork(ctx context.Context, r *request) (any, []float64, error) {
	var options ggm.Options
	if err := r.readOptions(&options); err != nil {
		return nil, nil, err
	}
	options.Required, options.OnProgress = r.Required, r.onProgress
	network, err := ggm.Fit(ctx, r.table, options)
	return network, nil, err
}
