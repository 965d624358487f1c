package outcome

import (
	"context"
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

const (
	// MostSteps bounds Newton's method. Only a coefficient on its way to infinity needs so many.
	MostSteps = 60
	// RoundingGain is small enough to count as convergence, if rounding keeps a finer tolerance out of reach.
	RoundingGain = 1e-6
	// NoGain is lost in the rounding of any log-likelihood.
	NoGain = 1e-13
)

// Maximise finds the mode of the mean log-likelihood of some tables by Newton's method. They differ only in
// their designs, and each need last only until the next is asked for. The first step is from start or,
// if that is nil or of no use, from the model with no predictors.
func (s *Solver) Maximise(ctx context.Context, tables int, table func(int) Data, start []float64, settings Settings) (*Fit, error) {
	fit := s.begin(tables, table, settings)
	copy(fit.Theta, start)
	warm := start != nil && s.enter(fit, true)
	if !warm {
		if s.null(fit.Theta); !s.enter(fit, true) {
			return fit, ctx.Err()
		}
	}
	previous, trial := math.Inf(1), &Fit{Theta: make([]float64, len(fit.Theta)), Aliased: fit.Aliased}
	for iteration := range MostSteps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gain, concave := s.direction(fit)
		fit.Converged = concave && gain <= max(settings.Tolerance, RoundingGain)
		done := fit.Converged && (gain <= settings.Tolerance || gain > 0.9*previous)
		// Twice the gain predicts the fall in deviance. Allow three times that.
		hopeless := settings.Useless != 0 && iteration > 0 && concave && fit.Deviance-6*gain > settings.Useless
		if (done || hopeless) && (gain < NoGain || !s.creeping()) {
			if hopeless {
				return fit, nil
			}
			break
		}
		previous = gain
		moved, halved := s.advance(fit, trial, gain)
		if warm && halved {
			// A start that puts a far row on the wrong side can be much worse than none.
			s.null(trial.Theta)
			warm, moved = false, s.adopt(fit, trial, fit.Deviance) || moved
		}
		if !moved {
			fit.Converged = gain <= max(settings.Tolerance, RoundingGain)
			break
		}
	}
	if !fit.saturated {
		return fit, nil
	}
	var err error
	fit.Infinite, err = s.infinite(ctx, fit)
	return fit, err
}

// null sets theta to the model with no predictors.
func (s *Solver) null(theta []float64) {
	clear(theta)
	s.family.start(s.data, theta[:s.family.width], theta[len(theta)-s.family.extras:])
}

// direction sets Newton's step and returns the gain that it predicts. The likelihood is concave but for
// the size of a negative binomial. Where it is not, or where it is flat, the diagonal is inflated.
func (s *Solver) direction(fit *Fit) (gain float64, concave bool) {
	size := len(fit.Theta)
	factor, step := scratch.Resize(&s.factor, size*size), scratch.Zeroed(&s.step, size)
	concave = fit.Information[size*size-1] >= 0
	for damping := 0.0; damping < 1e12; damping = max(100*damping, 1e-12) {
		copy(factor, fit.Information)
		for a := range size {
			factor[a*size+a] = math.Abs(factor[a*size+a])*(1+damping) + damping*1e-6
		}
		if linalg.Cholesky(factor, size) {
			copy(step, fit.gradient)
			linalg.Solve(factor, size, step)
			break
		}
	}
	return linalg.Dot(step, fit.gradient) / 2, concave
}

// creeping reports whether the step moves some row too far for its predicted gain to be trusted. A leverage
// point has an exponential tail, along which steps add 1 to its η and hide what the other rows have to gain.
func (s *Solver) creeping() bool {
	const far = 0.5
	n := len(s.data.Y)
	shift, zero := scratch.Resize(&s.block, n), scratch.Zeroed(&s.weighted, n)
	for c := 0; c < s.family.width && !s.gaussian; c++ {
		if s.combine(shift, s.step, c); linalg.FirstApart(shift, zero, far) < n {
			return true
		}
	}
	return false
}

// advance moves the fit along the step, which it halves until the deviance does not rise.
// A step that gains more than was predicted, as on an exponential tail, is doubled while that pays.
func (s *Solver) advance(fit, trial *Fit, gain float64) (moved, halved bool) {
	const tries, longestLogStep = 60, 3
	last, length := len(fit.Theta)-1, 1.0
	_, high := s.bounds()
	if high == MostLogSize {
		length = min(1, longestLogStep/math.Abs(s.step[last]))
	}
	// try takes that many steps from the fit, and stays there if the deviance is within the limit.
	try := func(length, limit float64) bool {
		copy(trial.Theta, fit.Theta)
		linalg.Axpy(length, s.step, trial.Theta)
		trial.Theta[last] = min(trial.Theta[last], high)
		return s.adopt(fit, trial, limit)
	}
	// Rounding blurs the last digits, while the derivatives still point the way.
	before := fit.Deviance
	rounding := 1e-12 * (math.Abs(before) + float64(len(s.data.Y)))
	for k := 0; !try(length, before+rounding); k++ {
		if length, halved = length/2, true; k == tries {
			return false, true
		}
	}
	if !s.gaussian && length == 1 && before-fit.Deviance > 2.45*gain+rounding {
		for k := 0; k < tries && try(length, fit.Deviance-rounding); k++ {
			length *= 2
		}
	}
	return true, halved
}

// adopt evaluates trial, and exchanges it with the fit if its deviance is within the limit.
func (s *Solver) adopt(fit, trial *Fit, limit float64) bool {
	if !s.evaluate(trial, true) || trial.Deviance > limit {
		return false
	}
	*fit, *trial = *trial, *fit
	return true
}
