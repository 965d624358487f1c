package glm

import (
	"cmp"
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/moments"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// describeMoments summarises the completed tables, for use on new rows.
func (p *pooling) describeMoments(selected []int) *Moments {
	const mostTables = 10
	d, set := p.problem.Design, p.inColumnOrder(p.withNeighbours(selected))
	var low, high []float64
	var owner []int
	for _, v := range set {
		for range d.Predictors[v].Width() {
			low, high, owner = append(low, 0), append(high, 1), append(owner, v)
			if bulk := d.Predictors[v].Bulk; d.Predictors[v].Levels == 0 {
				low[len(low)-1], high[len(high)-1] = bulk.Low, bulk.High
			}
		}
	}
	var response, x []float64
	for _, column := range responseColumns(p.options.Family, len(p.response.outcomes), p.response.y, p.offset) {
		response, low, high, owner = append(response, column...), append(low, slices.Min(column)), append(high, slices.Max(column)), append(owner, -1)
	}
	var view design.View
	view.Load(d, set)
	summary := moments.Estimate(d.Rows, min(view.Tables, mostTables), func(m int) []float64 {
		p.pulse.Beat()
		x = append(append(x[:0], view.Table(m)[d.Rows:]...), response...)
		return x
	}, low, high, owner)
	for j, v := range owner {
		if v >= 0 {
			summary.Rescale(j, (p.origins[v]-p.predictors[v].center)/p.predictors[v].scale, p.units[v]/p.predictors[v].scale)
		}
	}
	return &Moments{Predictors: p.names(set), ResponseCenter: p.response.center, ResponseScale: p.response.scale, Summary: summary}
}

// withNeighbours adds to a set the predictors that are most correlated with it: all of them, unless they are many.
func (p *pooling) withNeighbours(set []int) []int {
	const mostColumns = 100
	d := p.problem.Design
	others := slices.DeleteFunc(graph.UpTo(len(p.predictors)), func(v int) bool { return slices.Contains(set, v) })
	room := min(max(d.Rows/3, 10), mostColumns)
	if d.Columns(others) > room {
		var view design.View
		// unitColumns returns the columns of some predictors in the first table, centred and of length 1.
		unitColumns := func(set []int) []float64 {
			view.Load(d, set)
			x := view.Table(0)
			for column := range slices.Chunk(x[d.Rows:], d.Rows) {
				linalg.Axpy(-linalg.Dot(column, x)/float64(d.Rows), x[:d.Rows], column)
				linalg.Scale(1/math.Sqrt(linalg.Dot(column, column)+1e-300), column)
			}
			return x[d.Rows:]
		}
		own, closeness := slices.Clone(unitColumns(set)), make([]float64, len(p.predictors))
		for _, v := range others {
			x := unitColumns([]int{v})
			products := make([]float64, len(x)/d.Rows*(len(own)/d.Rows))
			linalg.MulT(products, x, own, len(x)/d.Rows, len(own)/d.Rows, d.Rows)
			for _, r := range products {
				closeness[v] = max(closeness[v], r*r)
			}
		}
		slices.SortFunc(others, func(a, b int) int { return cmp.Or(cmp.Compare(closeness[b], closeness[a]), a-b) })
	}
	set = slices.Clone(set)
	for _, v := range others {
		if width := d.Predictors[v].Width(); width <= room {
			set, room = append(set, v), room-width
		}
	}
	return set
}
