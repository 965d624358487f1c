package screen

import (
	"math"
	"slices"

	"gems/engine"
)

// Check refuses a table that is not well formed.
func Check(t engine.Table) error {
	if t.Rows() == 0 {
		return engine.Errorf(engine.CodeBadData, "The table has no rows or no columns. Pass a table with data in it.")
	}
	seen := make(map[string]bool, len(t))
	for _, c := range t {
		if seen[c.Name] {
			return engine.Errorf(engine.CodeBadData, "Two columns are named %q. Rename one.", c.Name)
		}
		seen[c.Name] = true
		if len(c.Values) != t.Rows() {
			return engine.Errorf(engine.CodeBadData, "Column %q has %d values but column %q has %d. Give every column the same length.",
				c.Name, len(c.Values), t[0].Name, t.Rows())
		}
		for i, v := range c.Values {
			if v > math.MaxFloat64 || v < -math.MaxFloat64 {
				return engine.Errorf(engine.CodeBadData, "Column %q is infinite in row %d. Correct the value or make it missing.", c.Name, i+1)
			}
			if c.Categorical() && !math.IsNaN(v) && (v < 0 || v >= float64(len(c.Levels)) || v != math.Trunc(v)) {
				return engine.Errorf(engine.CodeBadData, "Column %q holds %v in row %d, which is not the index of one of its %d levels.",
					c.Name, v, i+1, len(c.Levels))
			}
		}
	}
	return nil
}

// Moments returns the mean and standard deviation (divisor n) of the observed values.
// It works relative to the first of them, so a large mean does not swamp a tiny spread.
func Moments(values []float64) (mean, sd float64, observed int) {
	first := slices.IndexFunc(values, func(v float64) bool { return !math.IsNaN(v) })
	if first < 0 {
		return 0, 0, 0
	}
	// No value lies over √n deviations from the mean, so sums about one of them lose at most that to rounding.
	origin, sum, squares := values[first], 0.0, 0.0
	for _, v := range values {
		if d := v - origin; !math.IsNaN(v) {
			sum, squares, observed = sum+d, squares+d*d, observed+1
		}
	}
	shift := sum / float64(observed)
	return origin + shift, math.Sqrt(max(squares/float64(observed)-shift*shift, 0)), observed
}

// flaw says why a column cannot be used, or returns "".
func flaw(c engine.Column) string {
	low, high, observed := math.Inf(1), math.Inf(-1), 0
	for _, v := range c.Values {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
		if !math.IsNaN(v) {
			observed++
		}
	}
	const rounding = 5e-16
	switch {
	case observed == 0:
		return "has no observed values"
	case observed <= 2:
		return "has only one or two observed values"
	case high-low <= rounding*math.Abs(high):
		return "is constant"
	case high-low > 1e100 || high-low < 1e-100:
		return "has a range outside 1e-100 to 1e100, so its variance cannot be held (rescale it)"
	}
	return ""
}

// Usable sets aside the columns that are constant or nearly empty. For a required one that is an error.
func Usable(t engine.Table, required []string) (engine.Table, []engine.Warning, error) {
	kept := make(engine.Table, 0, len(t))
	var warnings []engine.Warning
	for _, c := range t {
		switch reason := flaw(c); {
		case reason == "":
			kept = append(kept, c)
		case slices.Contains(required, c.Name):
			return nil, nil, engine.Errorf(engine.CodeBadData, "Column %q was asked for but %s. Leave it out.", c.Name, reason)
		default:
			warnings = append(warnings, engine.Warningf("unusable_column", []string{c.Name}, "Column %q %s and was set aside.", c.Name, reason))
		}
	}
	return kept, warnings, nil
}

// Rows returns a table of the given rows, which may repeat.
func Rows(t engine.Table, keep []int) engine.Table {
	out := slices.Clone(t)
	for j, c := range t {
		out[j].Values = make([]float64, len(keep))
		for k, i := range keep {
			out[j].Values[k] = c.Values[i]
		}
	}
	return out
}
