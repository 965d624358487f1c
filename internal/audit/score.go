package audit

import (
	"cmp"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// score tests whether column j rises with the sum or the mean of some items, which may be reversed or missing.
// Being free of the function's form, it sees through any rounding, rescaling or banding of the score.
func (s *selector) score(j int, parts []int, weights []float64) (relation, bool) {
	items, reversed := s.equallyWeighted(parts, weights)
	if len(items) < 2 {
		return relation{}, false
	}
	rows := s.completeRows(j, nil)
	low, high := math.Inf(1), math.Inf(-1)
	answers := make([][]float64, len(items))
	for a, k := range items {
		answers[a] = gather(s.table[k].Values, rows)
		for _, v := range answers[a] {
			if !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	complete, means, sums := make([]float64, len(rows)), make([]float64, len(rows)), make([]float64, len(rows))
	for i := range rows {
		count := 0
		for a := range items {
			if v := answers[a][i]; !math.IsNaN(v) {
				if count++; reversed[a] {
					v = low + high - v
				}
				sums[i] += v
			}
		}
		if means[i], complete[i] = sums[i]/float64(count), sums[i]; count < len(items) {
			complete[i] = math.NaN()
		}
	}
	y := gather(s.table[j].Values, rows)
	for _, x := range [][]float64{means, sums, complete} {
		// A smooth series is often the rounded mean of its two neighbours, so two items get half the exceptions.
		if share := risingShare(x, y); share >= leastShare && (len(items) > 2 || share >= (1+leastShare)/2) {
			return relation{column: j, parts: items, share: share}, true
		}
	}
	return relation{}, false
}

// equallyWeighted keeps the parts whose slopes, in their own units, are about as large as the typical one.
func (s *selector) equallyWeighted(parts []int, weights []float64) (items []int, reversed []bool) {
	slopes, total := make([]float64, len(parts)), 0.0
	for a, k := range parts {
		slopes[a], total = math.Abs(weights[a])/s.sd[k], total+math.Abs(weights[a])
	}
	order, typical := graph.UpTo(len(parts)), 0.0
	slices.SortFunc(order, falling(slopes))
	for rest := total / 2; rest > 0; order = order[1:] {
		typical, rest = slopes[order[0]], rest-math.Abs(weights[order[0]])
	}
	for a, k := range parts {
		if slopes[a] > 0.4*typical && slopes[a] < 2.5*typical {
			items, reversed = append(items, k), append(reversed, weights[a] < 0)
		}
	}
	return items, reversed
}

// recoding tests whether column j is a monotone function of column k, such as its logarithm or its bands.
func (s *selector) recoding(j, k int) (relation, bool) {
	if !monotone(s.table[k].Values, s.table[j].Values, 0.02) {
		return relation{}, false
	}
	rows := s.completeRows(j, []int{k})
	x, y := gather(s.table[k].Values, rows), gather(s.table[j].Values, rows)
	if s.row(j)[k] < 0 {
		for i := range x {
			x[i] = -x[i]
		}
	}
	share := risingShare(x, y)
	return relation{column: j, parts: []int{k}, curved: true, share: share}, share >= 0.99 && len(rows) >= 2*spareRows
}

// risingShare is the largest share of rows on which y is a function of x that never falls. As a constant
// is such a function, the rows at y's commonest value do not count. It is 0 where a match would mean little.
func risingShare(x, y []float64) float64 {
	if !monotone(x, y, 1-leastShare) || pairOf(x, y).r < 0.7 {
		return 0
	}
	rows := slices.DeleteFunc(graph.UpTo(len(x)), func(i int) bool { return math.IsNaN(x[i]) })
	inOrder := gather(y, rows)
	distinct, _, most := variety(inOrder)
	if len(rows)-most < spareRows || trends(inOrder) {
		return 0
	}
	// With ties of x in falling order of y, a rising subsequence takes one value of y from each.
	slices.SortFunc(rows, func(a, b int) int {
		if math.Abs(x[a]-x[b]) <= 1e-12*math.Abs(x[a]) {
			return cmp.Compare(y[b], y[a])
		}
		return cmp.Compare(x[a], x[b])
	})
	var ends []float64 // the least last value of a subsequence of each length
	for _, i := range rows {
		if at, _ := slices.BinarySearch(ends, math.Nextafter(y[i], math.Inf(1))); at < len(ends) {
			ends[at] = y[i]
		} else {
			ends = append(ends, y[i])
		}
	}
	share := float64(len(ends)-most) / float64(len(rows)-most)
	// A real measure that is much coarser than x can nearly follow from it, so the coarser y is, the fewer exceptions it gets.
	scores, _, _ := variety(x)
	if distinct < 4 && (share < 1 || len(rows)-most < 2*spareRows) || 3*distinct < 2*scores && share < 0.98 {
		return 0
	}
	return share
}

// monotone is a quick screen: from each row to the next, y moves with x, or against it, in all but about this share of its moves.
func monotone(x, y []float64, exceptions float64) bool {
	with, against, last := 0, 0, -1
	for i := range x {
		if math.IsNaN(x[i] + y[i]) {
			continue
		}
		if last >= 0 {
			if product := (x[i] - x[last]) * (y[i] - y[last]); product > 0 {
				with++
			} else if product < 0 {
				against++
			}
		}
		if last = i; float64(min(with, against)) > 3+exceptions*float64(with+against) {
			return false
		}
	}
	return true
}

// trends reports whether the values nearly always move one way down the table. Any two such series are functions of each other.
func trends(values []float64) bool {
	rises, falls := 0, 0
	for i, v := range values[1:] {
		if v > values[i] {
			rises++
		} else if v < values[i] {
			falls++
		}
	}
	return 4*min(rises, falls) < max(rises, falls)
}

// closure tests whether column j and some of the parts are shares that add up to about 100 or 1, as in a chemical analysis.
func (s *selector) closure(j int, parts []int, weights []float64) (relation, bool) {
	items, reversed := s.equallyWeighted(parts, weights)
	if len(items) < 2 || slices.Contains(reversed, false) {
		return relation{}, false
	}
	rows := s.completeRows(j, items)
	sums := gather(s.table[j].Values, rows)
	for _, k := range items {
		linalg.Axpy(1, gather(s.table[k].Values, rows), sums)
	}
	mean, sd, n := screen.Moments(sums)
	whole := 100.0
	if mean < 10 {
		whole = 1
	}
	return relation{column: j, parts: items, whole: whole}, n >= len(items)+spareRows && math.Abs(mean/whole-1) < 0.02 && sd < s.sd[j]/4
}

// bands reports whether the levels of a column cut the response into ranges that touch and do not overlap.
// Groups that truly differ so much leave a gap.
func bands(c engine.Column, response []float64) bool {
	const mostBands = 10
	var levels, lows, highs []float64
	for i, v := range c.Values {
		if y := response[i]; !math.IsNaN(v + y) {
			k := slices.Index(levels, v)
			if k < 0 {
				if k, levels, lows, highs = len(levels), append(levels, v), append(lows, y), append(highs, y); k == mostBands {
					return false
				}
			}
			lows[k], highs[k] = min(lows[k], y), max(highs[k], y)
		}
	}
	slices.Sort(lows)
	slices.Sort(highs)
	for k := 1; k < len(levels); k++ {
		if gap := lows[k] - highs[k-1]; gap <= 0 || 4*gap > min(highs[k]-lows[k], highs[k-1]-lows[k-1]) {
			return false
		}
	}
	_, _, most := variety(c.Values)
	return pairOf(c.Values, response).n-most >= spareRows
}
