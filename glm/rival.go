package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/grouplasso"
	"gems/internal/graph"
)

// byImputation is the paper's rival. It fills the holes with means and modes, takes the
// predictors at the best point of the group lasso's path, and refits them without the penalty.
func (r *run) byImputation(ctx context.Context) error {
	const ratio, tolerance, patience = 0.93, 1e-5, 15
	data := r.data()
	f := forest.Independent(data)
	columns := make([][]float64, len(r.predictors))
	for v, p := range r.predictors {
		columns[v] = make([]float64, data.Rows)
		for i, value := range p.Values {
			columns[v][i] = plainFill(value, f.Nodes[v])
		}
	}
	r.setUp(forest.NewData(data.Levels, columns, data.Rows))
	if err := r.begin(ctx, f); err != nil {
		return err
	}
	m := r.model
	if *r.options.Select {
		var filled []float64
		m.problem.Filled(r.state.Belief, graph.UpTo(len(columns)), &filled)
		best, lowest, misses := r.keep, math.Inf(1), 0
		err := grouplasso.New(m.problem.Family, r.response.y, filled, m.problem.Start, r.keep, tolerance).Path(ctx, ratio, func(p grouplasso.Point) bool {
			if m.problem.Columns(p.Active) > m.mostColumns {
				return false
			}
			misses++
			if value := p.Deviance + m.prices.Parameter*float64(p.Columns) + m.prices.Predictor*float64(len(p.Active)); value < lowest {
				best, lowest, misses = p.Active, value, 0
			}
			return misses < patience || m.problem.Start[len(columns)] < data.Rows/4
		})
		if err != nil {
			return err
		}
		if r.state, err = m.under(ctx, f, m.problem.Resized(m.problem.Null(), best)); err != nil {
			return err
		}
	}
	r.trace = []engine.Step{{Size: len(r.state.fit.Set)}}
	r.options.Report("search", 0, r.criterion(r.state.fit))
	incomplete := slices.DeleteFunc(slices.Clone(r.state.fit.Set), func(v int) bool { return r.predictors[v].Missing() == 0 })
	if len(incomplete) > 0 {
		r.warn("single_imputation", r.names(incomplete),
			`Means and modes stand in for missing values, and the likelihood and standard errors treat them as observed. Use method "gems" to count what is missing.`)
	}
	return nil
}

// plainFill returns the value or, for a hole, the mean or mode of a node with no parent.
func plainFill(value float64, node forest.Node) float64 {
	switch {
	case !math.IsNaN(value):
		return value
	case node.Levels > 0:
		return float64(slices.Index(node.Table, slices.Max(node.Table)))
	}
	return node.Table[0]
}
