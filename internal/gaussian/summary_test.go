package gaussian

import (
	"math"
	"testing"

	"gems/internal/graph"
	"gems/internal/testtable"
)

func TestSummaryFitsAsItsRowsDo(t *testing.T) {
	const n, p = 50, 4
	table := testtable.Simulate(1, testtable.Chain, n, p, 0)
	_, centre, scale := testtable.Standardised(table)
	covariance := make([]float64, p*p)
	for at := range covariance {
		i, j := at/p, at%p
		for row := range n {
			covariance[at] += (table[i].Values[row] - centre[i]) * (table[j].Values[row] - centre[j]) / n
		}
	}
	cycle := graph.New(p, []graph.Pair{{I: 0, J: 1}, {I: 1, J: 2}, {I: 2, J: 3}, {I: 0, J: 3}})
	deviance := func(data *Sample) float64 {
		f := NewFitter(data, nil)
		start, err := f.At(make([]float64, p), f.Independence().K)
		if err != nil {
			t.Fatal(err)
		}
		e, err := f.FitUnder(start, cycle, 1e-9)
		if err != nil || math.Abs(e.K.Off[0]) < 0.1 {
			t.Fatal(e, err)
		}
		return e.Expected.Deviance + data.Constant()
	}
	testtable.AssertNear(t, "deviance", deviance(NewSummary(covariance, p, n)), deviance(NewSample(table, centre, scale)), 1e-7)
}
