package ggm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// orderOf lists the labels of a text column from lowest to highest, or gives nil if the options do not let a network take it.
func (o Options) orderOf(c engine.Column) []string {
	switch asked, latent := slices.Contains(o.Scored, c.Name), o.Transform == "latent"; {
	case !c.Categorical():
	case c.Order != nil && (asked || latent):
		return c.Order
	case asked || latent && len(c.Levels) <= 2:
		return c.Levels
	}
	return nil
}

// scored replaces the labels of a text column by their places in order, from 1. Other labels become holes, and are returned.
func scored(c engine.Column, order []string) (_ engine.Column, others []string) {
	at, places := screen.Positions(order), make([]float64, len(c.Levels))
	for level, label := range c.Levels {
		if place, ok := at[label]; ok {
			places[level] = float64(place + 1)
		} else {
			places[level] = math.NaN()
			if slices.Contains(c.Values, float64(level)) {
				others = append(others, label)
			}
		}
	}
	values := slices.Clone(c.Values)
	for i, level := range values {
		if !math.IsNaN(level) {
			values[i] = places[int(level)]
		}
	}
	return engine.Column{Name: c.Name, Values: values}, others
}

// textRemedy says how a network could take a text column that the options leave out.
func textRemedy(c engine.Column) string {
	if c.Order != nil || len(c.Levels) == 2 {
		return `To use its answers, set option transform to "latent".`
	}
	return "If its answers have an order, give it in option levels."
}

// withScores turns the columns of t that the network has as labels into numbers, as the fit did.
func (net *Network) withScores(t engine.Table) (_ engine.Table, warnings []engine.Warning, err error) {
	t, at := slices.Clone(t), screen.Positions(t.Names())
	for _, node := range net.Nodes {
		j, present := at[node.Name]
		if !present || node.Levels == nil {
			continue
		}
		if !t[j].Categorical() {
			return nil, nil, engine.Errorf(engine.CodeBadData, "Column %q holds numbers, but the network has it as labels (%s). Pass it as those.",
				node.Name, screen.List(node.Levels))
		}
		var unseen []string
		if t[j], unseen = scored(t[j], node.Levels); unseen != nil {
			warnings = append(warnings, engine.Warningf("unseen_level", []string{node.Name},
				"Column %q has %s, which the network has not seen. Those cells counted as missing.", node.Name, screen.List(unseen)))
		}
	}
	return t, warnings, nil
}

// relabel undoes withScores in tables that were filled from given. A cell that had a label keeps it.
func (net *Network) relabel(tables []engine.Table, given engine.Table) {
	at, nodeAt := screen.Positions(given.Names()), map[string]*Node{}
	for j := range net.Nodes {
		nodeAt[net.Nodes[j].Name] = &net.Nodes[j]
	}
	for _, table := range tables {
		for j, c := range table {
			order, source := nodeAt[c.Name].Levels, given[at[c.Name]]
			if order == nil {
				continue
			}
			levels := slices.Clone(source.Levels)
			for _, label := range order {
				if !slices.Contains(source.Levels, label) {
					levels = append(levels, label)
				}
			}
			levelOf := screen.Positions(levels)
			for i, level := range source.Values {
				if math.IsNaN(level) {
					level = float64(levelOf[order[int(min(max(math.Round(c.Values[i]), 1), float64(len(order))))-1]])
				}
				c.Values[i] = level
			}
			table[j].Levels, table[j].Order = levels, source.Order
		}
	}
}
