package audit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/engine"
	"gems/internal/testtable"
)

func TestForwardSelectionFindsThePartsOfAnExactSum(t *testing.T) {
	table := testtable.Simulate(1, testtable.Chain, 300, 12, 0)
	slopes, total := map[int]float64{2: 1, 3: -2, 9: 0.5}, make([]float64, 300)
	for j, slope := range slopes {
		for i, v := range table[j].Values {
			total[i] += slope * v
		}
	}
	s := newSelector(append(table, engine.Column{Name: "total", Values: total}))
	parts, weights, explained := s.forward(12, make([]bool, 13))
	testtable.AssertNear(t, "explained", explained, 1, 1e-9)
	for a, j := range parts {
		testtable.AssertNear(t, "slope", weights[a]*s.sd[12]/s.sd[j], slopes[j], 1e-7)
	}
}

func TestRisingShareCountsTheExceptions(t *testing.T) {
	x, y := make([]float64, 200), make([]float64, 200)
	for i, k := range rand.New(rand.NewPCG(1, 1)).Perm(200) {
		x[i] = float64(k / 4)
		if y[i] = math.Sqrt(x[i]); k%50 == 9 {
			y[i] += 0.01 // in order, but no function of x
		}
	}
	testtable.AssertNear(t, "share", risingShare(x, y), (196.0-4)/(200-4), 1e-12)
}

func TestKurtosisMatchesItsDefinitionInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1e-95, 1, 1e95} {
		// A 0/1 column with a share p of ones has a kurtosis of 1 / (p (1 - p)) - 3.
		values := []float64{math.NaN(), 7 * unit, 7 * unit, math.NaN(), 7 * unit, 9 * unit, 7 * unit}
		testtable.AssertNear(t, "kurtosis", kurtosisOf(values), 1/(0.2*0.8)-3, 1e-9)
	}
}

// Contradictions among blocks of columns need not show in any cycle of pairs.
func TestANodeDeterminedByNeighboursNeverSeenTogether(t *testing.T) {
	table := testtable.Simulate(1, testtable.Chain, 300, 3, 0)
	net := Network{Table: table, R2: []float64{0.9999, 0.9999, 0.9999}, Neighbours: [][]int{{1, 2}, {0, 2}, {0, 1}}}
	if warnings := net.Check(); warnings != nil {
		t.Errorf("complete rows gave %v", warnings)
	}
	for i := range 300 {
		table[i%3].Values[i] = math.NaN()
	}
	if warnings := net.Check(); len(warnings) != 1 || warnings[0].Code != "contradictory_pairs" {
		t.Errorf("split rows gave %v", warnings)
	}
}

func TestOddTablesNeverPanic(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 1500 {
		n, p := 3+rng.IntN(70), 2+rng.IntN(5)
		table := make(engine.Table, p)
		for j := range table {
			values, rate, scale := make([]float64, n), rng.Float64()*float64(rng.IntN(2)), math.Pow(10, float64(90*(rng.IntN(3)-1)))
			kind := rng.IntN(5)
			for i := range values {
				z := rng.NormFloat64()
				values[i] = []float64{scale * z, math.Round(z / 2), math.Exp(5 * z), float64(i), rowSum(table[:j], i) + math.Round(z/3)}[kind]
				if i > 2 && rng.Float64() < rate {
					values[i] = math.NaN()
				}
			}
			table[j] = engine.Column{Name: testtable.NameOf(j), Values: values}
		}
		Network{Table: table, R2: slices.Repeat([]float64{0.999}, p), Neighbours: make([][]int, p)}.Check()
		Regression{Table: table, Linear: rng.IntN(2) == 0}.Check()
	}
}

func rowSum(table engine.Table, i int) (sum float64) {
	for _, c := range table {
		if v := c.Values[i]; !math.IsNaN(v) {
			sum += v
		}
	}
	return sum
}
