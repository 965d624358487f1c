package outcome

import (
	"math"

	"gems/glm/internal/scratch"
)

// Settings steers a fit.
type Settings struct {
	// Tolerance is the gain in log-likelihood that is not worth another step.
	Tolerance float64
	// Precision gives, for each column, that of a normal prior at 0 on its coefficients. It may be nil.
	Precision []float64
	// Prior is the precision matrix of a further normal prior at 0, over all the parameters. It may be nil.
	Prior []float64
	// Useless is a deviance: a fit that clearly cannot get below it stops early, and leaves Infinite nil. Zero means none.
	Useless float64
	// Expected asks for the expected information of a negative binomial's coefficients, as R reports it.
	// Newton's method converges more slowly with it.
	Expected bool
}

// Fit describes the mean likelihood of the tables at Theta.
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
	// Infinite marks the parameters that have no finite estimate. It is nil when there is a maximum.
	Infinite []bool
	// Bounded says that the extra is at its bound: a Gaussian variance of nothing, or counts that are Poisson.
	Bounded bool
	// Information is observed, and includes the prior's. A parameter that is held has the identity's row and column.
	Information []float64
	// Scores holds the gradient of each table in turn, with the prior's. It is 0 for a parameter that is held.
	Scores []float64

	gradient  []float64
	saturated bool
}

// Solver fits one family, and keeps its buffers from one fit to the next.
type Solver struct {
	family *Family
	// gaussian responses have the same cross-products at every θ, and a variance in closed form.
	gaussian bool

	tables   int
	table    func(int) Data
	settings Settings
	// data is the table last loaded, and loaded its number.
	data   Data
	loaded int
	rows   rows
	// gram holds the mean weighted cross-products of the designs, or nothing until they are needed.
	gram []float64

	ones, weighted, block, roots, product, factor, step []float64
	starts                                              []int
}

// NewSolver returns a solver for that family.
func NewSolver(f *Family) *Solver {
	_, isGaussian := f.distribution.(gaussian)
	return &Solver{family: f, gaussian: isGaussian}
}

// Evaluate describes the likelihood of one table at theta. It takes no step, and leaves Infinite nil.
func (s *Solver) Evaluate(d Data, theta []float64, settings Settings) *Fit {
	fit := s.begin(1, Single(d), settings)
	copy(fit.Theta, theta)
	s.enter(fit, false)
	return fit
}

// Residuals returns the derivatives of each row's log density, unweighted. They last until the solver's next call.
// residual[a*n+i] is that of row i in linear predictor a, or in extra a - Width.
// curvature[(c*Width+e)*n+i] is minus the second derivative in linear predictors c and e.
func (s *Solver) Residuals(d Data, theta []float64) (residual, curvature []float64) {
	s.begin(1, Single(d), Settings{})
	s.value(theta)
	return s.rows.residual, s.rows.curvature
}

// begin sizes the buffers, and returns a fit at θ = 0.
func (s *Solver) begin(tables int, table func(int) Data, settings Settings) *Fit {
	s.tables, s.table, s.settings, s.gram, s.loaded = tables, table, settings, s.gram[:0], -1
	s.load(0)
	r, n, columns, width, extras := &s.rows, len(s.data.Y), s.data.columns(), s.family.width, s.family.extras
	r.expected = settings.Expected
	scratch.Resize(&r.eta, width*n)
	scratch.Resize(&r.residual, (width+extras)*n)
	scratch.Resize(&r.curvature, width*width*n)
	scratch.Resize(&r.cross, extras*n)
	for j := range scratch.Resize(&s.starts, columns) {
		s.starts[j] = j * n
	}
	return &Fit{Theta: make([]float64, columns*width+extras), Aliased: make([]bool, columns)}
}

func (s *Solver) load(m int) {
	if m == s.loaded {
		return
	}
	s.data, s.loaded = s.table(m), m
	if n := len(s.data.Y); s.data.Weight == nil {
		for len(s.ones) < n {
			s.ones = append(s.ones, 1)
		}
		s.data.Weight = s.ones[:n]
	}
	s.rows.y, s.rows.weight = s.data.Y, s.data.Weight
}

// precision is the priors' on the first coefficient of column j.
func (s *Solver) precision(fit *Fit, j int) (sum float64) {
	if s.settings.Precision != nil {
		sum = s.settings.Precision[j]
	}
	if s.settings.Prior != nil {
		sum += s.settings.Prior[j*s.family.width*(len(fit.Theta)+1)]
	}
	return sum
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
