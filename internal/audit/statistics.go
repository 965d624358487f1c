package audit

import (
	"cmp"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// pair holds the moments of two columns over the rows that have both.
type pair struct {
	n                         int
	meanX, meanY, sdX, sdY, r float64
}

func pairOf(x, y []float64) (p pair) {
	for i, a := range x {
		if !math.IsNaN(a + y[i]) {
			p.n, p.meanX, p.meanY = p.n+1, p.meanX+a, p.meanY+y[i]
		}
	}
	n := float64(max(p.n, 1))
	p.meanX, p.meanY = p.meanX/n, p.meanY/n
	var xx, yy, xy float64
	for i := range x {
		if a, b := x[i]-p.meanX, y[i]-p.meanY; !math.IsNaN(a + b) {
			xx, yy, xy = xx+a*a, yy+b*b, xy+a*b
		}
	}
	if p.sdX, p.sdY = math.Sqrt(xx/n), math.Sqrt(yy/n); xx > 0 && yy > 0 {
		p.r = max(-1, min(1, xy/n/p.sdX/p.sdY))
	}
	return p
}

// toUnit centres x, puts 0 in its holes and scales it to length 1, so that products of such vectors are correlations.
// It returns the standard deviation.
func toUnit(x []float64) float64 {
	mean, sd, n := screen.Moments(x)
	for i, v := range x {
		if x[i] = v - mean; math.IsNaN(v) {
			x[i] = 0
		}
	}
	if sd > 0 {
		linalg.Scale(1/(sd*math.Sqrt(float64(n))), x)
	}
	return sd
}

// spread returns at most count of the rows, evenly spaced.
func spread(rows []int, count int) []int {
	if len(rows) <= count {
		return rows
	}
	out := make([]int, count)
	for k := range out {
		out[k] = rows[k*len(rows)/count]
	}
	return out
}

func gather(values []float64, rows []int) []float64 {
	out := make([]float64, len(rows))
	linalg.Gather(out, values, rows)
	return out
}

// sorted returns the observed values in order.
func sorted(values []float64) []float64 {
	out := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(out)
	return out
}

// variety returns the number of distinct values, and the commonest with its count.
func variety(values []float64) (distinct int, mode float64, most int) {
	run, all := 0, sorted(values)
	for k, v := range all {
		if run++; k == 0 || v != all[k-1] {
			distinct, run = distinct+1, 1
		}
		if run > most {
			mode, most = v, run
		}
	}
	return distinct, mode, most
}

// falling compares indices, that of the larger size first.
func falling(sizes []float64) func(a, b int) int {
	return func(a, b int) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), a-b) }
}

// namesOf lists columns in the order of the table.
func namesOf(t engine.Table, columns []int) []string {
	var names []string
	for j, c := range t {
		if slices.Contains(columns, j) {
			names = append(names, c.Name)
		}
	}
	return names
}
