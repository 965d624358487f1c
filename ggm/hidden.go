package ggm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/latent"
	"gems/internal/linalg"
	"gems/internal/screen"
)

func (node Node) margin() *latent.Margin {
	return &latent.Margin{Values: node.Values, Cuts: node.Thresholds}
}

// imputeLatent is imputeNormal for a network of hidden variables.
func (net *Network) imputeLatent(ctx context.Context, k graph.Sparse, sources [][]float64, rows, draws int, seed uint64) ([]engine.Table, error) {
	p, tables := len(net.Nodes), make([]engine.Table, max(draws, 1))
	columns, margins, place := make([][]float64, p), make([]*latent.Margin, p), make([]int, p)
	factor, covariance := make([]float64, p*p), make([]float64, p*p)
	for j, node := range net.Nodes {
		columns[j], margins[j], place[j] = sources[j], node.margin(), len(tables[0])
		if sources[j] == nil {
			columns[j] = slices.Repeat([]float64{math.NaN()}, rows)
			continue
		}
		for d := range tables {
			tables[d] = append(tables[d], engine.Column{Name: node.Name, Values: slices.Clone(sources[j])})
		}
	}
	k.Dense(factor)
	linalg.Cholesky(factor, p)
	linalg.Inverse(covariance, factor, p)
	err := latent.NewSample(columns, margins).Fill(covariance, draws, rand.New(rand.NewPCG(seed, 0)), func(int) error { return ctx.Err() },
		func(draw, row, j int, value float64) {
			if sources[j] != nil {
				tables[draw][place[j]].Values[row] = value
			}
		})
	if errors.Is(err, latent.ErrSingular) {
		return nil, damaged("its precision matrix is nearly singular")
	}
	return tables, err
}

// nestedAnswers warns of strong edges whose answers never run against the edge.
// Their likelihood rises all the way to a correlation of 1.
func (net *Network) nestedAnswers(t engine.Table) (warnings []engine.Warning) {
	const strong = 0.5
	at := screen.Positions(t.Names())
	for _, edge := range net.Edges {
		r := edge.PartialCorrelation
		if math.Abs(r) >= strong && nested(t[at[edge.Source]].Values, t[at[edge.Target]].Values, math.Copysign(1, r)) {
			warnings = append(warnings, engine.Warningf("separation", []string{edge.Source, edge.Target},
				"No two rows answer %q and %q against the direction of their edge, as when one answer implies the other or is a band of it. "+
					"The data then give the edge's sign but not its strength. Merge the two columns, or leave one out.", edge.Source, edge.Target))
		}
	}
	return warnings
}

// nested reports whether sign y never falls as x rises.
func nested(x, y []float64, sign float64) bool {
	var rows [][2]float64
	for row, v := range x {
		if !math.IsNaN(v + y[row]) {
			rows = append(rows, [2]float64{v, sign * y[row]})
		}
	}
	slices.SortFunc(rows, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	return slices.IsSortedFunc(rows, func(a, b [2]float64) int { return cmp.Compare(a[1], b[1]) })
}
