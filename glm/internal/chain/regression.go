package chain

import (
	"math"
	"slices"

	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

const (
	// wideVariance is that of the prior on a free coefficient, and firstVariance where that of the others starts.
	wideVariance, firstVariance = 9, 0.25
	// leastVariance keeps a prior's or a residual's variance from vanishing.
	leastVariance = 1e-7
)

// regression is one equation. It is refitted in every sweep, from where the last one left it.
type regression struct {
	// The first free of the columns have a prior that is set from outside. The other coefficients follow Student's t,
	// as a mixture of normals: prior holds each one's present variance, and typical the square of their common scale.
	columns []int
	free    int
	prior   []float64
	typical float64
	// noise is the residual variance, which is 1 for a logistic regression.
	noise float64
	// mode and drawn are the posterior's mode and a draw from it. square is its mean square, past the free columns.
	mode, drawn, square []float64
}

func newRegression(columns []int, free int) regression {
	r := regression{columns: columns, free: free, prior: slices.Repeat([]float64{firstVariance}, len(columns)), typical: firstVariance, noise: 1}
	for k := range free {
		r.prior[k] = wideVariance
	}
	r.mode, r.drawn, r.square = make([]float64, len(columns)), make([]float64, len(columns)), make([]float64, len(columns))
	return r
}

// workspace is shared by all equations.
type workspace struct {
	x, factor, inverse []float64
	// residual and fitted describe the rows of the latest fit.
	residual, fitted []float64
	a, b             []float64
	starts           []int
	// target, rows and open serve the equations of categories.
	target     []float64
	rows, open []int
}

// gather copies the given rows of r's columns.
func (c *chain) gather(r *regression, rows []int) []float64 {
	x := scratch.Resize(&c.x, len(r.columns)*len(rows))
	for k, j := range r.columns {
		linalg.Gather(x[k*len(rows):], c.column(j), rows)
	}
	return x
}

// predict sets out to the combination of the gathered columns x.
func (c *chain) predict(out *[]float64, x, coefficients []float64) []float64 {
	rows, starts := len(x)/len(coefficients), scratch.Resize(&c.starts, len(coefficients))
	for k := range starts {
		starts[k] = k * rows
	}
	if rows > 0 {
		linalg.Combine(scratch.Resize(out, rows), x, starts, coefficients)
	}
	return (*out)[:rows]
}

// fitLinear regresses the given rows of target, and leaves their fitted values and residuals.
func (c *chain) fitLinear(r *regression, target []float64, rows []int) {
	x, residual := c.gather(r, rows), scratch.Resize(&c.residual, len(rows))
	linalg.Gather(residual, target, rows)
	used := c.solve(r, x, residual)
	linalg.Axpy(-1, c.predict(&c.fitted, x, r.mode), residual)
	// Residuals are smaller than errors, by the freedom that the fit used.
	linalg.Scale(math.Sqrt(float64(len(rows))/max(float64(len(rows))-used, 1)), residual)
	r.noise = max(linalg.Dot(residual, residual)/float64(len(rows)), leastVariance)
}

// fitLogistic takes one step of iteratively reweighted least squares.
func (c *chain) fitLogistic(r *regression, target []float64, rows []int) {
	// A floor on the weights shortens the step where it could overshoot, and leaves its fixed point alone.
	const leastWeight = 0.02
	x, working, roots := c.gather(r, rows), scratch.Resize(&c.residual, len(rows)), scratch.Resize(&c.a, len(rows))
	for k, eta := range c.predict(&c.fitted, x, r.mode) {
		p := 1 / (1 + fast.Exp(-eta))
		roots[k] = math.Sqrt(max(p*(1-p), leastWeight*math.Abs(target[rows[k]]-p), 1e-6))
		working[k] = roots[k]*eta + (target[rows[k]]-p)/roots[k]
	}
	c.solveWeighted(r, x, working, roots)
}

// solveWeighted is solve with the rows of x multiplied by roots, as those of working already are.
func (c *chain) solveWeighted(r *regression, x, working, roots []float64) {
	weighted := scratch.Zeroed(&c.b, len(x))
	for at := 0; at < len(x); at += len(roots) {
		linalg.AddProducts(1, x[at:at+len(roots)], roots, weighted[at:])
	}
	c.solve(r, weighted, working)
}

// solve finds the posterior of the regression of y on x, draws from it, and updates the prior.
// It returns the effective number of coefficients.
func (c *chain) solve(r *regression, x, y []float64) (used float64) {
	d := len(r.columns)
	factor, inverse := scratch.Resize(&c.factor, d*d), scratch.Resize(&c.inverse, d*d)
	linalg.MulTLower(factor, x, x, d, len(y))
	for k, variance := range r.prior {
		factor[k*d+k] += 1e-11*factor[k*d+k] + r.noise/variance
	}
	if !linalg.Cholesky(factor, d) {
		return 0
	}
	linalg.MulT(r.mode, x, y, d, 1, len(y))
	linalg.Solve(factor, d, r.mode)
	for k := range r.drawn {
		r.drawn[k] = math.Sqrt(r.noise) * c.rng.NormFloat64()
	}
	linalg.SolveUpper(factor, d, r.drawn)
	linalg.Axpy(1, r.mode, r.drawn)

	// MacKay's (1992) update of the common scale, then a variational one of each variance.
	const tails = 4
	linalg.Inverse(inverse, factor, d)
	squares, determined := 0.01, 1.0
	for k, variance := range r.prior {
		share := 1 - r.noise*inverse[k*d+k]/variance
		if used += share; k >= r.free {
			squares, determined = squares+r.mode[k]*r.mode[k]*r.typical/variance, determined+share
		}
	}
	r.typical = min(max(squares/determined, leastVariance), wideVariance)
	for k := r.free; k < d; k++ {
		r.square[k] = r.mode[k]*r.mode[k] + r.noise*inverse[k*d+k]
		r.prior[k] = min((tails*r.typical+r.square[k])/(tails+1), wideVariance)
	}
	return used
}
