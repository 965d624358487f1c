package pooled

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/outcome"
	"gems/internal/linalg"
)

// effect is a predictor whose coefficients are shrunk, by a normal prior of precision precisionAt(place) times shape.
type effect struct {
	predictor, first, size int
	shape                  []float64
	place                  float64
	// matters says that the search chose it, so that it has some effect. The search weighs the likelihood
	// itself, and a quadratic approximation understates the evidence for a strong effect.
	matters bool
	// inflation is the factor by which the mean likelihood overstates the evidence: holes and clusters raise it.
	inflation float64
	// fall is how much the shrunk coefficients lower the deviance, over inflation, at each size.
	fall bySize
	// worth is that at the posterior mean.
	worth float64
}

// Shrink shrinks the coefficients of start, but for those of the predictors in keep. If it is given some
// candidates, it returns the fit of those among them that still count once they are shrunk.
//
// It approximates the posterior mean under the prior of prior.go, in the manner of expectation propagation.
// Each predictor has a normal prior of its own. Taking that away leaves the evidence on it given the others,
// and it is then set to what gives the mean that the mixture would.
func (p *Problem) Shrink(ctx context.Context, start *Fit, keep, candidates []int, mostColumns int) (*Fit, error) {
	const rounds, leastWorth = 3, 0.1
	set, unit := p.widened(start, candidates, mostColumns), 1.0
	if p.Linear {
		unit = math.Exp(start.Theta[len(start.Theta)-1])
	}
	var effects []effect
	for _, v := range set {
		if !slices.Contains(keep, v) {
			// The first fit is near start: its predictors are shrunk a little, and the others much.
			e := p.newEffect(v, unit)
			if e.place = leastTypical - 2; slices.Contains(start.Set, v) {
				e.place, e.matters = leastTypical+3, candidates != nil
			}
			effects = append(effects, e)
		}
	}
	if len(effects) == 0 || p.Linear && start.Bounded {
		return p.Settle(ctx, start, nil)
	}
	fit, unseen := start, max(len(candidates)-len(set), 0)
	for range rounds {
		var err error
		if fit, err = p.underPrior(ctx, set, p.resized(fit, set), effects, 1e-3); err != nil || math.IsInf(fit.Deviance, 0) {
			return fit, err
		}
		if err := p.learn(ctx, fit, effects, unseen, unit); err != nil {
			return nil, err
		}
	}
	var kept []effect
	set = slices.Clone(set)
	for _, e := range effects {
		if candidates == nil || e.matters || e.worth > leastWorth {
			kept = append(kept, e)
		} else {
			at := slices.Index(set, e.predictor)
			set = append(set[:at], set[at+1:]...)
		}
	}
	fit, err := p.underPrior(ctx, set, p.resized(fit, set), kept, 1e-14)
	if err == nil && start.Infinite != nil {
		fit.Infinite = either(fit.Infinite, p.carried(start, set))
	}
	return fit, err
}

// carried marks the parameters of another set that a fit found infinite. Their size is the prior's doing alone.
func (p *Problem) carried(fit *Fit, set []int) (marks []bool) {
	flags := &Fit{Fit: &outcome.Fit{Theta: make([]float64, len(fit.Theta))}, Set: fit.Set}
	for a, infinite := range fit.Infinite {
		if infinite {
			flags.Theta[a] = 1
		}
	}
	for _, flag := range p.resized(flags, set) {
		marks = append(marks, flag == 1)
	}
	return marks
}

// widened adds to a fit's predictors the likeliest of the candidates, as far as the rows allow.
func (p *Problem) widened(fit *Fit, candidates []int, mostColumns int) []int {
	const mostParameters = 300
	var outside []int
	for _, v := range candidates {
		if !slices.Contains(fit.Set, v) {
			outside = append(outside, v)
		}
	}
	room := min(mostColumns, len(p.Y)/2, mostParameters/p.Family.Width()) - len(fit.Aliased)
	set := slices.Concat(fit.Set, p.likeliest(fit, outside, room))
	slices.Sort(set)
	return set
}

// newEffect gives a predictor the shape of its prior.
//
// A number's effect is that of one standard deviation. A factor's levels, and a multinomial
// response's, have independent effects, so that the choice of a reference changes nothing.
// unit is the residual variance of a Gaussian response, and otherwise 1.
func (p *Problem) newEffect(v int, unit float64) effect {
	predictor, width := &p.Design.Predictors[v], p.Family.Width()
	e := effect{predictor: v, size: predictor.Width() * width, inflation: 1}
	// The precision of count contrasts among count+1 effects, whose spread has a variance of 1.
	contrasts := func(a, b, count int) float64 {
		if a == b {
			return float64(count*count) / float64((count+1)*(count+1))
		}
		return -float64(count) / float64((count+1)*(count+1))
	}
	variance := fencedVariance(predictor)
	for a := range e.size {
		for b := range e.size {
			ofColumns := variance
			if predictor.Levels > 0 {
				ofColumns = contrasts(a/width, b/width, predictor.Width())
			}
			e.shape = append(e.shape, ofColumns*contrasts(a%width, b%width, width)/(contrasts(0, 0, 1)*unit))
		}
	}
	return e
}

func fencedVariance(predictor *design.Predictor) float64 {
	var count, sum, squares float64
	for _, value := range predictor.Values {
		if value = predictor.Bulk.Fenced(value); !math.IsNaN(value) {
			count, sum, squares = count+1, sum+value, squares+value*value
		}
	}
	return squares/count - sum*sum/(count*count)
}

// underPrior fits a set with the effects' priors, and tells each effect where its coefficients are.
func (p *Problem) underPrior(ctx context.Context, set []int, start []float64, effects []effect, tolerance float64) (*Fit, error) {
	size := len(start)
	prior := make([]float64, size*size)
	for g := range effects {
		e := &effects[g]
		e.first = p.Family.Width() * p.Design.Columns(set[:slices.Index(set, e.predictor)])
		e.addPrior(1, prior, size)
	}
	return p.Maximise(ctx, set, start, outcome.Settings{Tolerance: tolerance, Prior: prior})
}

func (e *effect) addPrior(sign float64, matrix []float64, size int) {
	for r := range e.size {
		linalg.Axpy(sign*e.inflation*precisionAt(e.place), e.shape[r*e.size:][:e.size], matrix[(e.first+r)*size+e.first:])
	}
}

// block copies an effect's rows and columns of a matrix.
func (e *effect) block(matrix []float64, size int) (out []float64) {
	for r := range e.size {
		out = append(out, matrix[(e.first+r)*size+e.first:][:e.size]...)
	}
	return out
}

// learn improves the effects' priors on the quadratic approximation at a fit.
// unseen counts the predictors that showed too little to be in it.
func (p *Problem) learn(ctx context.Context, fit *Fit, effects []effect, unseen int, unit float64) error {
	const mostSweeps, damping, settled = 12, 0.6, 0.02
	size, posterior := len(fit.Theta), slices.Clone(fit.Information)
	covariance := invert(posterior, size)
	if covariance == nil {
		return nil
	}
	shift, mean := make([]float64, size), make([]float64, size)
	linalg.MulT(shift, posterior, fit.Theta, size, 1, size)
	for g, inflation := range p.inflations(fit, effects, covariance) {
		effects[g].addPrior(-1, posterior, size)
		effects[g].inflation = inflation
		effects[g].addPrior(1, posterior, size)
	}
	likelihoods := make([]bySize, len(effects)+1)
	likelihoods[len(effects)] = unseenLikelihood(fit.Information[0]*unit, float64(max(unseen, 1))/float64(len(effects)+max(unseen, 1)))
	for sweep, moved := 0, math.Inf(1); sweep < mostSweeps && moved > settled; sweep++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if covariance = invert(posterior, size); covariance == nil {
			break
		}
		linalg.MulT(mean, covariance, shift, size, 1, size)
		for g := range effects {
			likelihoods[g] = effects[g].evidence(covariance, mean)
		}
		moved = 0
		for g, chances := range posteriorSizes(likelihoods, unseen) {
			e := &effects[g]
			e.addPrior(-1, posterior, size)
			e.worth = chances.dot(&e.fall)
			step := e.placeOf(e.worth) - e.place
			e.place, moved = e.place+damping*step, max(moved, math.Abs(step))
			e.addPrior(1, posterior, size)
		}
	}
	return nil
}

// inflations compares the variance that each effect's estimate has with what complete, independent rows would give it.
func (p *Problem) inflations(fit *Fit, effects []effect, covariance []float64) []float64 {
	size, n := len(fit.Theta), float64(len(p.Y))
	information := slices.Clone(fit.Information)
	linalg.Axpy(-1, fit.Prior, information)
	unshrunk := *fit.Fit
	unshrunk.Information = information
	plain, surplus := wrapped(covariance, information, size), wrapped(covariance, p.surplus(&unshrunk), size)
	// A Gaussian variance at its likeliest is too small by the share of the rows that the coefficients use up.
	optimism := 1.0
	if p.Linear {
		optimism = n / max(n+1-linalg.Dot(covariance, information), 1)
	}
	out := make([]float64, len(effects))
	for g, e := range effects {
		out[g] = optimism
		if more := linalg.Dot(e.shape, e.block(surplus, size)) / linalg.Dot(e.shape, e.block(plain, size)); more > 0 {
			out[g] *= 1 + min(more, n)
		}
	}
	return out
}

// evidence returns the likelihood of each size, given the normal posterior of all coefficients, and sets fall.
func (e *effect) evidence(covariance, mean []float64) (likelihood bySize) {
	w := e.size
	precision := invert(e.block(covariance, len(mean)), w)
	shift, factor, solved := make([]float64, w), make([]float64, w*w), make([]float64, w)
	if precision != nil {
		linalg.MulT(shift, precision, mean[e.first:], w, 1, w)
	}
	for k := range sizes {
		copy(factor, precision)
		linalg.Axpy(e.inflation*(precisionAt(float64(k))-precisionAt(e.place)), e.shape, factor)
		if likelihood[k], e.fall[k] = math.Inf(-1), e.fall[max(k-1, 0)]; precision != nil && linalg.Cholesky(factor, w) {
			copy(solved, shift)
			linalg.SolveLower(factor, w, solved)
			e.fall[k] = linalg.Dot(solved, solved) / e.inflation
			likelihood[k] = (e.fall[k] - linalg.LogDet(factor, w) + float64(w)*math.Log(precisionAt(float64(k)))) / 2
		}
	}
	if e.matters {
		likelihood[0] = math.Inf(-1)
	}
	return likelihood.exponentiated()
}

// unseenLikelihood stands for a predictor that was screened out: a number with that information,
// whose z² is the mean of the lowest share of those that chance gives.
func unseenLikelihood(information, share float64) (likelihood bySize) {
	cut := math.Erfinv(share)
	squaredZ := 1 - 2*cut*math.Exp(-cut*cut)/(math.SqrtPi*share)
	for k := range likelihood {
		variance := 1 + information/precisionAt(float64(k))
		likelihood[k] = -(math.Log(variance) + squaredZ/variance) / 2
	}
	return likelihood.exponentiated()
}

// placeOf returns where on the grid the deviance falls by that much.
func (e *effect) placeOf(fall float64) float64 {
	k := 1
	for k < sizes-1 && e.fall[k] < fall {
		k++
	}
	if !(e.fall[k] > e.fall[k-1]) {
		return float64(k)
	}
	return float64(k-1) + min(max((fall-e.fall[k-1])/(e.fall[k]-e.fall[k-1]), 0), 1)
}
