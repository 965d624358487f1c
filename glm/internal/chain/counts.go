package chain

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// A large count pins its row's predictors down far more than a small one does. No linear equation says so, and
// the exponential magnifies its errors. So once the equations have given a start, values are proposed from the
// other predictors alone, and weighed by the likelihood of the count (as in Bartlett et al. 2015).

// linearSweeps is the number of sweeps that give that start.
const linearSweeps = 3

// counts is a negative binomial regression of the response, with variance μ + dispersion μ².
type counts struct {
	regression
	y, offset []float64
	// eta is each row's log mean, at the drawn coefficients.
	eta        []float64
	dispersion float64
}

func (c *chain) newCounts(known Known, rows []int) *counts {
	m := &counts{regression: newRegression(c.guides[0].columns, 1), y: make([]float64, c.n), offset: make([]float64, c.n), dispersion: 1}
	if linalg.Gather(m.y, known.Counts, rows); known.Offset != nil {
		linalg.Gather(m.offset, known.Offset, rows)
	}
	// The offset takes in the typical rate, which the intercept's prior would not allow for.
	rate := 0.0
	for i, y := range m.y {
		rate += (math.Log(y+0.5) - m.offset[i]) / float64(c.n)
	}
	change(m.offset, func(offset float64) float64 { return offset + rate })
	return m
}

func meanAt(eta float64) float64 { return fast.Exp(min(max(eta, -40), 40)) }

// fitCounts takes one step of iteratively reweighted least squares, and one toward the dispersion's moment estimate.
func (c *chain) fitCounts() {
	// A floor on the weights bounds the step, and leaves its fixed point alone.
	const longestStep, leastDispersion, mostDispersion = 8, 1e-8, 100
	m := c.counts
	x, working, roots := c.gather(&m.regression, c.everyRow), scratch.Resize(&c.residual, c.n), scratch.Resize(&c.a, c.n)
	var excess, squares float64
	for i, eta := range c.predict(&c.fitted, x, m.mode) {
		y := m.y[i]
		if m.eta == nil {
			eta = math.Log(y+0.5) - m.offset[i]
		}
		mean := meanAt(eta + m.offset[i])
		damping := 1 / (1 + m.dispersion*mean)
		score := (y - mean) * damping
		roots[i] = math.Sqrt(max(mean*damping, math.Abs(score)/longestStep))
		working[i] = roots[i]*eta + score/roots[i]
		excess, squares = excess+score*score-y*damping*damping, squares+mean*mean*damping*damping
	}
	if m.eta != nil {
		m.dispersion = min(max(excess/squares, leastDispersion), mostDispersion)
	}
	c.solveWeighted(&m.regression, x, working, roots)
	linalg.Axpy(1, m.offset, c.predict(&m.eta, x, m.drawn))
}

// logLikelihood is that of row i, up to a constant, when its log mean is raised by shift.
func (m *counts) logLikelihood(i int, shift float64) float64 {
	eta := min(m.eta[i]+shift, 40)
	return m.y[i]*eta - (m.y[i]+1/m.dispersion)*fast.Log(1+m.dispersion*meanAt(eta))
}

// slope is the drawn coefficient of column j, which is 0 if the regression leaves it out.
func (m *counts) slope(j int) float64 {
	if k := slices.Index(m.columns, j); k >= 0 {
		return m.drawn[k]
	}
	return 0
}

// gumbel is a variable such that the largest of some log weights, each plus its own, is a draw.
func (c *chain) gumbel() float64 { return -fast.Log(c.rng.ExpFloat64()) }

// weigh redraws v's holes, whose share is out of eta. The equations learn from every row, as the holes may depend on the count.
func (c *chain) weigh(ctx context.Context, v *variable) error {
	const heldOut = 1e-20
	for _, e := range v.equations {
		// The response and its guide are held out, and so is its mean in a cluster.
		if e.prior[1], e.prior[c.firstGuide] = heldOut, heldOut; c.clusters != nil {
			e.prior[c.firstGuide-1] = heldOut
		}
	}
	if v.categories != nil {
		return c.weighCategories(ctx, v)
	}
	// The present value competes too, which makes the step exact however few the proposals are.
	const proposals, pool = 12, 150
	r, slope := &v.equations[0], c.counts.slope(v.first)
	c.describeCluster(v, v.values, c.everyRow)
	c.fitLinear(r, v.values, c.everyRow)
	c.sortDonors(c.everyRow, nil)
	for k, prediction := range c.predict(&c.fitted, c.gather(r, v.wanted), r.drawn) {
		i := v.wanted[k]
		near, chosen := c.nearest(0, prediction, pool), v.values[i]
		top := c.counts.logLikelihood(i, slope*chosen) + c.gumbel()
		for range proposals {
			value := prediction + near[c.rng.IntN(len(near))]
			if score := c.counts.logLikelihood(i, slope*value) + c.gumbel(); score > top {
				chosen, top = value, score
			}
		}
		c.set(v, i, chosen)
	}
	return nil
}

func (c *chain) weighCategories(ctx context.Context, v *variable) error {
	shifts, centring := make([]float64, len(v.categories)), 0.0
	for k, share := range v.shares[1:] {
		shifts[k+1] = categoryStep * c.counts.slope(v.first+k)
		centring += share * shifts[k+1]
	}
	// By wanted row: the log chance of being in no earlier category, the best score so far, and its category.
	left, top, chosen := make([]float64, len(v.wanted)), slices.Repeat([]float64{math.Inf(-1)}, len(v.wanted)), make([]int, len(v.wanted))
	offer := func(k, category int, logChance float64) {
		if score := left[k] + logChance + c.counts.logLikelihood(v.wanted[k], shifts[category]-centring) + c.gumbel(); score > top[k] {
			chosen[k], top[k] = category, score
		}
	}
	c.rows = append(c.rows[:0], c.everyRow...)
	for category := range v.equations {
		if err := ctx.Err(); err != nil {
			return err
		}
		r := c.fitCategory(v, category)
		for k, eta := range c.predict(&c.fitted, c.gather(r, v.wanted), r.drawn) {
			logOther := -max(eta, 0) - fast.Log(1+fast.Exp(-math.Abs(eta)))
			offer(k, category, logOther+eta)
			left[k] += logOther
		}
	}
	for k, i := range v.wanted {
		offer(k, v.width, 0)
		c.set(v, i, float64(chosen[k]))
	}
	return nil
}
