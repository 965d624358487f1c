package glm

import (
	"context"
	"slices"

	"gems/engine"
	"gems/internal/margin"
	"gems/internal/screen"
)

// Impute completes the model's columns that t has, the response among them, and leaves observed cells
// as they are. With draws 0 it returns one table, of conditional means and likeliest levels. Otherwise
// it returns that many tables of independent draws, at the fitted parameters. Either way a row's
// holes are conditioned on all that is observed in it, the response included, and get only
// values that their column could hold.
func Impute(ctx context.Context, r *Regression, t engine.Table, draws int, seed uint64) ([]engine.Table, []engine.Warning, error) {
	columns, err := r.margins(t)
	if err != nil {
		return nil, nil, err
	}
	var warnings []engine.Warning
	tables, err := margin.Impute(ctx, t, columns, draws, seed, func(draws int, seed uint64) (tables []engine.Table, err error) {
		tables, warnings, err = imputeFromModel(ctx, r, t, draws, seed)
		return tables, err
	})
	return tables, warnings, err
}

// margins lists the columns that the model may take as normal.
func (r *Regression) margins(t engine.Table) (columns []margin.Column, err error) {
	if r == nil {
		return nil, damaged("it is empty")
	}
	for v, node := range r.Forest.Nodes {
		if node.Levels != nil {
			continue
		}
		c := margin.Column{Name: node.Name, Mean: node.Center, SD: node.Scale, Support: node.Support}
		// A center need not be the mean, except in a result from before there were Predictors.
		if v < len(r.Predictors) && r.Predictors[v].Mean != nil {
			c.Mean = *r.Predictors[v].Mean
		}
		columns = append(columns, c)
	}
	if r.Family == "gaussian" {
		// The result has no moments of the response, and rough ones serve.
		y := margin.Column{Name: r.Options.Response, Support: r.ResponseSupport}
		if j := slices.Index(t.Names(), y.Name); j >= 0 {
			y.Mean, y.SD, _ = screen.Moments(t[j].Values)
		}
		if s := y.Support; s != nil && !(y.SD > (s.High-s.Low)/100 && y.Mean > s.Low && y.Mean < s.High) {
			y.Mean, y.SD = (s.Low+s.High)/2, (s.High-s.Low)/4
		}
		columns = append(columns, y)
	}
	if name, found := margin.Unsound(columns); found {
		return nil, damaged("the support of %q is absent or not valid", name)
	}
	return columns, nil
}
