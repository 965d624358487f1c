package outcome

import (
	"context"
	"math"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

const (
	// mostSteps bounds Newton's method. Only a coefficient on its way to infinity needs so many.
	mostSteps = 60
	// roundingGain is small enough to count as convergence, if rounding keeps a finer tolerance out of reach.
	roundingGain = 1e-6
	// noGain is lost in the rounding of any log-likelihood.
	noGain = 1e-13
)

// Maximise finds the mode by Newton's method. It begins with no predictors if start is nil or is no use.
func (s *Solver) Maximise(ctx context.Context, d Data, start []float64, settings Settings) (*Fit, error) {
	fit := s.begin(d, settings)
	copy(fit.Theta, start)
	warm := start != nil && s.enter(fit, true)
	if !warm {
		if s.null(fit.Theta); !s.enter(fit, true) {
			return fit, ctx.Err()
		}
	}
	previous := math.Inf(1)
	for iteration := range mostSteps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gain, concave := s.direction(fit)
		fit.Converged = concave && gain <= max(settings.Tolerance, roundingGain)
		done := fit.Converged && (gain <= settings.Tolerance || gain > 0.9*previous)
		// Twice the gain predicts the fall in deviance. Allow three times that.
		hopeless := settings.Useless != 0 && iteration > 0 && concave && fit.Deviance-6*gain > settings.Useless
		if (done || hopeless) && (gain < noGain || !s.creeping()) {
			break
		}
		previous = gain
		moved, halved := s.advance(fit, gain)
		if warm && halved {
			// A start that puts a far row on the wrong side can be much worse than none.
			warm, moved = false, s.restart(fit) || moved
		}
		if !moved {
			fit.Converged = gain <= max(settings.Tolerance, roundingGain)
			break
		}
	}
	return fit, nil
}

// null sets theta to the model with no predictors.
func (s *Solver) null(theta []float64) {
	clear(theta)
	s.family.start(s.data, theta[:s.family.width], theta[len(theta)-s.family.extras:])
}

// restart moves the fit to the model with no predictors if that is better, and reports whether it was.
func (s *Solver) restart(fit *Fit) bool {
	s.null(s.trial)
	_, deviance := s.value(s.trial, true)
	better := deviance < fit.Deviance
	if better {
		copy(fit.Theta, s.trial)
	}
	return s.stand(fit, true) && better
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
			copy(step, s.gradient)
			linalg.Solve(factor, size, step)
			break
		}
	}
	return linalg.Dot(step, s.gradient) / 2, concave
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

// advance moves along the step, which it halves until the deviance does not rise.
// A step that gains more than was predicted, as on an exponential tail, is doubled while that pays.
func (s *Solver) advance(fit *Fit, gain float64) (moved, halved bool) {
	const tries, longestLogStep = 60, 3
	last, length := len(fit.Theta)-1, 1.0
	_, high := s.bounds()
	if high == MostLogSize {
		length = min(1, longestLogStep/math.Abs(s.step[last]))
	}
	trial := scratch.Resize(&s.trial, last+1)
	try := func(length float64) (logLikelihood, deviance float64) {
		copy(trial, fit.Theta)
		linalg.Axpy(length, s.step, trial)
		trial[last] = min(trial[last], high)
		return s.value(trial, true)
	}
	// Rounding blurs the last digits, while the derivatives still point the way.
	rounding := 1e-12 * (math.Abs(fit.Deviance) + float64(len(s.data.Y)))
	logLikelihood, deviance := try(length)
	for k := 0; k < tries && deviance > fit.Deviance+rounding; k++ {
		length, halved = length/2, true
		logLikelihood, deviance = try(length)
	}
	if !s.gaussian && length == 1 && fit.Deviance-deviance > 2.45*gain+rounding {
		for range tries {
			if _, further := try(2 * length); further < deviance-rounding {
				length, deviance = 2*length, further
			} else {
				break
			}
		}
		logLikelihood, deviance = try(length)
	}
	if deviance <= fit.Deviance+rounding {
		fit.Theta, s.trial = trial, fit.Theta
		if s.differentiate(fit) {
			fit.LogLikelihood, fit.Deviance = logLikelihood, deviance
			return true, halved
		}
		fit.Theta, s.trial = s.trial, trial
	}
	s.stand(fit, true)
	return false, halved
}
