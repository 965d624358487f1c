package glm

import (
	"cmp"

	"gems/engine"
	"gems/glm/internal/design"
)

// Limits that keep a fit within a browser's memory. A number takes three features, and a factor one per level.
const (
	mostLevels       = 200
	mostPredictors   = 10_000
	mostFeatureCells = 50_000_000
	mostCoefficients = 1000
)

func checkSize(t engine.Table) error {
	features := 0
	for _, c := range t {
		if len(c.Levels) > mostLevels {
			return engine.Errorf(engine.CodeTooLarge, "Column %q has %d levels, and the limit is %d. Merge levels or exclude the column.",
				c.Name, len(c.Levels), mostLevels)
		}
		features += cmp.Or(len(c.Levels), 3)
	}
	if len(t) > mostPredictors {
		return engine.Errorf(engine.CodeTooLarge, "The table has %d predictors, and the limit is %d. Choose some with option columns.", len(t), mostPredictors)
	}
	if features > 3*mostPredictors {
		return engine.Errorf(engine.CodeTooLarge, "The factors have too many levels in all: the limit is %d, counting a number as 3. Use fewer columns.",
			3*mostPredictors)
	}
	if features*t.Rows() > mostFeatureCells {
		return engine.Errorf(engine.CodeTooLarge, "The table has %d rows, and the limit for these predictors is %d. Use fewer rows or columns.",
			t.Rows(), mostFeatureCells/features)
	}
	return nil
}

// checkForced refuses a model that must hold more coefficients than can be estimated.
func (s *study) checkForced() error {
	columns, n := 1, len(s.response.y)
	for _, v := range s.keep {
		columns += design.Width(len(s.predictors[v].Levels))
	}
	remedy := "Name fewer predictors in option keep."
	if !*s.options.Select {
		remedy = "Use fewer columns, or let the search choose by leaving out select: false."
	}
	if classes := len(s.response.outcomes); s.options.Family == "multinomial" {
		columns *= classes - 1
	} else if s.options.Family == "ordinal" {
		columns += classes - 2
	}
	switch {
	case s.cluster != nil && s.clusters < 2:
		return engine.Errorf(engine.CodeBadData, "Column %q makes one cluster of all the rows. Name a column that tells several apart, or leave out option cluster.", s.options.Cluster)
	case columns >= n:
		return engine.Errorf(engine.CodeNoFit, "The model must hold %d coefficients, but only %d rows have a response. %s", columns, n, remedy)
	case columns > mostCoefficients:
		return engine.Errorf(engine.CodeTooLarge, "The model must hold %d coefficients, and the limit is %d. %s", columns, mostCoefficients, remedy)
	}
	return nil
}

// mostColumns bounds the columns that a search may select, each of which has width coefficients.
func (s *study) mostColumns(width int) int {
	n := len(s.response.y)
	// Near n columns, chosen from more, any response is fitted perfectly.
	if s.columns() > n-2 {
		return min(max(n/2, 2), mostCoefficients/width)
	}
	return min(n-2, mostCoefficients/width)
}

// columns counts those of all the predictors, with the intercept.
func (s *study) columns() int {
	count := 1
	for _, p := range s.predictors {
		count += design.Width(len(p.Levels))
	}
	return count
}
