package gaussian

import (
	"gems/internal/graph"
	"gems/internal/linalg"
)

// denseRoute conditions each pattern of holes through the smaller of two dense blocks. One is K[m,m].
// The other is W[o,o], whose inverse Q gives the mean W[m,o] Q x[o] and the covariance W - W Q W.
// That is linear in Q, so the rows' Q are summed and the products taken once.
type denseRoute struct {
	k, w, sumQ, product []float64
	logDetK             float64
	// The present pattern's variables, the starts of their rows in k or w, and those of the rows of its inverse.
	missing, present, starts, steps []int
	row, given, solved              []float64
}

// largestSafePrecision bounds K's diagonal for the route through W, whose subtraction loses that factor squared in accuracy.
const largestSafePrecision = 1e3

// mostDense is the most variables for which the dense route and a stand-in, which hold a dozen more p x p matrices, fit in memory.
const mostDense = 1000

// routeCosts are rough counts of the operations of an E-step under a graph, by components and by dense blocks.
// Among a row's holes a variable has r neighbours on average, and about 1 - 1/r^2 of the holes form one component.
func (s *Sample) routeCosts(edges int, throughW bool) (components, dense float64) {
	p := float64(s.P)
	degree := 2 * float64(edges) / p
	dense = 2 * p * p * p
	for _, class := range s.classes {
		m, patterns, rows := float64(class.holes), float64(class.patterns), float64(class.rows)
		r := max(1, degree*m/p)
		giant, block := m*(1-1/(r*r)), m
		if throughW {
			block = min(m, p-m)
		}
		components += patterns*giant*(giant*(giant/2+16)+12*degree) + rows*(4*giant*giant+4*degree*m)
		dense += patterns*(block*block*(block/2+12)+8*p) + rows*(block*(p+block+30)+12*p)
	}
	return components, dense
}

func safeToInvert(k graph.Sparse) bool {
	for _, v := range k.Diag {
		if v > largestSafePrecision {
			return false
		}
	}
	return true
}

// fillDense is fill by the dense route.
func (c *conditioner) fillDense(mean []float64) bool {
	d, p := &c.dense, c.P
	d.k, d.w, d.sumQ, d.product = linalg.Resize(d.k, p*p), linalg.Resize(d.w, p*p), linalg.Resize(d.sumQ, p*p), linalg.Resize(d.product, p*p)
	d.row, d.given, d.solved = linalg.Resize(d.row, p), linalg.Resize(d.given, p), linalg.Resize(d.solved, p)
	d.missing, d.present = linalg.Resize(d.missing, p), linalg.Resize(d.present, p)
	d.starts, d.steps = linalg.Resize(d.starts, p), linalg.Resize(d.steps, p)
	c.k.Dense(d.k)
	clear(d.sumQ)
	safe, throughW := safeToInvert(c.k), 0
	for first := 0; first < len(c.rows); first = c.patternEnd[first] {
		missing, present := c.split(first)
		rows, block, source, sum := c.patternEnd[first]-first, missing, d.k, c.spread
		observedSide := safe && len(present) < len(missing)
		if observedSide {
			if throughW == 0 && !d.invert(p) {
				return false
			}
			block, source, sum, throughW = present, d.w, d.sumQ, throughW+rows
		}
		m := len(block)
		c.block, c.inverse = linalg.Resize(c.block, m*m), linalg.Resize(c.inverse, m*m)
		linalg.GatherSymmetric(c.block, source, p, block)
		if !linalg.Cholesky(c.block, m) || !c.proceed(m*m*m+rows*m*p) {
			return false
		}
		linalg.Inverse(c.inverse, c.block, m)
		for at, j := range block {
			d.starts[at], d.steps[at] = j*p, at*m
			c.logDet.AddTimes(rows, c.block[at*m+at]*c.block[at*m+at])
		}
		if c.spread != nil {
			linalg.AddAmong(sum, p, block, float64(rows), c.inverse)
		}
		for row := first; row < first+rows; row++ {
			if observedSide {
				d.fromObserved(c.z[row:], len(c.rows), mean, missing, present, c.inverse)
			} else {
				d.fromMissing(c.z[row:], len(c.rows), mean, missing, c.inverse)
			}
		}
	}
	// ln det K[m,m] = ln det W[o,o] + ln det K.
	c.logDetShift = float64(throughW) * d.logDetK
	if c.spread == nil {
		return true
	}
	if throughW > 0 {
		linalg.MirrorLower(d.sumQ, p)
		linalg.MulT(d.product, d.w, d.sumQ, p, p, p)
		linalg.MulTLower(d.sumQ, d.product, d.w, p, p)
		linalg.Axpy(float64(throughW), d.w, c.spread)
		linalg.Axpy(-1, d.sumQ, c.spread)
	}
	linalg.MirrorLower(c.spread, p)
	return true
}

// split lists the variables that a row lacks and those that it has.
func (c *conditioner) split(row int) (missing, present []int) {
	missing, present = c.dense.missing, c.dense.present
	absent, words, shift, m := c.absent[row>>6:], c.words, row&63, 0
	for j := range missing {
		missing[m], present[j-m] = j, j
		m += int(absent[j*words] >> shift & 1)
	}
	return missing[:m], present[:len(present)-m]
}

func (d *denseRoute) invert(p int) bool {
	copy(d.product, d.k)
	if !linalg.Cholesky(d.product, p) {
		return false
	}
	d.logDetK = linalg.LogDet(d.product, p)
	linalg.Inverse(d.w, d.product, p)
	return true
}

// fromMissing fills the row whose variable j is at z[j*stride], given the inverse of K[m,m].
func (d *denseRoute) fromMissing(z []float64, stride int, mean []float64, missing []int, inverse []float64) {
	row, m := d.row[:len(mean)], len(missing)
	for j, centre := range mean {
		row[j] = centre - z[j*stride]
	}
	for _, j := range missing {
		row[j] = 0
	}
	for at, start := range d.starts[:m] {
		d.given[at] = linalg.Dot(row, d.k[start:])
	}
	linalg.Combine(d.solved[:m], inverse, d.steps[:m], d.given)
	for at, j := range missing {
		z[j*stride] = mean[j] + d.solved[at]
	}
}

// fromObserved does the same, given the inverse of W[o,o].
func (d *denseRoute) fromObserved(z []float64, stride int, mean []float64, missing, present []int, inverse []float64) {
	o := len(present)
	for at, j := range present {
		d.given[at] = z[j*stride] - mean[j]
	}
	linalg.Combine(d.solved[:o], inverse, d.steps[:o], d.given)
	linalg.Combine(d.row, d.w, d.starts[:o], d.solved)
	for _, j := range missing {
		z[j*stride] = mean[j] + d.row[j]
	}
}
