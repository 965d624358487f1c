package ggm

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/internal/gaussian"
	"gems/internal/screen"
)

// Impute fills the holes in those columns of t that are nodes of the network. With draws 0 it
// returns one table of conditional means (medians under the rank transform); otherwise that many
// tables drawn from the conditional distribution. Nodes that t lacks count as missing.
func Impute(ctx context.Context, net *Network, t engine.Table, draws int, seed uint64) ([]engine.Table, []engine.Warning, error) {
	k, err := net.standardPrecision()
	if err != nil {
		return nil, nil, err
	}
	if err := screen.Check(t); err != nil {
		return nil, nil, err
	}
	if err := screen.Draws(draws, t.Rows(), len(net.Nodes)); err != nil {
		return nil, nil, err
	}
	data, sources, warnings, err := net.sampleOf(t)
	if err != nil {
		return nil, nil, err
	}
	filler, ok := gaussian.NewFiller(data, make([]float64, data.P), k)
	if !ok {
		return nil, nil, damaged("its precision matrix is not positive definite")
	}
	noise, tables := rand.New(rand.NewPCG(seed, 0)), make([]engine.Table, max(draws, 1))
	for d := range tables {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if draws > 0 {
			filler.Draw(noise)
		}
		for i, source := range sources {
			if source == nil {
				continue
			}
			rows, z := filler.Column(i)
			values, err := net.Nodes[i].complete(source, rows, z)
			if err != nil {
				return nil, nil, err
			}
			tables[d] = append(tables[d], engine.Column{Name: net.Nodes[i].Name, Values: values})
		}
	}
	return tables, warnings, nil
}

// sampleOf standardises t as the network does. It also returns each node's values, nil if t lacks it.
func (net *Network) sampleOf(t engine.Table) (data *gaussian.Sample, sources [][]float64, warnings []engine.Warning, err error) {
	p, at := len(net.Nodes), screen.Positions(t.Names())
	columns, centre, scale := make(engine.Table, p), make([]float64, p), make([]float64, p)
	sources = make([][]float64, p)
	holes := slices.Repeat([]float64{math.NaN()}, t.Rows())
	var absent []string
	for i, node := range net.Nodes {
		centre[i], scale[i], columns[i].Values = node.Mean, node.SD, holes
		j, ok := at[node.Name]
		if !ok {
			absent = append(absent, node.Name)
			continue
		}
		if t[j].Categorical() {
			return nil, nil, nil, engine.Errorf(engine.CodeBadData, "Column %q holds text, but the network has it as a number. Pass it as numbers.", node.Name)
		}
		if sources[i], columns[i].Values = t[j].Values, t[j].Values; node.NormalScores != nil {
			columns[i].Values = node.NormalScores.apply(sources[i])
		}
	}
	if len(absent) == p {
		return nil, nil, nil, engine.Errorf(engine.CodeBadData, "The table has none of the network's columns (%s). Check their names.", screen.List(absent))
	}
	if len(absent) > 0 {
		warnings = append(warnings, engine.Warningf("absent_column", absent, "The table lacks %s, which counted as missing in every row.", screen.List(absent)))
	}
	return gaussian.NewSample(columns, centre, scale), sources, warnings, nil
}

// complete copies values, taking its holes from the standardised z, which covers the given rows.
func (node Node) complete(values []float64, rows []int, z []float64) ([]float64, error) {
	values = slices.Clone(values)
	for at, row := range rows {
		if !math.IsNaN(values[row]) {
			continue
		}
		v := node.Mean + node.SD*z[at]
		if !finite(v) {
			return nil, engine.Errorf(engine.CodeBadData, "Row %d holds values too extreme to fill column %q from. Check its units.", row+1, node.Name)
		}
		if node.NormalScores != nil {
			v = interpolate(v, node.NormalScores.Scores, node.NormalScores.Values)
		}
		values[row] = v
	}
	return values, nil
}
