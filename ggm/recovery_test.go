package ggm

import (
	"math"
	"slices"
	"testing"

	"gems/engine"
	"gems/internal/testtable"
)

func TestIndependentColumnsGiveFewEdges(t *testing.T) {
	const runs = 30
	edges := 0
	for seed := range uint64(runs) {
		edges += len(mustFit(t, simulate(seed, noEdges, 200, 50, 0.2), Options{}).Edges)
	}
	if edges > 3*runs {
		t.Errorf("%v false edges a run", float64(edges)/runs)
	}
}

// askInForms leaves each row with the first quarter of the columns and two of the other three.
func askInForms(t engine.Table) engine.Table {
	for j, c := range t {
		for i := range c.Values {
			if 4*j/len(t) == 1+i%3 {
				c.Values[i] = math.NaN()
			}
		}
	}
	return t
}

func TestKnownGraphsAreRecovered(t *testing.T) {
	hubs := func(i, j int) float64 {
		if i%20 == 0 && j/20 == i/20 {
			return 0.21
		}
		return 0
	}
	dense := func(i, j int) float64 {
		if (i*7+j*j)%3 == 0 {
			return 0.1 * float64(1-2*((i+j/2)%2))
		}
		return 0
	}
	for name, test := range map[string]struct {
		truth testtable.Design
		table engine.Table
	}{
		"chain with more columns than rows": {chain, simulate(1, chain, 100, 120, 0.1)},
		"hubs":                              {hubs, simulate(2, hubs, 400, 60, 0.2)},
		"grid":                              {lattice(7, -0.24), simulate(3, lattice(7, -0.24), 500, 49, 0.2)},
		"dense":                             {dense, simulate(4, dense, 5000, 24, 0.1)},
		"planned forms":                     {chain, askInForms(simulate(5, chain, 400, 40, 0))},
	} {
		found, edges, wrong := edgeNames(mustFit(t, test.table, Options{})), 0, 0
		for j := range test.table {
			for i := range j {
				if test.truth(i, j) != 0 {
					edges++
				}
				if (test.truth(i, j) != 0) != slices.Contains(found, nameOf(i)+"-"+nameOf(j)) {
					wrong++
				}
			}
		}
		if t.Logf("%s: %d wrong pairs beside %d edges", name, wrong, edges); wrong > edges/7 {
			t.Fail()
		}
	}
}
