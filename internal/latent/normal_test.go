package latent

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"gems/internal/testtable"
)

func TestSlicesMatchIntegration(t *testing.T) {
	for _, ends := range [][2]float64{
		{-endless, 0}, {1.3, endless}, {-0.4, 0.3}, {2, 2.01}, {-1e-6, 1e-6}, {-7, -6}, {9, endless}, {-endless, -14}, {30, 30.1}, {-3, 5},
	} {
		nearest := min(max(0, ends[0]), ends[1])
		a, b := max(ends[0], nearest-12), min(ends[1], nearest+12)
		moment := func(about float64, power float64) float64 {
			return quad.Fixed(func(x float64) float64 {
				return math.Pow(x-about, power) * math.Exp((nearest*nearest-x*x)/2)
			}, a, b, 400, nil, 0)
		}
		var got slice
		standardNormal().between(ends[0], ends[1], &got)
		mass := moment(0, 0)
		mean := moment(0, 1) / mass
		variance, tolerance := moment(mean, 2)/mass, 1e-3
		if math.Abs(nearest) > 10 {
			tolerance = 0.02 // The exponential approximation.
		}
		testtable.AssertNear(t, "mean", (got.mean-mean)/math.Sqrt(variance), 0, tolerance)
		testtable.AssertNear(t, "variance", got.variance/variance, 1, tolerance)
		testtable.AssertNear(t, "log probability", math.Log(got.mass)-got.exponent/2, math.Log(mass)-(nearest*nearest+logTwoPi)/2, tolerance)
	}
}

// A quadrant has the probability 1/4 + asin(r) / 2 pi, and each mean is (1 + r) / (2 sqrt(2 pi)) over that.
func TestAQuadrantMatchesItsClosedForm(t *testing.T) {
	for _, r := range []float64{-0.95, -0.5, 0, 0.6, 0.99} {
		mass, mean, _ := standardNormal().rectangle(square{1, r, 1}, pair{}, pair{6, endless})
		want := 0.25 + math.Asin(r)/(2*math.Pi)
		testtable.AssertNear(t, "probability", mass, want, 1e-5)
		for _, got := range []float64{mean.a, mean.b} {
			testtable.AssertNear(t, "mean", got, (1+r)/(2*math.Sqrt(2*math.Pi)*want), 1e-4)
		}
	}
}

func TestASavedMarginKeepsTiesAndEnds(t *testing.T) {
	column := make([]float64, 3000)
	for i := range 2000 {
		column[i] = float64((i + 1) * (i + 1))
	}
	saved := MarginOf(column).Saved(0, 1)
	if !saved.Valid() || len(saved.Values) > savedValues+2 || saved.Values[0] != 0 || slices.Max(saved.Values) != slices.Max(column) {
		t.Fatalf("%d values: %v", len(saved.Values), saved.Values)
	}
	testtable.AssertNear(t, "the cut above the zeros", saved.Cuts[0], quantile(1.0/3), 1e-12)
	testtable.AssertNear(t, "the median's root", math.Sqrt(saved.Value(0)), 500, 30)
}
