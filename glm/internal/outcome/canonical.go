package outcome

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/family"
	"gems/glm/internal/fast"
)

// canonical takes the integrals and draws of a family with a canonical link from package family.
type canonical struct {
	family  family.Family
	blurred *family.Blurred
}

func canonicalNamed(name string) canonical {
	return canonical{family.Named(name), new(family.Blurred)}
}

func dispersion(extras []float64) float64 {
	if len(extras) == 0 {
		return 1
	}
	return fast.Exp(extras[0])
}

// negligible is a variance of η that changes no density, even that of the largest count.
const negligible = 1e-24

func (c canonical) Expected(_, mean, covariance, out []float64) {
	out[0] = c.family.Mean(mean[0], max(covariance[0], 0))
}

func (c canonical) Marginal(y float64, extras, mean, covariance []float64) float64 {
	return c.logMean(y, mean[0], covariance[0], dispersion(extras)) + c.family.Constant(y)
}

// logMean is Marginal without the family's constant.
func (c canonical) logMean(y, m, v, dispersion float64) float64 {
	if v < negligible {
		logDensity, _, _ := c.family.Point(y, m, dispersion)
		return logDensity
	}
	c.family.Blur(y, m, v, dispersion, c.blurred)
	return c.blurred.Log
}

func (c canonical) Draw(extras, eta []float64, rng *rand.Rand) float64 {
	return c.family.Draw(eta[0], dispersion(extras), rng)
}

// leastVariance keeps the likelihood finite when the predictors give a Gaussian response exactly.
const leastVariance = 1e-14

type gaussian struct{ canonical }

// differentiate leaves the information between the coefficients and the variance at its expectation, zero.
func (gaussian) differentiate(r *rows, extras []float64) float64 {
	n, precision := len(r.y), fast.Exp(-extras[0])
	var squares, total float64
	for i, y := range r.y {
		gap := y - r.eta[i]
		square := gap * gap * precision
		r.residual[i], r.residual[n+i], r.curvature[i] = gap*precision, (square-1)/2, precision
		squares += r.weight[i] * square
		total += r.weight[i]
	}
	r.corner[0] = squares / 2
	return -(squares + total*(extras[0]+math.Log(2*math.Pi))) / 2
}

// start has nothing to do, as one step reaches the maximum from anywhere.
func (gaussian) start(Data, []float64, []float64) {}

type binomial struct{ canonical }

func (binomial) differentiate(r *rows, _ []float64) (sum float64) {
	n := len(r.y)
	eta, weight, residual, curvature := r.eta[:n], r.weight[:n], r.residual[:n], r.curvature[:n]
	for i, y := range r.y {
		sign := 2*y - 1
		margin := sign * eta[i]
		e := fast.Exp(-math.Abs(margin))
		larger := 1 / (1 + e)
		logDensity, other := -fast.Log(1+e), e*larger
		if margin < 0 {
			logDensity, other = logDensity+margin, larger
		}
		if other < noChance {
			r.saturated = true
		}
		residual[i], curvature[i] = sign*other, e*larger*larger
		sum += weight[i] * logDensity
	}
	return sum
}

func (binomial) start(d Data, intercepts, _ []float64) {
	share := shares(d, 2)
	intercepts[0] = math.Log(share[1] / share[0])
}

// smallCounts is the number of counts whose terms are tabulated. Past it, Stirling's series is exact to rounding.
const smallCounts = 128

var logFactorials = func() (table [smallCounts]float64) {
	for k := 2; k < smallCounts; k++ {
		table[k] = table[k-1] + math.Log(float64(k))
	}
	return table
}()

type poisson struct{ canonical }

func (p poisson) differentiate(r *rows, _ []float64) (sum float64) {
	for i, y := range r.y {
		mean := fast.Exp(r.eta[i])
		r.residual[i], r.curvature[i] = y-mean, mean
		r.saturated = r.saturated || mean < noChance
		if y < smallCounts {
			sum += r.weight[i] * (y*r.eta[i] - mean - logFactorials[int(y)])
		} else { // those three terms would cancel
			sum += r.weight[i] * (p.logMean(y, r.eta[i], 0, 1) + p.family.Constant(y))
		}
	}
	return sum
}

func (poisson) start(d Data, intercepts, _ []float64) { intercepts[0] = logRate(d) }

// logRate is the logarithm of the total count over the total exposure.
func logRate(d Data) float64 {
	count, exposure := 1e-8, 0.0
	for i, y := range d.Y {
		count += d.Weight[i] * y
		if d.Offset == nil {
			exposure += d.Weight[i]
		} else {
			exposure += d.Weight[i] * fast.Exp(d.Offset[i])
		}
	}
	return math.Log(count) - math.Log(exposure)
}
