package likelihood

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/design"
	"gems/glm/internal/family"
	"gems/glm/internal/fast"
	"gems/glm/internal/forest"
	"gems/glm/internal/scratch"
)

// Coefficients is a generalised linear model on standardised predictors.
type Coefficients struct {
	// Set lists the predictors in increasing order.
	Set []int
	// Beta is the intercept, then a slope for each number and for each later level of a factor.
	Beta       []float64
	Dispersion float64
}

// leastVariance is the variance of η below which it counts as known.
const leastVariance = 1e-14

// Predictor applies a model to rows with holes. It is not safe for concurrent use.
type Predictor struct {
	family family.Family
	levels []int
	model  Coefficients
	first  []int // by predictor: its first place in Beta

	// These describe the latest row.
	evidence forest.Evidence
	pull     []float64 // by slot: its covariance with η
	blurred  []family.Blurred
}

// NewPredictor returns a predictor for variables with those numbers of levels.
func NewPredictor(f family.Family, levels []int, model Coefficients) *Predictor {
	p := &Predictor{family: f, levels: levels, first: make([]int, len(levels))}
	p.use(model)
	return p
}

func (p *Predictor) use(model Coefficients) {
	p.model = model
	next := 1
	for _, v := range model.Set {
		p.first[v] = next
		next += design.Width(p.levels[v])
	}
}

// Known is the part of η that a row's observed values give.
func (p *Predictor) Known(values []float64) float64 {
	eta := p.model.Beta[0]
	for _, v := range p.model.Set {
		switch value := values[v]; {
		case math.IsNaN(value):
		case p.levels[v] == 0:
			eta += p.model.Beta[p.first[v]] * value
		case value > 0:
			eta += p.model.Beta[p.first[v]+int(value)-1]
		}
	}
	return eta
}

// project finds the distribution of η: a mean for each component of the mixture, and one variance.
func (p *Predictor) project(known float64, m *forest.Mixture) {
	e, size := &p.evidence, len(m.Slots)
	slopes, pull := scratch.Resize(&e.Slopes, size), scratch.Resize(&p.pull, size)
	components := scratch.Resize(&e.Components, len(m.Weights))
	for k := range components {
		components[k] = forest.Component{Mean: known}
	}
	for s := range m.Slots {
		slot := &m.Slots[s]
		beta := p.model.Beta[p.first[slot.Node]-1:]
		if slopes[s] = 0; slot.Means != nil {
			slopes[s] = beta[1]
		}
		for k := range components {
			if level := m.Levels[k*size+s]; slot.Means != nil {
				components[k].Mean += beta[1] * slot.Means[level]
			} else if level > 0 {
				components[k].Mean += beta[level]
			}
		}
	}
	e.Mixture, e.Variance = m, 0
	for s := range pull {
		pull[s] = 0
		for t, slope := range slopes {
			pull[s] += m.Covariance[s*size+t] * slope
		}
		e.Variance += pull[s] * slopes[s]
	}
	if e.Variance < leastVariance {
		e.Variance = 0
	}
}

// blur is the family's Blur, extended to a known η. The higher derivatives then
// matter only to a dispersion.
func (p *Predictor) blur(y, mean, variance float64, out *family.Blurred) {
	if variance > 0 || p.family.Dispersed() {
		p.family.Blur(y, mean, variance, p.model.Dispersion, out)
		return
	}
	logDensity, score, information := p.family.Point(y, mean, 1)
	*out = family.Blurred{Log: logDensity, D1: score, D2: score*score - information}
}

// observe weighs the projected components by the response, and returns its log-likelihood.
func (p *Predictor) observe(y float64) float64 {
	e := &p.evidence
	blurred, prior := scratch.Resize(&p.blurred, len(e.Components)), e.Mixture.Weights
	top := math.Inf(-1)
	for k := range blurred {
		g, component := &blurred[k], &e.Components[k]
		if *g = (family.Blurred{Log: math.Inf(-1)}); prior[k] > 0 {
			p.blur(y, component.Mean, e.Variance, g)
		}
		component.Shift, component.Spread = g.D1, g.D2-g.D1*g.D1
		if g.Log > top {
			top = g.Log
		}
	}
	if len(blurred) == 1 {
		e.Components[0].Weight = 1
		return top
	}
	total := 0.0
	for k := range blurred {
		weight := prior[k]
		if blurred[k].Log != top {
			weight *= fast.Exp(blurred[k].Log - top)
		}
		e.Components[k].Weight, total = weight, total+weight
	}
	for k := range blurred {
		e.Components[k].Weight /= total
	}
	return top + fast.Log(total)
}

// Evidence returns what response y says about the holes in a row's mixture: nothing,
// if that has no slots. It is valid until the next call.
func (p *Predictor) Evidence(y float64, values []float64, m *forest.Mixture) *forest.Evidence {
	if p.project(p.Known(values), m); len(m.Slots) > 0 {
		p.observe(y)
	}
	return &p.evidence
}

// Linear returns a function that draws η given y, for the latest evidence.
func (p *Predictor) Linear(y float64, rng *rand.Rand) func(mean float64) float64 {
	var sampler family.Sampler
	prepared := math.NaN()
	return func(mean float64) float64 {
		if mean != prepared {
			sampler, prepared = family.NewSampler(p.family, y, mean, p.evidence.Variance, p.model.Dispersion), mean
		}
		return sampler.Draw(rng)
	}
}

// Mean is the expected response of a row, averaged over the mixture of its missing predictors.
func (p *Predictor) Mean(values []float64, m *forest.Mixture) float64 {
	if len(m.Slots) == 0 {
		return p.family.Mean(p.Known(values), 0)
	}
	p.project(p.Known(values), m)
	var sum, total float64
	for k, weight := range m.Weights {
		if weight > 0 {
			sum, total = sum+weight*p.family.Mean(p.evidence.Components[k].Mean, p.evidence.Variance), total+weight
		}
	}
	return sum / total
}
