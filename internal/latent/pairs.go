package latent

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// Expectation propagation gets each cell's mean and variance right, but two skewed cells covary more than
// normal ones would, so it would put a tetrachoric correlation of 0.8 near 0.75. The sweep therefore adds
// what each pair of wide cells changes when both have their true intervals: the second term of a cluster
// expansion (Opper, Paquet and Winther, 2013). For a table of two columns that is exact.

// tilt is what a wide cell's true interval changes in the posterior G, m of the open cells, with all other sites as they are:
// the mean moves by G[.,a] first, and the second moment about m by G[.,a] second G[a,.].
type tilt struct {
	first, second float64
	// odds is the square of what the probability of the row is divided by, but for exp(exponent).
	odds, exponent float64
	// skew is the cell's skewness, and unit is one over its standard deviation. A hole has neither.
	skew, unit float64
	// information is the precision of the cell's reading given the rest of its row.
	information float64
}

const (
	// Up to this posterior correlation r, the first term of Mehler's series will do: the product of the skewnesses times r^2 / 2.
	seriesReach = 0.15
	// The quadrature covers this many posterior standard deviations on each side.
	quadratureReach = 5.5
)

// addOpen adds the covariances of a row's open cells to the sums, and corrects their means in y.
func (w *sweep) addOpen(row int) {
	k, open, tilts := len(w.open), w.open, w.tilts
	third := 0.0
	w.bent = w.bent[:0]
	for a, j := range open {
		from, into := w.covariance[a*k:][:a+1], w.spread[j*w.P:]
		skew, unit := tilts[a].skew, tilts[a].unit
		for b, v := range from[:a] {
			r := v * unit * tilts[b].unit
			if r*r < seriesReach*seriesReach {
				extra := skew * tilts[b].skew * r
				v, third = v+0.5*extra*v, third+extra*r*r
			} else {
				w.correctPair(row, a, b)
			}
			into[open[b]] += v
		}
		into[j] += from[a]
	}
	if w.deviance -= third / 3; len(w.bent) > 0 {
		w.addCorrections()
	}
}

// bendOf is an open cell's row of B G, followed by its entry of b, where the corrected
// pairs together move the open cells' means by G b and their second moments by G B G.
func (w *sweep) bendOf(a int) []float64 {
	k := len(w.open)
	row := w.bends[a*(k+1):][:k+1]
	if !slices.Contains(w.bent, a) {
		clear(row)
		w.bent = append(w.bent, a)
	}
	return row
}

func (w *sweep) addCorrections() {
	k, starts := len(w.open), w.starts[:len(w.bent)]
	moved, second, weights := w.rest[:k], w.sum[:k], w.known
	for u, a := range w.bent {
		starts[u], weights[u] = a*k, w.bends[a*(k+1)+k]
	}
	linalg.Combine(moved, w.covariance, starts, weights)
	for u, a := range w.bent {
		starts[u] = a * (k + 1)
	}
	for c, j := range w.open {
		for u, a := range w.bent {
			weights[u] = w.covariance[c*k+a]
		}
		linalg.Combine(second[:c+1], w.bends, starts, weights)
		w.y[j] += moved[c]
		for d, v := range second[:c+1] {
			w.spread[j*w.P+w.open[d]] += v - moved[c]*moved[d]
		}
	}
}

// correctPair adds to the bends the change that two cells make together, less those that each makes alone.
func (w *sweep) correctPair(row, a, b int) {
	k, i, j := len(w.open), w.open[a], w.open[b]
	posterior, y := square{w.covariance[a*k+a], w.covariance[a*k+b], w.covariance[b*k+b]}, pair{w.y[i], w.y[j]}
	precision := posterior.inverse()
	// Without the two sites, the readings have this covariance and centre, and the hidden values less noise.
	loosened := precision.plus(-1, square{w.weight[a], 0, w.weight[b]})
	loose := loosened.inverse()
	centre := loose.times(precision.times(y).minus(pair{w.shift[a], w.shift[b]}))
	hidden := loose.plus(-1, square{w.noise[i], 0, w.noise[j]})
	if !(hidden.aa > 0 && hidden.det() > 0) {
		return
	}
	first, second := w.cells[row*w.P+i], w.cells[row*w.P+j]
	origin, reach := pair{w.mean[i] + centre.a, w.mean[j] + centre.b}, quadratureReach/w.tilts[a].unit
	low := pair{atLeast(first.low, atMost(first.high, w.mean[i]+y.a)-reach), second.low}.minus(origin)
	high := pair{atMost(first.high, atLeast(first.low, w.mean[i]+y.a)+reach), second.high}.minus(origin)
	mass, mean, spread := w.normal.rectangle(hidden, low, high)
	if !(mass > 1e-30) {
		return
	}
	inverse := hidden.inverse()
	gap := loose.times(inverse.times(mean)).minus(y.minus(centre))
	moment := loose.plus(1, loose.around(inverse.around(spread.plus(-1, hidden)))).plus(1, gap.outer())

	s, t := &w.tilts[a], &w.tilts[b]
	pull := precision.times(gap).minus(pair{s.first, t.first})
	bend := precision.around(moment.plus(-1, posterior)).plus(-1, square{s.second, 0, t.second})
	w.logs.Add(posterior.det() * loosened.det() / (mass * mass * s.odds * t.odds))
	w.deviance += y.dot(precision.times(y)) - centre.dot(loosened.times(centre)) - s.exponent - t.exponent

	rowA, rowB := w.covariance[a*k:][:k], w.covariance[b*k:][:k]
	bendA, bendB := w.bendOf(a), w.bendOf(b)
	for c := range k {
		by := bend.times(pair{rowA[c], rowB[c]})
		bendA[c], bendB[c] = bendA[c]+by.a, bendB[c]+by.b
	}
	bendA[k], bendB[k] = bendA[k]+pull.a, bendB[k]+pull.b
}

// tiltOf describes a cell whose reading has this posterior variance, and would without its site lie offset lower with variance loose.
// The hidden value would then have the standard deviation sd, and cut is its slice.
func tiltOf(cut *slice, spread, offset, loose, sd float64) tilt {
	gap := loose*cut.mean/sd - offset
	moment := loose + loose*loose*(cut.variance-1)/(sd*sd) + gap*gap
	t := tilt{first: gap / spread, second: (moment - spread) / (spread * spread)}
	// An interval that cuts off next to nothing leaves its cell normal.
	if cut.variance < 0.95 {
		t.skew, t.unit = cut.third/(cut.variance*math.Sqrt(cut.variance)), 1/math.Sqrt(spread)
	}
	return t
}
