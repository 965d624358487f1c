package margin

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gems/engine"
	"gems/internal/screen"
	"gems/internal/testtable"
)

func column(n int, record func(z float64) float64) []float64 {
	rng, values := rand.New(rand.NewPCG(1, 1)), make([]float64, n)
	for i := range values {
		values[i] = record(rng.NormFloat64())
	}
	return values
}

func TestStudentShareMatchesGonum(t *testing.T) {
	for _, x := range []float64{-6, -1.3, 0, 0.2, 2.5} {
		testtable.AssertNear(t, "share", studentShare(3*x, 9), distuv.StudentsT{Sigma: 1, Nu: pilots}.CDF(x), 1e-12)
	}
}

func TestBounds(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		record    func(z float64) float64
		low, high float64
	}{
		"either sign":   {func(z float64) float64 { return z }, -inf, inf},
		"height":        {func(z float64) float64 { return 170 + 9*z }, 0, inf},
		"depth":         {func(z float64) float64 { return -170 + 9*z }, -inf, 0},
		"mostly zero":   {func(z float64) float64 { return max(z, 0) }, 0, inf},
		"capped score":  {func(z float64) float64 { return min(27+3*z, 30) }, 0, 30},
		"short scale":   {func(z float64) float64 { return max(1, min(math.Round(3+z), 5)) }, 1, 5},
		"a temperature": {func(z float64) float64 { return 70 + 7*z }, 0, inf},
	} {
		if low, high := Of(column(500, c.record)).bounds(); low != c.low || high != c.high {
			t.Errorf("%s: got %v to %v", name, low, high)
		}
	}
}

// A hole's draws have the model's conditional mean, whatever the column's shape and however sure the model is.
func TestTiltKeepsTheMean(t *testing.T) {
	for _, record := range []func(float64) float64{math.Exp, func(z float64) float64 { return max(z, 0) }, func(z float64) float64 { return math.Copysign(1, z-0.5) }} {
		values := column(2000, record)
		mean, sd, _ := screen.Moments(values)
		for _, seen := range [][]float64{values, nil} {
			h := shapeOf(Column{Mean: mean, SD: sd}, Of(values), seen)
			for _, spread := range []float64{0.001, 0.3, 1} {
				for _, target := range []float64{mean - 0.3*sd, mean + sd} {
					h.tilt(target, spread*sd)
					drawn := make([]float64, 5000)
					for k := range drawn {
						drawn[k] = h.quantile((float64(k) + 0.5) / 5000)
					}
					testtable.AssertNear(t, "mean", stat.Mean(drawn, nil), target, 0.01*sd)
				}
			}
		}
	}
}

// A model with no record of its supports keeps every value that was possible.
func TestOnlyImpossibleValuesChangeWithoutARecord(t *testing.T) {
	values := column(400, math.Exp)
	mean, sd, _ := screen.Moments(values)
	table := engine.Table{{Name: "x", Values: append(values, slices.Repeat([]float64{math.NaN()}, 200)...)}}
	fill := func(draws int, seed uint64) (tables []engine.Table, _ error) {
		rng := rand.New(rand.NewPCG(seed, 0))
		for range max(draws, 1) {
			filled := slices.Clone(table[0].Values)
			for i := len(values); i < len(filled); i++ {
				filled[i] = mean + float64(min(draws, 1))*sd*rng.NormFloat64()
			}
			tables = append(tables, engine.Table{{Name: "x", Values: filled}})
		}
		return tables, nil
	}
	raw, _ := fill(1, 7)
	mended, err := Impute(context.Background(), table, []Column{{Name: "x", Mean: mean, SD: sd}}, 1, 7, fill)
	if err != nil || slices.Min(raw[0][0].Values) >= 0 {
		t.Fatal("the model should draw negative values", err)
	}
	for i, v := range raw[0][0].Values {
		if got := mended[0][0].Values[i]; got <= 0 || v > 0 && got != v {
			t.Errorf("row %d: %v became %v", i, v, got)
		}
	}
}
