package likelihood

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/outcome"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Settings steers a fit.
type Settings struct {
	// Tolerance is the gain in log-likelihood that is not worth another step.
	Tolerance float64
	// Guarded keeps the coefficients finite under separation.
	Guarded bool
	// Useless is a deviance: a fit that clearly cannot get below it stops early. Zero means none.
	Useless float64
	// Near says that the start is as good as a first step, so that the fit may stop early there.
	Near bool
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
	// Floored says that the dispersion is at its lower bound, and is treated as known.
	Floored bool
	// Residual and Curvature are the first and minus the second derivative of each row's log-likelihood in η.
	Residual, Curvature []float64

	information []float64 // of Beta, and the log dispersion if there is one
	leverage    []float64 // the diagonal of the inverse of XᵀX
	walls       []float64
	spreads     []float64 // as in Problem, by column
	floor       float64   // of the dispersion
}

// Maximise fits the predictors of start by Newton's method from there, holding the forest fixed.
func (p *Problem) Maximise(ctx context.Context, b Belief, start Coefficients, settings Settings) (*Fit, error) {
	fit := &Fit{Coefficients: start}
	fit.Beta = slices.Clone(start.Beta)
	p.load(b, start.Set)
	p.inspect(b, fit)
	guarded := settings.Guarded && !p.Family.Dispersed()
	p.accept(fit, fit.Coefficients, guarded, math.Inf(1))
	if null := p.Resized(p.Null(), start.Set); fit.information == nil {
		p.accept(fit, null, guarded, math.Inf(1))
	}
	for iteration := 0; iteration < outcome.MostSteps && fit.information != nil; iteration++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step, gain := p.direction(fit)
		fit.Converged = gain <= max(settings.Tolerance, outcome.RoundingGain)
		// Twice the gain predicts the fall in deviance. Allow three times that.
		hopeless := settings.Useless != 0 && (iteration > 0 || settings.Near) && fit.Deviance-6*gain > settings.Useless
		creeping := gain > outcome.NoGain && p.creeping(fit, step)
		if (gain <= settings.Tolerance || hopeless) && !creeping || !p.advance(fit, step, guarded, creeping) {
			break
		}
	}
	return fit, nil
}

// accept evaluates model, and moves fit there if its deviance is finite and at most limit.
func (p *Problem) accept(fit *Fit, model Coefficients, guarded bool, limit float64) bool {
	logLikelihood := p.evaluate(model)
	deviance, size := -2*logLikelihood, p.size
	for j, beta := range model.Beta {
		if past := math.Abs(beta) - fit.walls[j]; guarded && past > 0 {
			precision := fit.spreads[j] * fit.spreads[j]
			deviance += precision * past * past
			p.gradient[j] -= precision * math.Copysign(past, beta)
			p.information[j*size+j] += precision
		}
		if fit.Aliased[j] {
			p.freeze(j)
		}
	}
	floored := size > len(model.Beta) && model.Dispersion <= fit.floor && p.gradient[size-1] < 0
	if floored {
		p.freeze(size - 1)
	}
	if sum := deviance + linalg.Dot(p.information, p.information); !(deviance <= limit) || math.IsNaN(sum) || math.IsInf(sum, 0) {
		if fit.information == nil {
			fit.Deviance = math.Inf(1)
		}
		return false
	}
	fit.Coefficients, fit.LogLikelihood, fit.Deviance, fit.Floored = model, logLikelihood, deviance, floored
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
	factor := scratch.Resize(&p.product, size*size)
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
// A step that creeps is doubled while that pays.
func (p *Problem) advance(fit *Fit, step []float64, guarded, creeping bool) bool {
	const longestLogStep, halvings = 3, 30
	d, length := len(fit.Beta), 1.0
	// Rounding and quadrature blur the last digits, while the derivatives still point the way.
	limit := fit.Deviance + 1e-9*float64(len(p.Y))
	if len(step) > d {
		length = min(1, longestLogStep/math.Abs(step[d]))
	}
	try := func(limit float64) bool {
		trial := fit.Coefficients
		trial.Beta = slices.Clone(fit.Beta)
		linalg.Axpy(length, step[:d], trial.Beta)
		if len(step) > d {
			trial.Dispersion = max(fit.Dispersion*math.Exp(length*step[d]), fit.floor)
		}
		return p.accept(fit, trial, guarded, limit)
	}
	for k := 0; !try(limit); k++ {
		if length /= 2; k == halvings {
			return false
		}
	}
	if creeping && length == 1 {
		for k := 0; k < halvings && try(fit.Deviance); k++ {
			length *= 2
		}
		// A trial that failed has left its derivatives behind.
		p.accept(fit, fit.Coefficients, guarded, math.Inf(1))
	}
	return true
}
