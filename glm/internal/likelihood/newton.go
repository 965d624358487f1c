package likelihood

import (
	"context"
	"math"
	"slices"

	"gems/internal/linalg"
)

const (
	// MinDispersion keeps the likelihood finite when the predictors give a Gaussian response exactly.
	MinDispersion = 1e-14
	// wall is the size of a standardised coefficient, on the link's scale, past which a guarded fit
	// meets a normal prior of unit variance. Within it the fit is plain maximum likelihood.
	wall = 5
	// aliasing is the share of a column's sum of squares that must be left after the columns before it.
	aliasing = 1e-10
	// mostSteps bounds Newton's method. Only a coefficient on its way to infinity needs so many.
	mostSteps = 60
)

// Settings steers a fit.
type Settings struct {
	// Tolerance is the gain in log-likelihood that is not worth another step.
	Tolerance float64
	// Guarded keeps the coefficients finite under separation.
	Guarded bool
	// Useless is a deviance: a fit that clearly cannot get below it stops early. Zero means none.
	Useless float64
}

// Fit is a fitted model.
type Fit struct {
	Coefficients
	LogLikelihood float64
	// Deviance is -2 times the sum of the log-likelihood and the log prior of a guarded fit.
	Deviance float64
	// Converged is false when Newton's method stopped short of its tolerance.
	Converged bool
	// Aliased marks the coefficients held at zero because their columns repeat earlier ones.
	Aliased []bool
	// Rank counts the other coefficients.
	Rank int
	// Residual and Curvature are the first and minus the second derivative of each row's log-likelihood in η.
	Residual, Curvature []float64

	information []float64 // of Beta, and the log dispersion if there is one
	leverage    []float64 // the diagonal of the inverse of XᵀX
	walls       []float64
}

// Maximise fits the predictors of start by Newton's method from there, holding the forest fixed.
func (p *Problem) Maximise(ctx context.Context, b Belief, start Coefficients, settings Settings) (*Fit, error) {
	fit := &Fit{Coefficients: start}
	fit.Beta = slices.Clone(start.Beta)
	p.inspect(b, fit)
	p.load(b, start.Set)
	guarded := settings.Guarded && !p.Family.Dispersed()
	p.accept(fit, fit.Coefficients, guarded, math.Inf(1))
	if null := p.Resized(p.Null(), start.Set); fit.information == nil {
		p.accept(fit, null, guarded, math.Inf(1))
	}
	for iteration := 0; iteration < mostSteps && fit.information != nil; iteration++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step, gain := p.direction(fit)
		if fit.Converged = gain <= settings.Tolerance; fit.Converged {
			break
		}
		// Twice the gain predicts the fall in deviance. Allow three times that.
		hopeless := settings.Useless != 0 && iteration > 0 && fit.Deviance-6*gain > settings.Useless
		if hopeless || !p.advance(fit, step, guarded) {
			break
		}
	}
	return fit, nil
}

// inspect finds the aliased columns and places the walls, from the design with its holes filled.
func (p *Problem) inspect(b Belief, fit *Fit) {
	n, d := len(p.Y), len(fit.Beta)
	factor := make([]float64, d*d)
	linalg.Gram(factor, p.Filled(b, fit.Set, &p.half), d, n)
	fit.Aliased, fit.leverage, fit.walls = make([]bool, d), make([]float64, d), make([]float64, d)
	for j := range d {
		row := factor[j*d : j*d+j+1]
		for k := range j {
			if fit.Aliased[k] {
				row[k] = 0
			} else {
				row[k] = (row[k] - linalg.Dot(row[:k], factor[k*d:k*d+k])) / factor[k*d+k]
			}
		}
		if rest := row[j] - linalg.Dot(row[:j], row[:j]); rest > aliasing*row[j] {
			row[j] = math.Sqrt(rest)
			fit.Rank++
		} else {
			clear(row)
			row[j], fit.Aliased[j], fit.Beta[j] = 1, true, 0
		}
		clear(factor[j*d+j+1 : (j+1)*d])
	}
	inverse := resize(&p.product, d*d)
	linalg.Inverse(inverse, factor, d)
	j := 1
	fit.leverage[0], fit.walls[0] = inverse[0], math.Inf(1)
	for _, v := range fit.Set {
		for range Width(p.Data.Levels[v]) {
			fit.leverage[j], fit.walls[j] = inverse[j*d+j], wall
			// Collinear numbers rightly have large coefficients that cancel.
			if p.Data.Levels[v] == 0 {
				fit.walls[j] *= math.Sqrt(float64(n) * fit.leverage[j])
			}
			j++
		}
	}
}

// accept evaluates model, and moves fit there if its deviance is finite and at most limit.
func (p *Problem) accept(fit *Fit, model Coefficients, guarded bool, limit float64) bool {
	logLikelihood := p.evaluate(model)
	deviance, size := -2*logLikelihood, p.size
	for j, beta := range model.Beta {
		if past := math.Abs(beta) - fit.walls[j]; guarded && past > 0 {
			deviance += past * past
			p.gradient[j] -= math.Copysign(past, beta)
			p.information[j*size+j]++
		}
		if fit.Aliased[j] {
			p.freeze(j)
		}
	}
	if size > len(model.Beta) && model.Dispersion <= MinDispersion && p.gradient[size-1] < 0 {
		p.freeze(size - 1)
	}
	if sum := deviance + linalg.Dot(p.information, p.information); !(deviance <= limit) || math.IsNaN(sum) || math.IsInf(sum, 0) {
		if fit.information == nil {
			fit.Deviance = math.Inf(1)
		}
		return false
	}
	fit.Coefficients, fit.LogLikelihood, fit.Deviance = model, logLikelihood, deviance
	fit.information = append(fit.information[:0], p.information...)
	fit.Residual, fit.Curvature = append(fit.Residual[:0], p.residual...), append(fit.Curvature[:0], p.curvature...)
	return true
}

// freeze keeps parameter j where it is.
func (p *Problem) freeze(j int) {
	for k := range p.size {
		p.information[j*p.size+k], p.information[k*p.size+j] = 0, 0
	}
	p.information[j*p.size+j], p.gradient[j] = 1, 0
}

// direction returns Newton's step and the gain that it predicts. The observed likelihood need not
// be concave. Where it is not, the dispersion steps by itself and the diagonal is inflated.
func (p *Problem) direction(fit *Fit) (step []float64, gain float64) {
	size, d := p.size, len(fit.Beta)
	factor := resize(&p.product, size*size)
	for damping := 0.0; damping < 1e12; damping = max(10*damping, 1e-6) {
		copy(factor, p.information)
		if damping > 0 {
			largest := 1e-12
			for j := range d {
				largest = max(largest, math.Abs(factor[j*size+j]))
			}
			for j := range d {
				factor[j*size+j] += damping * largest
			}
			if size > d {
				clear(factor[d*size:])
				for j := range d {
					factor[j*size+d] = 0
				}
				factor[size*size-1] = max(p.information[size*size-1], float64(len(p.Y))/4)
			}
		}
		if linalg.Cholesky(factor, size) {
			step = slices.Clone(p.gradient)
			linalg.Solve(factor, size, step)
			return step, linalg.Dot(step, p.gradient) / 2
		}
	}
	return make([]float64, size), 0
}

// advance takes the step, halving it until the deviance does not rise. It reports whether it moved.
func (p *Problem) advance(fit *Fit, step []float64, guarded bool) bool {
	const longestLogStep, halvings = 3, 30
	d, length := len(fit.Beta), 1.0
	// Rounding and quadrature blur the last digits, while the derivatives still point the way.
	limit := fit.Deviance + 1e-9*float64(len(p.Y))
	if len(step) > d {
		length = min(1, longestLogStep/math.Abs(step[d]))
	}
	for range halvings {
		trial := fit.Coefficients
		trial.Beta = slices.Clone(fit.Beta)
		linalg.Axpy(length, step[:d], trial.Beta)
		if len(step) > d {
			trial.Dispersion = max(fit.Dispersion*math.Exp(length*step[d]), MinDispersion)
		}
		if p.accept(fit, trial, guarded, limit) {
			return true
		}
		length /= 2
	}
	return false
}

// Separation compares an unguarded fit's standard errors with those that its design would give if
// the predictors had no effect. It marks the coefficients whose Wald statistics are worthless, and
// reports whether any of them has no finite estimate at all.
func (p *Problem) Separation(fit *Fit) (unstable []bool, infinite bool) {
	d := len(fit.Beta)
	unstable = make([]bool, d)
	if p.Family.Dispersed() {
		return unstable, false
	}
	factor, inverse := make([]float64, d*d), make([]float64, d*d)
	for ridge := 1e-13; ; ridge *= 100 {
		copy(factor, fit.information)
		for j := range d {
			factor[j*d+j] += ridge
		}
		if linalg.Cholesky(factor, d) || math.IsInf(ridge, 0) {
			break
		}
	}
	linalg.Inverse(inverse, factor, d)
	weight := p.Family.Weight(p.Family.Mean(p.Null().Beta[0], 0))
	for j, beta := range fit.Beta {
		stdError := math.Sqrt(inverse[j*d+j])
		inflation := stdError / math.Sqrt(fit.leverage[j]/weight)
		walled := math.Abs(beta) > fit.walls[j]
		lost := stdError > 50 && inflation > 100 || walled && !fit.Converged
		unstable[j] = lost || walled && stdError > fit.walls[j]/2 && inflation > 8
		infinite = infinite || lost
	}
	return unstable, infinite
}
