package resample

import (
	"context"
	"errors"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/internal/audit"
	"gems/internal/screen"
)

// groups is a network's table split in two, and the means to shuffle it.
//
// A permutation test needs rows that could as well have been in either group. Groups that share a network
// may still differ in their means, their spreads and their holes, so none of these is shuffled. Each group is
// standardised. The holes stay in their places while the rows move, and a value that comes out from under
// a hole is drawn from the network of all rows, afresh for each permutation.
type groups struct {
	*network
	labels   [2]string
	networks [2]*ggm.Network
	// pooled holds the first group's rows, of which there are `first`, and then the second's.
	pooled engine.Table
	first  int
	// common is the network of the pooled rows, or nil if they have no holes.
	common *ggm.Network
}

func newGroups(ctx context.Context, whole *network, by engine.Column) (*groups, error) {
	g := &groups{network: whole.without(by.Name)}
	rows, err := g.split(by)
	if err != nil {
		return nil, err
	}
	for k := range rows {
		g.networks[k], err = g.refit(ctx, screen.Rows(g.table, rows[k]))
		if cause, ok := errors.AsType[*engine.Error](err); ok {
			return nil, engine.Errorf(cause.Code, "In the group %q, with %d of the rows: %s", g.labels[k], len(rows[k]), cause.Message)
		} else if err != nil {
			return nil, err
		}
	}
	g.pooled, g.first = screen.Rows(g.table, slices.Concat(rows[:]...)), len(rows[0])
	for j := range g.pooled {
		g.pooled[j] = g.standardised(j)
	}
	if slices.ContainsFunc(g.pooled, func(c engine.Column) bool { return c.Missing() > 0 }) {
		// Draws from a selected network would weaken the edges that it lacks, and make the permutations too alike.
		all := network{sample: &sample{table: g.pooled}, result: g.result}
		g.common, err = all.refitInFull(audit.SkipButForSupports(ctx), g.pooled)
	}
	return g, err
}

// standardised turns a pooled column into numbers, in its groups' standard units. Under a transform it keeps
// the units: only the order of the values then counts, and shifting a group would break up their ties.
func (g *groups) standardised(j int) engine.Column {
	c := g.pooled[j]
	place := screen.Positions(c.Order)
	for i, value := range c.Values {
		if c.Categorical() && !math.IsNaN(value) {
			value = float64(place[c.Levels[int(value)]] + 1)
		}
		if node := &g.networks[min(i/g.first, 1)].Nodes[j]; g.result.Options.Transform == "none" {
			value = (value - node.Mean) / node.SD
		}
		c.Values[i] = value
	}
	return engine.Column{Name: c.Name, Values: c.Values}
}

// without leaves a column out of the nodes and the options. Every other node must be usable in every fit.
func (m *network) without(name string) *network {
	s, result := *m.sample, *m.result
	s.table = slices.DeleteFunc(slices.Clone(s.table), func(c engine.Column) bool { return c.Name == name })
	options := &result.Options
	for _, pairs := range []*[][2]string{&options.Graph, &options.Keep, &options.Forbid} {
		*pairs = slices.DeleteFunc(slices.Clone(*pairs), func(pair [2]string) bool { return pair[0] == name || pair[1] == name })
	}
	options.Required = s.table.Names()
	return &network{&s, &result, screen.Positions(options.Required)}
}

// split finds the labels and the usable rows of the two groups, in the order of by's levels.
func (g *groups) split(by engine.Column) (rows [2][]int, err error) {
	members, lacking := make([][]int, len(by.Levels)), 0
	for _, i := range g.usable {
		if level := by.Values[i]; math.IsNaN(level) {
			lacking++
		} else if observed(g.table, i) > 0 {
			members[int(level)] = append(members[int(level)], i)
		}
	}
	var labels []string
	for level, list := range members {
		if len(list) > 0 {
			rows[min(len(labels), 1)] = list
			labels = append(labels, by.Levels[level])
		}
	}
	if len(labels) != 2 {
		return rows, engine.Errorf(engine.CodeBadData, "A comparison takes two groups, and column %q gives %d (%s). "+
			"Choose another column, merge groups, or make the other groups' values missing.", by.Name, len(labels), screen.List(labels))
	}
	if lacking > 0 {
		g.warnings = append(g.warnings, engine.Warningf("missing_group", []string{by.Name},
			"Column %q is missing in %d of the rows, which are in neither group.", by.Name, lacking))
	}
	g.labels = [2]string(labels)
	return rows, nil
}

// shuffle deals the pooled rows into two tables with the sizes and the holes of the groups.
func (g *groups) shuffle(ctx context.Context, seed uint64, number int) (tables [2]engine.Table, err error) {
	random, complete := stream(seed, number), g.pooled
	if g.common != nil {
		drawn, _, err := ggm.Impute(ctx, g.common, g.pooled, 1, random.Uint64())
		if err != nil {
			return tables, err
		}
		complete = drawn[0]
	}
	for j, c := range screen.Rows(complete, random.Perm(complete.Rows())) {
		for i, value := range g.pooled[j].Values {
			if math.IsNaN(value) {
				c.Values[i] = value
			}
		}
		tables[0] = append(tables[0], engine.Column{Name: c.Name, Values: c.Values[:g.first]})
		tables[1] = append(tables[1], engine.Column{Name: c.Name, Values: c.Values[g.first:]})
	}
	return tables, nil
}
