package ggm

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/margin"
	"gems/internal/screen"
)

// Impute fills the holes in those columns of t that are nodes of the network. With draws 0 it
// returns one table of conditional means (medians under a transform); otherwise that many
// tables drawn from the conditional distribution. Either way a hole gets only a value that its
// column could hold. Nodes that t lacks count as missing.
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
	numbers, unseen, err := net.withScores(t)
	if err != nil {
		return nil, nil, err
	}
	sources, absent, err := net.columnsIn(numbers)
	if err != nil {
		return nil, nil, err
	}
	fill := net.imputeNormal
	if net.Options.Transform == "latent" {
		fill = net.imputeLatent
	}
	tables, err := fill(ctx, k, sources, t.Rows(), draws, seed)
	if err != nil {
		return nil, nil, err
	}
	net.relabel(tables, t)
	return tables, append(unseen, absent...), nil
}

// columnsIn returns each node's values in t, or nil where t lacks the node.
func (net *Network) columnsIn(t engine.Table) (sources [][]float64, warnings []engine.Warning, err error) {
	at := screen.Positions(t.Names())
	var absent []string
	for _, node := range net.Nodes {
		j, ok := at[node.Name]
		switch {
		case !ok:
			absent, sources = append(absent, node.Name), append(sources, nil)
		case t[j].Categorical():
			return nil, nil, engine.Errorf(engine.CodeBadData, "Column %q holds text, but the network has it as a number. Pass it as numbers.", node.Name)
		default:
			sources = append(sources, t[j].Values)
		}
	}
	if len(absent) == len(net.Nodes) {
		return nil, nil, engine.Errorf(engine.CodeBadData, "The table has none of the network's columns (%s). Check their names.", screen.List(absent))
	}
	if len(absent) > 0 {
		warnings = append(warnings, engine.Warningf("absent_column", absent, "The table lacks %s, which counted as missing in every row.", screen.List(absent)))
	}
	return sources, warnings, nil
}

// imputeNormal fills each node's values, which are nil where the table lacks it, from the normal model with precision k.
func (net *Network) imputeNormal(ctx context.Context, k graph.Sparse, sources [][]float64, rows, draws int, seed uint64) ([]engine.Table, error) {
	margins, err := net.margins()
	if err != nil {
		return nil, err
	}
	m := net.newImputer(sources, rows, k)
	tables, err := margin.Impute(ctx, m.present, margins, draws, seed, func(draws int, seed uint64) ([]engine.Table, error) {
		return m.fill(ctx, draws, seed)
	})
	if err != nil {
		return nil, err
	}
	m.unrank(tables)
	return tables, nil
}

// margins describes the nodes on the scale of the fit.
func (net *Network) margins() ([]margin.Column, error) {
	var columns []margin.Column
	for _, node := range net.Nodes {
		columns = append(columns, margin.Column{Name: node.Name, Mean: node.Mean, SD: node.SD, Support: node.Support})
	}
	if name, found := margin.Unsound(columns); found {
		return nil, damaged("the support of %q is absent or not valid", name)
	}
	for j, node := range net.Nodes {
		if node.NormalScores == nil {
			continue
		}
		if node.Support == nil {
			return nil, nil // Normal scores map back within the range, so there is no need to guess one.
		}
		if columns[j].Support = node.Support.Mapped(node.NormalScores.apply); !columns[j].Support.Valid() {
			return nil, damaged("the support of %q does not fit its normalScores", node.Name)
		}
	}
	return columns, nil
}

// imputer fills one table from a network.
type imputer struct {
	*Network
	data      *gaussian.Sample
	precision graph.Sparse
	// present has the nodes that the table has, on the scale of the fit. For each, node is its number and given its values as passed.
	present engine.Table
	node    []int
	given   [][]float64
}

func (net *Network) newImputer(sources [][]float64, rows int, precision graph.Sparse) *imputer {
	p := len(net.Nodes)
	columns, centre, scale := make(engine.Table, p), make([]float64, p), make([]float64, p)
	m := &imputer{Network: net, precision: precision}
	holes := slices.Repeat([]float64{math.NaN()}, rows)
	for i, node := range net.Nodes {
		centre[i], scale[i], columns[i] = node.Mean, node.SD, engine.Column{Name: node.Name, Values: holes}
		if sources[i] == nil {
			continue
		}
		if columns[i].Values = sources[i]; node.NormalScores != nil {
			columns[i].Values = node.NormalScores.apply(sources[i])
		}
		m.present, m.node, m.given = append(m.present, columns[i]), append(m.node, i), append(m.given, sources[i])
	}
	m.data = gaussian.NewSample(columns, centre, scale)
	return m
}

// fill completes the present columns from the normal model.
func (m *imputer) fill(ctx context.Context, draws int, seed uint64) ([]engine.Table, error) {
	filler, ok := gaussian.NewFiller(m.data, make([]float64, m.data.P), m.precision)
	if !ok {
		return nil, damaged("its precision matrix is not positive definite")
	}
	noise, tables := rand.New(rand.NewPCG(seed, 0)), make([]engine.Table, max(draws, 1))
	for d := range tables {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if draws > 0 {
			filler.Draw(noise)
		}
		for j, c := range m.present {
			rows, z := filler.Column(m.node[j])
			values, err := m.Nodes[m.node[j]].complete(c.Values, rows, z)
			if err != nil {
				return nil, err
			}
			tables[d] = append(tables[d], engine.Column{Name: c.Name, Values: values})
		}
	}
	return tables, nil
}

// complete copies values, taking its holes from the standardised z, which covers the given rows.
func (node Node) complete(values []float64, rows []int, z []float64) ([]float64, error) {
	values = slices.Clone(values)
	for at, row := range rows {
		if !math.IsNaN(values[row]) {
			continue
		}
		if values[row] = node.Mean + node.SD*z[at]; !finite(values[row]) {
			return nil, engine.Errorf(engine.CodeBadData, "Row %d holds values too extreme to fill column %q from. Check its units.", row+1, node.Name)
		}
	}
	return values, nil
}

// unrank turns the normal scores in filled tables back into values.
func (m *imputer) unrank(tables []engine.Table) {
	for j, given := range m.given {
		node := m.Nodes[m.node[j]]
		if node.NormalScores == nil {
			continue
		}
		support := node.Support
		if support == nil {
			support = margin.OfDistinct(node.NormalScores.Values, m.N-node.Missing)
		}
		for _, table := range tables {
			for i, v := range given {
				if math.IsNaN(v) {
					v = support.Nearest(interpolate(table[j].Values[i], node.NormalScores.Scores, node.NormalScores.Values))
				}
				table[j].Values[i] = v
			}
		}
	}
}
