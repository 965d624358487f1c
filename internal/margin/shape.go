package margin

import (
	"math"
	"slices"

	"gems/internal/screen"
)

// leastShaped is how many observed values it takes to show a column's shape.
const leastShaped = 30

// shape is a column's distribution, as groups of neighbouring values.
type shape struct {
	groups [][]float64
	// centres are the groups' means in units of sd, and logShares the logarithms of their weights.
	centres, logShares []float64
	mean, sd           float64
	// precision is 1 if the weights follow the column, and 0 if they are flat.
	precision float64
	// weights is the latest tilted distribution, and sums to 1.
	weights []float64
}

// shapeOf takes the possible values among those observed. If they are few, it spreads evenly over the support.
func shapeOf(c Column, s *Support, values []float64) *shape {
	seen := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !s.holds(v) })
	slices.Sort(seen)
	h := &shape{mean: c.Mean, sd: c.SD}
	if _, sd, _ := screen.Moments(seen); len(seen) >= leastShaped && sd > c.SD/2 {
		h.precision = (c.SD / sd) * (c.SD / sd)
	}
	switch n := len(seen); {
	case len(s.Values) > 0:
		for k, v := range s.Values {
			first, _ := slices.BinarySearch(seen, v)
			end, _ := slices.BinarySearch(seen, math.Nextafter(v, math.Inf(1)))
			count := 0.5
			if h.precision > 0 {
				count += float64(end - first)
			}
			h.add(s.Values[k:k+1], count)
		}
	case h.precision > 0:
		// The groups narrow toward both ends, and a value that fills a group has one to itself.
		for first := 0; first < n; {
			end := first + max(1, min(n/24, first/2, (n-first)/3))
			if seen[end-1] == seen[first] {
				end, _ = slices.BinarySearch(seen, math.Nextafter(seen[first], math.Inf(1)))
			} else {
				end, _ = slices.BinarySearch(seen, seen[end-1])
			}
			h.add(seen[first:end], float64(end-first))
			first = end
		}
	default:
		const points, size = 384, 8
		grid := make([]float64, points)
		for k := range grid {
			grid[k] = s.Low + (s.High-s.Low)*(1-math.Cos(math.Pi*(float64(k)+0.5)/points))/2
		}
		for group := range slices.Chunk(grid, size) {
			h.add(group, group[size-1]-group[0])
		}
	}
	h.weights = make([]float64, len(h.groups))
	return h
}

func (h *shape) add(group []float64, weight float64) {
	centre, _, _ := screen.Moments(group)
	h.groups, h.centres, h.logShares = append(h.groups, group), append(h.centres, centre/h.sd), append(h.logShares, math.Log(weight))
}

// inside leaves a conditional mean alone unless it is near or past an end of the column. There it bends it,
// smoothly and in order, to stay within: a line overshoots where the true regression must flatten.
func (h *shape) inside(mean, sd float64) float64 {
	low, high := h.centres[0]*h.sd, h.centres[len(h.centres)-1]*h.sd
	width := func(gap float64) float64 { return max(min(0.3*gap, sd/2), 1e-9*h.sd) }
	if w := width(h.mean - low); mean < low+w {
		return low + w*w/(low+2*w-mean)
	}
	if w := width(high - h.mean); mean > high-w {
		return high - w*w/(mean-high+2*w)
	}
	return mean
}

// tilt weighs the groups by f(x) exp(a x - b x²/2), for the column's distribution f. By Bayes' rule, b is the
// precision that the rest of the row adds to the column's own. Newton's method finds the a that gives the mean.
func (h *shape) tilt(mean, sd float64) {
	target := h.inside(mean, sd) / h.sd
	b := max(0, min(h.sd*h.sd/(sd*sd), 1e4)-h.precision)
	reach := b*(h.centres[len(h.centres)-1]-h.centres[0]) + 1e3
	a, low, high := h.precision*(target-h.mean/h.sd), -reach, reach
	for range 60 {
		top := math.Inf(-1)
		for k, x := range h.centres {
			h.weights[k] = h.logShares[k] + (a-b*(x-target)/2)*(x-target)
			top = max(top, h.weights[k])
		}
		var sum, first, second float64
		for k, x := range h.centres {
			w, d := math.Exp(h.weights[k]-top), x-target
			h.weights[k], sum, first, second = w, sum+w, first+w*d, second+w*d*d
		}
		for k := range h.weights {
			h.weights[k] /= sum
		}
		miss := first / sum
		if math.Abs(miss) < 1e-3*sd/h.sd {
			return
		}
		if miss > 0 {
			high = a
		} else {
			low = a
		}
		if a -= miss / (second/sum - miss*miss); !(a > low && a < high) {
			a = (low + high) / 2
		}
	}
}

// quantile is that of the latest tilted distribution.
func (h *shape) quantile(u float64) float64 {
	k := 0
	for ; k < len(h.weights)-1 && u >= h.weights[k]; k++ {
		u -= h.weights[k]
	}
	group := h.groups[k]
	if u >= h.weights[k] {
		return group[len(group)-1]
	}
	return group[int(u/h.weights[k]*float64(len(group)))%len(group)]
}
