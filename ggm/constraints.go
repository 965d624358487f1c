package ggm

import (
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// fewestShared is the number of shared rows that an edge needs: any two points lie on a line.
const fewestShared = 3

// constraints are the edges that a search must keep and the pairs that it must leave alone.
type constraints struct {
	keep *graph
	// barred marks the pairs that are forbidden or cannot be judged. It is nil if there are none.
	barred []bool
}

func (c *constraints) allowed(i, j int) bool {
	return c.barred == nil || !c.barred[i*c.keep.order()+j]
}

func (c *constraints) bar(e pair) {
	p := c.keep.order()
	if c.barred == nil {
		c.barred = make([]bool, p*p)
	}
	c.barred[e.i*p+e.j], c.barred[e.j*p+e.i] = true, true
}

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
func newConstraints(t engine.Table, data *sample, o Options) (constraints, []engine.Warning, error) {
	at := screen.Positions(t.Names())
	var kept []pair
	for _, names := range slices.Concat(o.Graph, o.Keep) {
		kept = append(kept, pairOf(at[names[0]], at[names[1]]))
	}
	c := constraints{keep: newGraph(len(t), kept)}
	for _, names := range o.Forbid {
		i, hasI := at[names[0]]
		j, hasJ := at[names[1]]
		if !hasI || !hasJ {
			continue
		}
		if c.keep.has(pairOf(i, j)) {
			return c, nil, engine.Errorf(engine.CodeBadOption, "The pair %q and %q is in both keep and forbid. Remove it from one.", names[0], names[1])
		}
		c.bar(pairOf(i, j))
	}

	var unjudged, imposed screen.Pairs
	for i, j := range screen.RarelyTogether(data.observed, data.n, fewestShared) {
		if c.keep.has(pair{i, j}) {
			imposed.Add(t, i, j)
		} else {
			unjudged.Add(t, i, j)
			c.bar(pair{i, j})
		}
	}
	return c, slices.Concat(unjudged.Unjudged(t, fewestShared, "cannot be judged, and no edge is drawn"),
		imposed.Unjudged(t, fewestShared, "cannot be judged. The edge asked for is there, but the data do not determine its strength")), nil
}
