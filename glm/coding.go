package glm

import (
	"math"
	"slices"
	"strconv"

	"gems/engine"
)

// label is the level that a numeric code stands for.
func label(code float64) string {
	if size := math.Abs(code); size >= 1e21 || size < 1e-6 && size > 0 {
		return strconv.FormatFloat(code, 'g', -1, 64)
	}
	return strconv.FormatFloat(code+0, 'f', -1, 64)
}

// distinct returns the observed values in increasing order, each once.
func distinct(values []float64) []float64 {
	out := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(out)
	return slices.Compact(out)
}

// factor returns a column of codes, or a factor, as a factor with only the levels that occur.
func factor(c engine.Column) engine.Column {
	codes := distinct(c.Values)
	out := engine.Column{Name: c.Name, Values: slices.Clone(c.Values), Levels: make([]string, len(codes))}
	for l, code := range codes {
		if out.Levels[l] = label(code); c.Categorical() {
			out.Levels[l] = c.Levels[int(code)]
		}
	}
	if out.Order = c.Order; !c.Categorical() {
		out.Order = out.Levels
	}
	for i, value := range c.Values {
		if l, found := slices.BinarySearch(codes, value); found {
			out.Values[i] = float64(l)
		}
	}
	return out
}

// reordered returns a factor that has no holes with its levels in the order of labels. Any that labels lacks come last.
func reordered(c engine.Column, labels []string) engine.Column {
	out := engine.Column{Name: c.Name, Values: slices.Clone(c.Values)}
	for _, level := range slices.Concat(labels, c.Levels) {
		if slices.Contains(c.Levels, level) && !slices.Contains(out.Levels, level) {
			out.Levels = append(out.Levels, level)
		}
	}
	for i, value := range c.Values {
		out.Values[i] = float64(slices.Index(out.Levels, c.Levels[int(value)]))
	}
	return out
}

func standardised(values []float64, center, scale float64) []float64 {
	out := make([]float64, len(values))
	for i, value := range values {
		out[i] = (value - center) / scale
	}
	return out
}

// code is the number that a level stands for, if it is one.
func code(level string) (float64, bool) {
	value, err := strconv.ParseFloat(level, 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}
