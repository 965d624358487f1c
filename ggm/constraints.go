package ggm

import (
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

// fewestShared is the number of shared rows that an edge needs: any two points lie on a line.
const fewestShared = 3

// namedPairs checks the pairs in graph, keep and forbid against the table.
// It returns the names in graph and keep, which the fit cannot do without.
func namedPairs(t engine.Table, o Options) (needed []string, err error) {
	for k, pairs := range [][][2]string{o.Graph, o.Keep, o.Forbid} {
		option := []string{"graph", "keep", "forbid"}[k]
		var names []string
		for _, ends := range pairs {
			if ends[0] == ends[1] {
				return nil, engine.Errorf(engine.CodeBadOption, "Option %s pairs %q with itself. An edge joins two different columns.", option, ends[0])
			}
			names = append(names, ends[:]...)
		}
		if err := screen.Known(t, option, names); err != nil {
			return nil, err
		}
		if option != "forbid" {
			needed = append(needed, names...)
		}
	}
	slices.Sort(needed)
	return slices.Compact(needed), nil
}

// newConstraints reads the options for the table that is fitted, and bars the pairs with too few shared rows.
func newConstraints(t engine.Table, observed []screen.Mask, o Options) (graph.Constraints, []engine.Warning, error) {
	at := screen.Positions(t.Names())
	var kept []graph.Pair
	for _, names := range slices.Concat(o.Graph, o.Keep) {
		kept = append(kept, graph.PairOf(at[names[0]], at[names[1]]))
	}
	c := graph.Constraints{Keep: graph.New(len(t), kept)}
	for _, names := range o.Forbid {
		i, hasI := at[names[0]]
		j, hasJ := at[names[1]]
		if !hasI || !hasJ {
			continue
		}
		if c.Keep.Has(graph.PairOf(i, j)) {
			return c, nil, engine.Errorf(engine.CodeBadOption, "The pair %q and %q is in both keep and forbid. Remove it from one.", names[0], names[1])
		}
		c.Bar(graph.PairOf(i, j))
	}

	var unjudged, imposed screen.Pairs
	for i, j := range screen.RarelyTogether(observed, t.Rows(), fewestShared) {
		if c.Keep.Has(graph.Pair{I: i, J: j}) {
			imposed.Add(t, i, j)
		} else {
			unjudged.Add(t, i, j)
			c.Bar(graph.Pair{I: i, J: j})
		}
	}
	return c, slices.Concat(unjudged.Unjudged(t, fewestShared, "cannot be judged, and no edge is drawn"),
		imposed.Unjudged(t, fewestShared, "cannot be judged. The edge asked for is there, but the data do not determine its strength")), nil
}
