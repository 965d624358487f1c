package latent

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// conditioner finds the posterior of one row's readings y, which are the hidden values less their
// mean, plus the noise of their column. Holes and wide cells are "open": their reading is unknown.
type conditioner struct {
	*Sample
	mean, hidden, noise []float64
	// precision is that of the readings, and logDet is minus its log determinant.
	precision []float64
	logDet    float64

	// y has the posterior means in the open cells, and pull is precision times y.
	y, pull []float64
	open    []int
	// For the open cells: the precision and shift of their sites as readings,
	// the Cholesky factor of their posterior precision, and their posterior covariance.
	weight, shift, factor, covariance []float64

	starts           []int
	known, rest, sum []float64
}

// newConditioner fails if the covariance is not positive definite.
func newConditioner(s *Sample, mean, covariance []float64) (*conditioner, bool) {
	p := s.P
	vector := func() []float64 { return make([]float64, p) }
	c := &conditioner{
		Sample: s, mean: mean, hidden: covariance, noise: slices.Clone(s.noises), precision: make([]float64, p*p), factor: make([]float64, p*p), covariance: make([]float64, p*p),
		y: vector(), pull: vector(), weight: vector(), shift: vector(), known: vector(), rest: vector(), sum: vector(),
		open: make([]int, p), starts: make([]int, p),
	}
	copy(c.factor, covariance)
	for j, noise := range s.noises {
		c.factor[j*p+j] += noise
	}
	if !linalg.Cholesky(c.factor, p) {
		return nil, false
	}
	c.logDet = linalg.LogDet(c.factor, p)
	linalg.Inverse(c.precision, c.factor, p)
	return c, true
}

// sharpest bounds a site's precision times its column's noise, as a reading cannot have less noise than that.
const sharpest = 0.95

// condition takes a row. It returns the row's quadratic form, or NaN if rounding has spoilt the precision.
func (c *conditioner) condition(row int) float64 {
	p := c.P
	cells, sites, noise := c.cells[row*p:][:p], c.sites[row*p:][:p], c.noise[:p]
	y, open, starts, known, mean := c.y[:p], c.open[:p], c.starts[:p], c.known[:p], c.mean[:p]
	k := 0
	for j := range cells {
		switch cells[j].kind {
		case hole:
			y[j], open[k], c.weight[k], c.shift[k] = 0, j, 0, 0
			k++
		case wide:
			s := sites[j]
			scale := 1 / atLeast(s.precision*noise[j]*(1/sharpest-1), 1-s.precision*noise[j])
			y[j], open[k], c.weight[k], c.shift[k] = 0, j, s.precision*scale, (s.shift-s.precision*mean[j])*scale
			k++
		default:
			y[j] = sites[j].shift - mean[j]
			starts[j-k], known[j-k] = j*p, y[j]
		}
	}
	c.open = open[:k]
	if k < p {
		linalg.Combine(c.pull, c.precision, starts[:p-k], known)
	} else {
		clear(c.pull)
	}
	form := linalg.Dot(y, c.pull)
	if k == 0 {
		return form
	}
	linalg.GatherSymmetric(c.factor, c.precision, p, c.open)
	for a, j := range c.open {
		c.factor[a*k+a] += c.weight[a]
		c.rest[a], starts[a] = c.shift[a]-c.pull[j], a*k
	}
	if !linalg.Cholesky(c.factor, k) {
		return math.NaN()
	}
	linalg.Inverse(c.covariance, c.factor, k)
	linalg.Combine(known[:k], c.covariance, starts[:k], c.rest)
	for a, j := range c.open {
		y[j], starts[a] = known[a], j*p
		form -= known[a] * c.rest[a]
	}
	linalg.Combine(c.sum, c.precision, starts[:k], known)
	linalg.Axpy(1, c.sum, c.pull)
	return form
}
