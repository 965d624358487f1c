package audit

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

const (
	// mostRows bounds the rows on which a relation is sought or tested.
	mostRows = 600
	// mostParts bounds the columns of a relation.
	mostParts = 100
)

// selector proposes the parts of a column, by forward selection on a sample of rows with their holes at the mean.
type selector struct {
	table    engine.Table
	observed []screen.Mask
	rows     int
	// unit has a row for each column, clipped so that one gross slip cannot hide a relation. sd is its spread so clipped.
	unit, sd []float64
	// correlations holds the rows of unit unit' that have been asked for.
	correlations [][]float64
	// halfSteps holds, where known, half of the last decimal place of each column.
	halfSteps []float64
}

func newSelector(t engine.Table) *selector {
	p, rows := len(t), spread(graph.UpTo(t.Rows()), mostRows)
	s := &selector{
		table: t, observed: screen.Observed(t), rows: len(rows), unit: make([]float64, p*len(rows)),
		sd: make([]float64, p), correlations: make([][]float64, p), halfSteps: make([]float64, p),
	}
	for j, c := range t {
		x := s.unit[j*s.rows:][:s.rows]
		linalg.Gather(x, c.Values, rows)
		for pass := 0; pass < 3 && clip(x); pass++ {
		}
		s.sd[j] = toUnit(x)
	}
	return s
}

// clip pulls in the values that lie over 5 standard deviations out, and reports whether there were any.
func clip(x []float64) (clipped bool) {
	mean, sd, _ := screen.Moments(x)
	for i, v := range x {
		if math.Abs(v-mean) > 5*sd {
			x[i], clipped = mean+math.Copysign(5*sd, v-mean), true
		}
	}
	return clipped
}

func (s *selector) row(j int) []float64 {
	if s.correlations[j] == nil {
		s.correlations[j] = make([]float64, len(s.table))
		linalg.MulT(s.correlations[j], s.unit, s.unit[j*s.rows:], len(s.table), 1, s.rows)
	}
	return s.correlations[j]
}

// forward adds the column that explains most of what is left of column j, while that is beyond chance.
// It returns the columns in that order, their standardised weights and the share of variance explained.
func (s *selector) forward(j int, barred []bool) (parts []int, weights []float64, explained float64) {
	p := len(s.table)
	// Given the parts so far: each column's covariance with j and its variance. factor is the parts' Cholesky factor, by columns.
	covariance, variance := slices.Clone(s.row(j)), slices.Repeat([]float64{1}, p)
	var factor [][]float64
	chance := (2*math.Log(float64(p)) + 2) / float64(s.rows)
	for len(parts) < min(mostParts, s.rows/3) && explained < 1-1e-9 {
		best, gain := -1, chance*(1-explained)
		for k, c := range covariance {
			if c*c > gain*variance[k] && variance[k] > 1e-9 && k != j && !barred[k] {
				best, gain = k, c*c/variance[k]
			}
		}
		if best < 0 {
			break
		}
		column := slices.Clone(s.row(best))
		for _, earlier := range factor {
			linalg.Axpy(-earlier[best], earlier, column)
		}
		linalg.Scale(1/math.Sqrt(variance[best]), column)
		linalg.Axpy(-column[j], column, covariance)
		linalg.AddSquares(-1, column, variance)
		parts, weights, factor, explained = append(parts, best), append(weights, column[j]), append(factor, column), explained+gain
	}
	for a := len(parts) - 1; a >= 0; a-- {
		for b := a + 1; b < len(parts); b++ {
			weights[a] -= factor[a][parts[b]] * weights[b]
		}
		weights[a] /= factor[a][parts[a]]
	}
	return parts, weights, explained
}

// completeRows returns rows in which column j and all the parts are observed.
func (s *selector) completeRows(j int, parts []int) []int {
	complete := slices.Clone(s.observed[j])
	for _, k := range parts {
		complete.Keep(s.observed[k])
	}
	return spread(complete.AppendRows(nil), mostRows)
}
