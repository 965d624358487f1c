package outcome

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/family"
	"gems/glm/internal/fast"
)

// MostLogSize bounds the extra of the negative binomial, which at that size is Poisson for all purposes.
const MostLogSize = 18

// negbin has the density C(y) p^y q^size, where C(y) is size+y-1 choose y, and logit p is η - ln size.
type negbin struct {
	logSize, size float64
	// small holds the terms of the first counts at that size, as far as they have been asked for.
	small []countTerms
}

// countTerms are ln C(y), and its first two derivatives in the size.
type countTerms struct{ value, slope, bend float64 }

func (b *negbin) resize(logSize float64) {
	if b.small == nil || logSize != b.logSize {
		b.logSize, b.size, b.small = logSize, math.Exp(logSize), append(b.small[:0], countTerms{})
	}
}

// terms sums over the first counts, and goes on by Stirling's series.
func (b *negbin) terms(y float64) countTerms {
	for k := len(b.small); k <= smallCounts && float64(k) <= y; k++ {
		last, x := b.small[k-1], b.size+float64(k-1)
		b.small = append(b.small, countTerms{last.value + math.Log(x/float64(k)), last.slope + 1/x, last.bend - 1/(x*x)})
	}
	if y <= smallCounts {
		return b.small[int(y)]
	}
	last, from, to := b.small[smallCounts], b.stirling(smallCounts), b.stirling(y)
	growth := math.Log1p((y - smallCounts) / (b.size + smallCounts))
	return countTerms{
		last.value + (to.value - from.value) + (b.size-1)*growth,
		last.slope + (to.slope - from.slope) + growth,
		last.bend + (to.bend - from.bend),
	}
}

// stirling is ln Γ(x) - ln y!, ψ(x) and ψ'(x) at x = size + y, without their multiples of ln x and their constants.
func (b *negbin) stirling(y float64) countTerms {
	u, v := 1/(b.size+y), 1/(y+1)
	return countTerms{
		(y+0.5)*math.Log1p((b.size-1)*v) + (u-v)/12 - (u*u*u-v*v*v)/360,
		-u * (0.5 + u*(1.0/12-u*u/120)),
		u * (1 + u*(0.5+u*(1.0/6-u*u/30))),
	}
}

// kernel returns ln(p^y q^size), with ln q, p and q.
func (b *negbin) kernel(y, eta float64) (value, logQ, p, q float64) {
	logit := eta - b.logSize
	e := fast.Exp(-math.Abs(logit))
	larger, logLarger := 1/(1+e), -math.Log1p(e)
	if logit < 0 {
		return y*(logit+logLarger) + b.size*logLarger, logLarger, e * larger, larger
	}
	return y*logLarger + b.size*(logLarger-logit), logLarger - logit, larger, e * larger
}

func (b *negbin) differentiate(r *rows, extras []float64) (sum float64) {
	b.resize(extras[0])
	n, size := len(r.y), b.size
	for i, y := range r.y {
		count := b.terms(y)
		value, logQ, p, q := b.kernel(y, r.eta[i])
		score, curvature, fisher, direct := y*q-size*p, (y+size)*p*q, size*p, size*(count.slope+logQ)
		r.corner[0] -= r.weight[i] * (direct + size*size*count.bend + 2*fisher - curvature)
		r.saturated = r.saturated || fisher < noChance
		if r.expected {
			curvature = fisher
		}
		r.residual[i], r.residual[n+i], r.curvature[i], r.cross[i] = score, direct-score, curvature, fisher-curvature
		sum += r.weight[i] * (count.value + value)
	}
	return sum
}

func (*negbin) start(d Data, intercepts, _ []float64) { intercepts[0] = logRate(d) }

func (*negbin) Expected(_, mean, covariance, out []float64) {
	out[0] = fast.Exp(mean[0] + covariance[0]/2)
}

// Marginal uses the trapezoid rule, outwards from the mode of its log-concave integrand.
func (b *negbin) Marginal(y float64, extras, mean, covariance []float64) float64 {
	const mostNodes, tail = 2000, 1e-10
	b.resize(extras[0])
	m, v := mean[0], covariance[0]
	logIntegrand := func(eta float64) float64 {
		value, _, _, _ := b.kernel(y, eta)
		return value - (eta-m)*(eta-m)/(2*max(v, negligible))
	}
	if v < negligible {
		return b.terms(y).value + logIntegrand(m)
	}
	mode, precision := b.mode(y, m, v)
	step, peak, sum := 0.8/math.Sqrt(precision+4), logIntegrand(mode), 1.0
	for _, stride := range [2]float64{-step, step} {
		for k, height := 1.0, 1.0; k < mostNodes && height > tail; k++ {
			height = fast.Exp(logIntegrand(mode+k*stride) - peak)
			sum += height
		}
	}
	return b.terms(y).value + peak + fast.Log(sum*step/math.Sqrt(2*math.Pi*v))
}

// mode returns the likeliest η given y, and minus the second derivative there.
// Newton's steps give way to bisection when they leave the bracket.
func (b *negbin) mode(y, m, v float64) (eta, precision float64) {
	low, high := m-v*b.size, m+v*y
	eta = m
	for range 200 {
		_, _, p, q := b.kernel(y, eta)
		precision = (y+b.size)*p*q + 1/v
		step := (y*q - b.size*p - (eta-m)/v) / precision
		if step*step*precision < 1e-6 {
			break
		}
		if step > 0 {
			low = eta
		} else {
			high = eta
		}
		if eta += step; math.Abs(step) > (high-low)/2 {
			eta = (low + high) / 2
		}
	}
	return eta, precision
}

// Draw draws a Poisson count whose mean has a gamma factor.
func (b *negbin) Draw(extras, eta []float64, rng *rand.Rand) float64 {
	b.resize(extras[0])
	return family.Named("poisson").Draw(eta[0]+logGammaDraw(b.size, rng)-b.logSize, 1, rng)
}

// logGammaDraw is the logarithm of a gamma variate, by the method of Marsaglia and Tsang (2000).
// It draws at the shape plus one, and scales by a power of a uniform.
func logGammaDraw(shape float64, rng *rand.Rand) float64 {
	d := shape + 2.0/3
	for {
		z := rng.NormFloat64()
		root := 1 + z/math.Sqrt(9*d)
		if v := root * root * root; v > 0 && !(-rng.ExpFloat64() > z*z/2+d*(1-v+math.Log(v))) {
			return math.Log(d*v) - rng.ExpFloat64()/shape
		}
	}
}
