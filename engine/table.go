package engine

import "math"

// Column is one variable. NaN marks a missing value.
type Column struct {
	Name string
	// Values holds a number per row or, for a categorical column, an index into Levels.
	Values []float64
	// Levels is nil for a numeric column. The first level is the reference.
	Levels []string
	// Order lists the labels of Levels from lowest to highest. It is nil if they have no known order.
	Order []string
}

// Categorical reports whether the values index levels.
func (c Column) Categorical() bool { return c.Levels != nil }

// Missing counts the holes.
func (c Column) Missing() int {
	count := 0
	for _, v := range c.Values {
		if math.IsNaN(v) {
			count++
		}
	}
	return count
}

// Table is a set of columns of equal length with distinct names. No fit changes it.
type Table []Column

// Rows is the number of rows.
func (t Table) Rows() int {
	if len(t) == 0 {
		return 0
	}
	return len(t[0].Values)
}

// Names lists the column names in order.
func (t Table) Names() []string {
	names := make([]string, len(t))
	for j, c := range t {
		names[j] = c.Name
	}
	return names
}
