package screen

import (
	"math"

	"gems/engine"
)

// NotSummary refuses a correlation or covariance matrix, whole or as a triangle, given in place of rows.
func NotSummary(t engine.Table) error {
	var numeric engine.Table
	for _, c := range t {
		if !c.Categorical() {
			numeric = append(numeric, c)
		}
	}
	if len(numeric) < 2 || len(numeric) != t.Rows() {
		return nil
	}
	for j, c := range numeric {
		if !(c.Values[j] > 0) {
			return nil
		}
		for i, above := range c.Values[:j] {
			below, bound := numeric[i].Values[j], math.Sqrt(c.Values[j]*numeric[i].Values[i])
			if math.IsNaN(above) && math.IsNaN(below) || math.Abs(above-below) > 1e-6*bound ||
				math.Abs(above) > 1.001*bound || math.Abs(below) > 1.001*bound {
				return nil
			}
		}
	}
	return engine.Errorf(engine.CodeBadData,
		"The table looks like a correlation or covariance matrix: it is square and symmetric. Pass the data that it came from, a row per case.")
}
