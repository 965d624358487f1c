package resample

import (
	"math"
	"slices"
	"testing"

	"gems/engine"
	"gems/ggm"
	"gems/internal/graph"
	"gems/internal/testtable"
)

// stacked puts two tables one above the other, with a column that tells them apart.
func stacked(a, b engine.Table) (table engine.Table, by engine.Column) {
	for j, c := range a {
		table = append(table, engine.Column{Name: c.Name, Values: slices.Concat(c.Values, b[j].Values)})
	}
	values := slices.Concat(make([]float64, a.Rows()), slices.Repeat([]float64{1}, b.Rows()))
	return table, engine.Column{Name: "group", Values: values, Levels: []string{"a", "b"}}
}

func compared(t *testing.T, a, b engine.Table, resamples int) *Comparison {
	table, by := stacked(a, b)
	network := must(ggm.Fit(t.Context(), table, ggm.Options{}))
	return must(must(Compare(t.Context(), network, table, by, resamples, 1)).Run(t.Context()))
}

func TestStepDownByHand(t *testing.T) {
	replicate := func(global float64, values ...float64) Replicate {
		return Replicate{Keys: graph.UpTo(len(values)), Values: values, Figures: []float64{global}}
	}
	// The fourth pair is an edge of neither network.
	alone, adjusted, global := pValues(replicate(1, 0.5, 0.3, 0.1), []Replicate{
		replicate(0, 0.6, 0, 0), replicate(1, 0.4, 0, 0.1), replicate(2, 0, 0.2, 0, 0.35), replicate(0.5, 0, 0, 0),
	})
	if !slices.Equal(alone, []float64{0.4, 0.2, 0.4}) || !slices.Equal(adjusted, []float64{0.4, 0.4, 0.6}) || global != 0.6 {
		t.Errorf("got %v, %v and %v", alone, adjusted, global)
	}
}

// Shuffling the holes with the rows would make the small, incomplete group look unusual.
func TestPValuesAreUniformWhenOnlySizesHolesAndUnitsDiffer(t *testing.T) {
	const runs = 80
	var structure, strength float64
	for run := range uint64(runs) {
		a, b := testtable.Simulate(2*run, testtable.Chain, 80, 5, 0.35), testtable.Simulate(2*run+1, testtable.Chain, 240, 5, 0)
		for _, c := range b {
			for i := range c.Values {
				c.Values[i] = 3 + 2*c.Values[i]
			}
		}
		c := compared(t, a, b, 19)
		structure, strength = structure+c.Structure.PValue/runs, strength+c.GlobalStrength.PValue/runs
	}
	testtable.AssertNear(t, "mean p of the structure", structure, 0.525, 0.1)
	testtable.AssertNear(t, "mean p of the global strength", strength, 0.525, 0.1)
}

func TestARealDifferenceIsFoundAndPlaced(t *testing.T) {
	broken := func(i, j int) float64 {
		if i+j == 5 {
			return 0
		}
		return testtable.Chain(i, j)
	}
	c := compared(t, testtable.Simulate(1, testtable.Chain, 500, 6, 0.1), testtable.Simulate(2, broken, 500, 6, 0.1), 99)
	first := c.Edges[0]
	if first.Link != (Link{testtable.NameOf(2), testtable.NameOf(3)}) || first.PValue != 0.01 || c.Edges[1].PValue < 0.05 {
		t.Errorf("got %+v", c.Edges)
	}
	if c.Structure != (Test{math.Abs(first.Difference), 0.01}) || c.GlobalStrength.Values[0] <= c.GlobalStrength.Values[1] {
		t.Errorf("got %+v and %+v", c.Structure, c.GlobalStrength)
	}
}
