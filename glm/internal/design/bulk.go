package design

import (
	"math"
	"slices"
)

// Bulk describes where most values of a number lie, whatever a few far ones do.
type Bulk struct {
	Median float64
	// Spread is the standard deviation of a normal variable with the same quartiles. Where those
	// coincide, as in a column of mostly zeros, it comes from quantiles further out.
	Spread float64
	// Low and High are fences: the outer fiftieths, moved out by the distance between them.
	Low, High float64
}

// BulkOf describes the observed values.
func BulkOf(values []float64) Bulk {
	const quartilesApart = 1.349
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	last := len(sorted) - 1
	// between returns the values that many places from each end, or the nearest further out that differ.
	between := func(depth int) (low, high float64) {
		for ; depth > 0 && sorted[depth] == sorted[last-depth]; depth /= 2 {
		}
		return sorted[depth], sorted[last-depth]
	}
	low, high := between(last / 4)
	b := Bulk{Median: sorted[last/2]/2 + sorted[last-last/2]/2, Spread: (high - low) / quartilesApart}
	// Squares of values in units of the spread must stay finite.
	b.Spread = max(b.Spread, (sorted[last]-sorted[0])*1e-30)
	low, high = between(min(1+last/50, last/4))
	b.Low, b.High = low-(high-low), high+(high-low)
	return b
}

// Fenced returns the value, or the fence that it lies beyond.
func (b Bulk) Fenced(value float64) float64 { return min(max(value, b.Low), b.High) }

// Tamed returns the value, or the nearest that is within three spreads of the median.
func (b Bulk) Tamed(value float64) float64 {
	return min(max(value, b.Median-3*b.Spread), b.Median+3*b.Spread)
}

// FarGain is the fall in deviance from fitting a far row or two perfectly. A tamed column's score statistic leaves it out.
const FarGain = 4

// Wild reports whether taming would more than halve the values' sum of squares about the median.
func Wild(values []float64, b Bulk) bool {
	var whole, tamed float64
	for _, value := range values {
		if !math.IsNaN(value) {
			far, near := (value-b.Median)/b.Spread, (b.Tamed(value)-b.Median)/b.Spread
			whole, tamed = whole+far*far, tamed+near*near
		}
	}
	return whole > 2*tamed
}
