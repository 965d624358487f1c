package outcome

import (
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Settings steers a fit.
type Settings struct {
	// Tolerance is the gain in log-likelihood that is not worth another step.
	Tolerance float64
	// Precision gives, for each column, that of a normal prior at 0 on its coefficients. It may be nil.
	Precision []float64
	// Useless is a deviance: a fit that clearly cannot get below it stops early. Zero means none.
	Useless float64
	// Expected asks for the expected information of a negative binomial's coefficients, as R reports it.
	// Newton's method converges more slowly with it.
	Expected bool
}

// Fit describes the likelihood at Theta.
type Fit struct {
	Theta []float64
	// LogLikelihood is weighted, and has all its constants.
	LogLikelihood float64
	// Deviance is -2 times the sum of the log-likelihood and the prior's exponent.
	// It is infinite when the fit has no value, and the fields below are then arbitrary.
	Deviance float64
	// Converged is false when Newton's method stopped short of its tolerance.
	Converged bool
	// Aliased marks the columns that repeat earlier ones and have no prior. Their coefficients are held at 0.
	Aliased []bool
	// Bounded says that the extra is at its bound: a Gaussian variance of nothing, or counts that are Poisson.
	Bounded bool
	// Information is observed, and includes the prior's. A parameter that is held has the identity's row and column.
	Information []float64
	// Residual[a*n+i] is the derivative of row i's log density in linear predictor a, or in extra a - Width.
	// Curvature[(c*Width+e)*n+i] is minus the second derivative in linear predictors c and e. Neither is weighted.
	Residual, Curvature []float64
}

// Solver fits one family, and keeps its buffers from one fit to the next.
type Solver struct {
	family *Family
	// gaussian responses have the same cross-products at every θ, and a variance in closed form.
	gaussian bool

	data     Data
	settings Settings
	rows     rows
	gradient []float64
	// gram holds the weighted cross-products of the design, or nothing until they are needed.
	gram []float64

	ones, weighted, block, roots, product, factor, step, trial []float64
	starts                                                     []int
}

// NewSolver returns a solver for that family.
func NewSolver(f *Family) *Solver {
	_, isGaussian := f.distribution.(gaussian)
	return &Solver{family: f, gaussian: isGaussian}
}

// Evaluate describes the likelihood at theta, and takes no step.
func (s *Solver) Evaluate(d Data, theta []float64, settings Settings) *Fit {
	fit := s.begin(d, settings)
	copy(fit.Theta, theta)
	s.enter(fit, false)
	return fit
}

// begin sizes the buffers, and returns a fit at θ = 0 that the rows will be written to.
func (s *Solver) begin(d Data, settings Settings) *Fit {
	n, width, extras := len(d.Y), s.family.width, s.family.extras
	size := d.columns()*width + extras
	if d.Weight == nil {
		for len(s.ones) < n {
			s.ones = append(s.ones, 1)
		}
		d.Weight = s.ones[:n]
	}
	fit := &Fit{
		Theta: make([]float64, size), Aliased: make([]bool, d.columns()), Information: make([]float64, size*size),
		Residual: make([]float64, (width+extras)*n), Curvature: make([]float64, width*width*n),
	}
	s.data, s.settings, s.gram = d, settings, s.gram[:0]
	r := &s.rows
	r.y, r.weight, r.residual, r.curvature, r.expected = d.Y, d.Weight, fit.Residual, fit.Curvature, settings.Expected
	scratch.Resize(&r.eta, width*n)
	scratch.Resize(&r.cross, extras*n)
	scratch.Resize(&s.gradient, size)
	scratch.Resize(&s.starts, d.columns())
	for j := range s.starts {
		s.starts[j] = j * n
	}
	return fit
}

// enter evaluates the fit where it stands and finds its aliased columns. It reports whether the fit has a value.
func (s *Solver) enter(fit *Fit, profile bool) bool {
	if !s.stand(fit, profile) {
		return false
	}
	// Only a nearly singular information calls for the design's own cross-products.
	size := len(fit.Theta)
	copy(scratch.Resize(&s.factor, size*size), fit.Information)
	regular := linalg.Cholesky(s.factor, size)
	for a := 0; a < size && regular; a++ {
		regular = s.factor[a*size+a]*s.factor[a*size+a] > 1e4*aliasing*fit.Information[a*size+a]
	}
	return regular || !s.findAliased(fit) || s.stand(fit, profile)
}

// stand evaluates the fit at its own parameters.
func (s *Solver) stand(fit *Fit, profile bool) bool {
	fit.LogLikelihood, fit.Deviance = s.value(fit.Theta, profile)
	if math.IsInf(fit.Deviance, 1) || !s.differentiate(fit) {
		fit.LogLikelihood, fit.Deviance = math.Inf(-1), math.Inf(1)
		return false
	}
	return true
}

// findAliased marks the aliased columns and clears their coefficients. It reports whether there are any.
func (s *Solver) findAliased(fit *Fit) (found bool) {
	columns, width := s.data.columns(), s.family.width
	factor := scratch.Resize(&s.factor, columns*columns)
	copy(factor, s.designGram())
	for j, precision := range s.settings.Precision {
		factor[j*columns+j] += precision
	}
	factorSkipping(factor, columns)
	for j := range columns {
		if factor[j*columns+j] == 0 {
			fit.Aliased[j], found = true, true
			clear(fit.Theta[j*width : (j+1)*width])
		}
	}
	return found
}

// aliasing is the share of a column's sum of squares that must be left after the columns before it.
const aliasing = 1e-10

// factorSkipping is the Cholesky factorisation of a matrix that may be singular.
// A column that depends on those before it gets zeros from the diagonal down.
func factorSkipping(a []float64, n int) {
	for j := range n {
		row := a[j*n : j*n+j+1]
		for k := range j {
			if pivot := a[k*n+k]; pivot > 0 {
				row[k] = (row[k] - linalg.Dot(row[:k], a[k*n:])) / pivot
			} else {
				row[k] = 0
			}
		}
		if rest := row[j] - linalg.Dot(row[:j], row); rest > aliasing*row[j] {
			row[j] = math.Sqrt(rest)
		} else {
			row[j] = 0
		}
	}
}

// value evaluates the rows at theta. With profile, it first sets a Gaussian variance to its likeliest value.
func (s *Solver) value(theta []float64, profile bool) (logLikelihood, deviance float64) {
	d, r, width := s.data, &s.rows, s.family.width
	n, extras := len(d.Y), theta[d.columns()*width:]
	for c := range width {
		eta := r.eta[c*n : (c+1)*n]
		s.combine(eta, theta, c)
		linalg.Axpy(1, d.Offset, eta)
	}
	if profile && s.gaussian {
		extras[0] = likeliestLogVariance(r)
	}
	scratch.Zeroed(&r.corner, len(extras)*len(extras))
	logLikelihood = s.family.differentiate(r, extras)
	deviance = -2 * logLikelihood
	for j, precision := range s.settings.Precision {
		deviance += precision * linalg.Dot(theta[j*width:(j+1)*width], theta[j*width:])
	}
	if math.IsNaN(deviance) || math.IsInf(deviance, 0) {
		return math.Inf(-1), math.Inf(1)
	}
	return logLikelihood, deviance
}

// combine sets dst to the design times the coefficients of linear predictor c.
func (s *Solver) combine(dst, theta []float64, c int) {
	slopes := scratch.Resize(&s.product, len(s.starts))
	for j := range slopes {
		slopes[j] = theta[j*s.family.width+c]
	}
	linalg.Combine(dst, s.data.X, s.starts, slopes)
}

// differentiate sums the gradient and the information over the rows, as value left them. It reports whether they are finite.
func (s *Solver) differentiate(fit *Fit) bool {
	d, r, width, extras := s.data, &s.rows, s.family.width, s.family.extras
	n, columns, size, information := len(d.Y), d.columns(), len(fit.Theta), fit.Information
	first := columns * width
	for c := range width {
		s.project(s.gradient[c:], width, r.residual[c*n:(c+1)*n])
		for e := range c + 1 {
			// The curvature is positive on the diagonal and negative off it.
			product, multiple := s.curvatureGram(r.curvature[(c*width+e)*n:][:n])
			if e < c {
				multiple = -multiple
			}
			for j := range columns {
				for k, sum := range product[j*columns : (j+1)*columns] {
					a, b := j*width+c, k*width+e
					information[a*size+b], information[b*size+a] = multiple*sum, multiple*sum
				}
			}
		}
	}
	for e := range extras {
		row := information[(first+e)*size:][:size]
		s.gradient[first+e] = linalg.Dot(d.Weight, r.residual[(width+e)*n:])
		s.project(row, 1, r.cross[e*n:(e+1)*n])
		linalg.Scatter(information[first+e:], size, row[:first])
		copy(row[first:], r.corner[e*extras:])
	}
	for a := range first {
		if s.settings.Precision != nil {
			s.gradient[a] -= s.settings.Precision[a/width] * fit.Theta[a]
			information[a*size+a] += s.settings.Precision[a/width]
		}
		if fit.Aliased[a/width] {
			s.hold(fit, a)
		}
	}
	low, high := s.bounds()
	last := size - 1
	if fit.Bounded = fit.Theta[last] <= low || fit.Theta[last] >= high && s.gradient[last] >= 0; fit.Bounded {
		s.hold(fit, last)
	}
	// Zero times a sum is zero unless a term is not finite.
	check := 0.0
	for a, slope := range s.gradient {
		check += 0 * (slope + information[a*size+a])
	}
	return check == 0
}

// bounds are those of the last parameter.
func (s *Solver) bounds() (low, high float64) {
	switch s.family.distribution.(type) {
	case gaussian:
		return math.Log(leastVariance), math.Inf(1)
	case *negbin:
		return math.Inf(-1), MostLogSize
	}
	return math.Inf(-1), math.Inf(1)
}

// hold keeps parameter a where it is.
func (s *Solver) hold(fit *Fit, a int) {
	size := len(fit.Theta)
	for b := range size {
		fit.Information[a*size+b], fit.Information[b*size+a] = 0, 0
	}
	fit.Information[a*size+a], s.gradient[a] = 1, 0
}

// project sets dst[j*stride] to the weighted product of column j with values.
func (s *Solver) project(dst []float64, stride int, values []float64) {
	weighted := scratch.Zeroed(&s.weighted, len(values))
	linalg.AddProducts(1, values, s.data.Weight, weighted)
	for j := range s.data.columns() {
		dst[j*stride] = linalg.Dot(weighted, s.data.column(j))
	}
}

// curvatureGram returns the design's cross-products under the weights times |curvature|, as a matrix and its multiple.
func (s *Solver) curvatureGram(curvature []float64) (product []float64, multiple float64) {
	if s.gaussian {
		return s.designGram(), curvature[0]
	}
	weighted := scratch.Zeroed(&s.weighted, len(curvature))
	linalg.AddProducts(1, curvature, s.data.Weight, weighted)
	return s.crossProducts(&s.product, weighted), 1
}

func (s *Solver) designGram() []float64 {
	if len(s.gram) == 0 {
		s.crossProducts(&s.gram, s.data.Weight)
	}
	return s.gram
}

// crossProducts sets a buffer to X' diag(|weights|) X, by blocks of rows that stay in cache.
func (s *Solver) crossProducts(buffer *[]float64, weights []float64) []float64 {
	const blockRows = 256
	n, columns := len(weights), s.data.columns()
	product := scratch.Zeroed(buffer, columns*columns)
	for from := 0; from < n; from += blockRows {
		count := min(blockRows, n-from)
		roots, block := scratch.Resize(&s.roots, count), scratch.Zeroed(&s.block, columns*count)
		for i, weight := range weights[from : from+count] {
			roots[i] = math.Sqrt(math.Abs(weight))
		}
		for j := range columns {
			linalg.AddProducts(1, roots, s.data.X[j*n+from:], block[j*count:])
		}
		linalg.AddGram(product, block, columns, count)
	}
	return product
}
