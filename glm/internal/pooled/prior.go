package pooled

import "math"

// This file learns how large effects are. A predictor's effect is normal around zero, with a standard deviation
// from a grid. With some chance that is the smallest, which stands for no effect. Otherwise it lies near a
// typical size. The chance and the size are unknown, and are averaged over given the evidence of all predictors.

// sizes counts the grid's standard deviations, which double from one to the next.
const sizes = 20

// leastTypical is the place of the smallest typical effect, 0.125. Were smaller ones allowed, they
// could pass for no effect, and the few predictors that matter among many would be shrunk with the rest.
const leastTypical = 10

// bySize holds a number for each of them.
type bySize [sizes]float64

// precisionAt is that of a place on the grid, which need not be whole. The largest effect is 64 on the link's scale.
func precisionAt(place float64) float64 { return math.Exp2(2 * (sizes - 7 - place)) }

// mixture returns the prior of the sizes. Its tails fall by a constant factor at each doubling, as a power law does.
func mixture(chance float64, typical int) (prior bySize) {
	const fall = 0.125
	total := 0.0
	for k := range prior {
		prior[k] = math.Pow(fall, math.Abs(float64(k-typical)))
		total += prior[k]
	}
	for k := range prior {
		prior[k] *= chance / total
	}
	prior[0] += 1 - chance
	return prior
}

// posteriorSizes turns each predictor's likelihood of the sizes into their posterior.
// The last likelihood counts for that many predictors, which may be none.
func posteriorSizes(likelihoods []bySize, lastCount int) []bySize {
	var priors []bySize
	var logWeights []float64
	best, last := math.Inf(-1), len(likelihoods)-1
	for chance := 1.0; chance*float64(last+lastCount) > 0.5; chance /= 2 {
		for typical := leastTypical; typical < sizes; typical++ {
			// The chance is uniform beforehand, and so is the logarithm of the size.
			prior, logWeight := mixture(chance, typical), math.Log(chance)
			for g := range likelihoods {
				count := 1.0
				if g == last {
					count = float64(lastCount)
				}
				logWeight += count * math.Log(prior.dot(&likelihoods[g]))
			}
			priors, logWeights, best = append(priors, prior), append(logWeights, logWeight), max(best, logWeight)
		}
	}
	posteriors, total := make([]bySize, last), 0.0
	for _, logWeight := range logWeights {
		total += math.Exp(logWeight - best)
	}
	for h, prior := range priors {
		weight := math.Exp(logWeights[h]-best) / total
		for g := 0; g < last && weight > 1e-9; g++ {
			share := weight / prior.dot(&likelihoods[g])
			for k, likelihood := range likelihoods[g] {
				posteriors[g][k] += share * prior[k] * likelihood
			}
		}
	}
	return posteriors
}

func (a *bySize) dot(b *bySize) (sum float64) {
	for k, value := range a {
		sum += value * b[k]
	}
	return sum
}

// exponentiated turns logarithms into values whose largest is 1, and none of which is zero.
func (a *bySize) exponentiated() (out bySize) {
	top := -math.MaxFloat64
	for _, value := range a {
		top = max(top, value)
	}
	for k, value := range a {
		out[k] = math.Exp(max(value-top, -600))
	}
	return out
}
