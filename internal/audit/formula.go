package audit

import (
	"math"
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

const (
	// spareRows is how many more rows than parts a relation must be tested on.
	spareRows = 15
	// leastShare is that of the rows in which a formula must hold. The rest may be slips.
	leastShare = 0.9
	// coarsest is the largest rounding error, in standard deviations, at which a match is evidence of a formula.
	coarsest = 0.06
)

// formula tests whether column j is a linear function of some of the parts, to rounding.
// In logarithms, that is a product of their powers.
func (s *selector) formula(j int, parts []int, logarithms bool) (relation, bool) {
	unfit := func(k int) bool {
		return logarithms && slices.ContainsFunc(s.table[k].Values, func(v float64) bool { return v <= 0 })
	}
	if unfit(j) {
		return relation{}, false
	}
	parts = slices.DeleteFunc(slices.Clone(parts), unfit)
	for len(parts) > 0 {
		rows := s.completeRows(j, parts)
		if len(rows) < len(parts)+spareRows {
			parts = parts[:len(parts)-1]
			continue
		}
		columns := make([][]float64, len(parts)+1)
		for a, k := range append(slices.Clone(parts), j) {
			if columns[a] = gather(s.table[k].Values, rows); logarithms {
				for i, v := range columns[a] {
					columns[a][i] = math.Log(v)
				}
			}
		}
		line, ok := trimmedLine(columns)
		if !ok {
			break
		}
		var needed []int
		for a, k := range parts {
			if line.needed[a] && (logarithms || math.Abs(line.slopes[a])*s.sd[k] > s.halfStep(j)/4) {
				needed = append(needed, k)
			}
		}
		if len(needed) == len(parts) {
			share := s.shareWithinRounding(j, parts, rows, line, logarithms)
			return relation{column: j, parts: parts, curved: logarithms, share: share}, share >= leastShare
		}
		parts = needed
	}
	return relation{}, false
}

// shareWithinRounding leaves out the rows at the column's commonest value, since a column that is mostly 0 matches any other there.
func (s *selector) shareWithinRounding(j int, parts, rows []int, l line, logarithms bool) float64 {
	distinct, mode, most := variety(gather(s.table[j].Values, rows))
	if distinct < 5 || len(rows)-most < len(parts)+spareRows-1 {
		return 0
	}
	rounding := func(k, row int) float64 {
		if logarithms {
			return s.halfStep(k) / s.table[k].Values[row]
		}
		return s.halfStep(k)
	}
	within, near := 0, 0
	for i, row := range rows {
		own, inherited := rounding(j, row), 0.0
		for a, k := range parts {
			if s.halfStep(k) < 0.5 { // Whole numbers are taken as exact.
				inherited = math.Hypot(inherited, l.slopes[a]*rounding(k, row))
			}
		}
		// The line itself is estimated, which adds a little.
		slack := 1 + 2*math.Sqrt(float64(len(parts)+1)/float64(len(rows)))
		switch miss := math.Abs(l.residuals[i]) / (slack * min(own+inherited, coarsest*l.sd)); {
		case s.table[j].Values[row] == mode:
		case miss <= 1:
			within++
		case miss < 1.5:
			near++
		}
	}
	// Rounding errors end sharply, and slips lie far beyond. Noise tails off in between.
	if 100*near > within {
		return 0
	}
	return float64(within) / float64(len(rows)-most)
}

// halfStep is the most that rounding to its decimal places can have moved a value of column j.
func (s *selector) halfStep(j int) float64 {
	if s.halfSteps[j] == 0 {
		step, finest := 1.0, 1e-6*s.sd[j]
		for _, row := range s.completeRows(j, nil) {
			for v := s.table[j].Values[row]; step > finest && math.Abs(v/step-math.Round(v/step)) > 1e-3; {
				step /= 10
			}
		}
		s.halfSteps[j] = max(step, finest) / 2
	}
	return s.halfSteps[j]
}

// line is a regression that has ignored the rows which fit it worst.
type line struct {
	slopes, residuals []float64
	// needed marks the slopes that are far beyond their standard errors.
	needed []bool
	// sd is that of the response in the rows kept.
	sd float64
}

// trimmedLine regresses the last column on the others by least trimmed squares, from the start of least squares.
// It gives up once the fit is too loose to be a formula.
func trimmedLine(columns [][]float64) (l line, ok bool) {
	k, n := len(columns)-1, len(columns[0])
	kept, means, sds := graph.UpTo(n), make([]float64, k+1), make([]float64, k+1)
	block, gram, factor := make([]float64, (k+1)*n), make([]float64, (k+1)*(k+1)), make([]float64, k*k)
	l = line{slopes: make([]float64, k), residuals: make([]float64, n), needed: make([]bool, k)}
	const passes = 4
	for pass, before := 1, math.Inf(1); ; pass++ {
		m := len(kept)
		for a, column := range columns {
			x := block[a*m:][:m]
			linalg.Gather(x, column, kept)
			means[a], _, _ = screen.Moments(x)
			sds[a] = toUnit(x)
		}
		linalg.Gram(gram, block, k+1, m)
		linalg.GatherSymmetric(factor, gram, k+1, graph.UpTo(k))
		if sds[k] == 0 || !linalg.Cholesky(factor, k) {
			return l, false
		}
		weights := slices.Clone(gram[k*(k+1):][:k])
		linalg.Solve(factor, k, weights)
		left := max(1-linalg.Dot(weights, gram[k*(k+1):]), 1e-13)
		// Without a tenth of its rows, normal noise keeps 0.6 of its variance. Slips leave far less.
		if left > coarsest*coarsest && left > before/4 {
			return l, false
		}
		copy(l.residuals, columns[k])
		intercept := means[k]
		for a, w := range weights {
			l.slopes[a] = w * sds[k] / sds[a]
			linalg.Axpy(-l.slopes[a], columns[a], l.residuals)
			intercept -= l.slopes[a] * means[a]
		}
		sizes, small, half := make([]float64, n), 0, math.Sqrt(left)*sds[k]/2
		for i := range l.residuals {
			l.residuals[i] -= intercept
			if sizes[i] = math.Abs(l.residuals[i]); sizes[i] < half {
				small++
			}
		}
		// Normal noise has 38% of its values within half a standard deviation. An exact fit with slips has most.
		if left > coarsest*coarsest && 2*small < n {
			return l, false
		}
		if pass == passes {
			linalg.Inverse(gram, factor, k)
			for a, w := range weights {
				l.needed[a] = w*w > 25*gram[a*k+a]*left/float64(m-k-1)
			}
			l.sd = sds[k]
			return l, true
		}
		limit := sorted(sizes)[int(leastShare*float64(n))]
		kept, before = slices.DeleteFunc(graph.UpTo(n), func(i int) bool { return sizes[i] > limit }), left
	}
}
