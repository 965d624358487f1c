package outcome

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
)

// ordinal is the proportional odds model. With F the logistic function, and a and b a level's upper and
// lower cuts less η, its probability F(a) - F(b) is the product F(a) F(-b) (1 - exp(b - a)), which never cancels.
type ordinal struct{ binary canonical }

// cut is the upper cut of level k, which is not the highest.
func cut(extras []float64, k int) float64 {
	if k == 0 {
		return 0
	}
	return extras[k-1]
}

func (ordinal) differentiate(r *rows, extras []float64) (sum float64) {
	n, count := len(r.y), len(extras)
	// For each inner level: ln(1 - exp(-width)), and its derivative in the width.
	logGap, slope := make([]float64, count+2), make([]float64, count+2)
	for k := 1; k <= count; k++ {
		width := cut(extras, k) - cut(extras, k-1)
		if !(width > 0) {
			return math.Inf(-1)
		}
		logGap[k], slope[k] = math.Log(-math.Expm1(-width)), 1/math.Expm1(width)
	}
	clear(r.residual[n:])
	clear(r.cross)
	for i, y := range r.y {
		k, weight := int(y), r.weight[i]
		bend := slope[k] * (1 + slope[k])
		logDensity, divisor, score, curvature := logGap[k], 1.0, 0.0, 0.0
		for c, sign := k-1, -1.0; c <= k; c, sign = c+1, 1 {
			if c < 0 || c > count {
				continue
			}
			margin := sign * (cut(extras, c) - r.eta[i])
			e := fast.Exp(-math.Abs(margin))
			larger := 1 / (1 + e)
			other, density := e*larger, e*larger*larger
			if margin < 0 {
				logDensity, other = logDensity+margin, larger
			}
			r.saturated = r.saturated || other < noChance
			divisor, score, curvature = divisor*(1+e), score-sign*other, curvature+density
			if c > 0 {
				r.residual[c*n+i], r.cross[(c-1)*n+i] = sign*(other+slope[k]), -density
				r.corner[(c-1)*(count+1)] += weight * (density + bend)
			}
		}
		if k > 1 && k <= count {
			r.corner[(k-1)*count+k-2] -= weight * bend
			r.corner[(k-2)*count+k-1] -= weight * bend
		}
		r.residual[i], r.curvature[i] = score, curvature
		sum += weight * (logDensity - fast.Log(divisor))
	}
	return sum
}

func (ordinal) start(d Data, intercepts, extras []float64) {
	share := shares(d, len(extras)+2)
	below := share[0]
	intercepts[0] = math.Log((1 - below) / below)
	for k := range extras {
		below += share[k+1]
		extras[k] = intercepts[0] + math.Log(below/(1-below))
	}
}

func (o ordinal) Expected(extras, mean, covariance, out []float64) {
	for k := range len(extras) + 2 {
		out[k] = fast.Exp(o.Marginal(float64(k), extras, mean, covariance))
	}
}

// Marginal takes the difference of two tails, on the side where they are small.
func (o ordinal) Marginal(y float64, extras, mean, covariance []float64) float64 {
	k, m, v := int(y), mean[0], covariance[0]
	if k == 0 {
		return min(o.binary.logMean(0, m, v, 1), 0)
	}
	lower := cut(extras, k-1)
	if k > len(extras) {
		return min(o.binary.logMean(1, m-lower, v, 1), 0)
	}
	wide, narrow := m-lower, m-extras[k-1]
	if wide+narrow > 0 {
		wide, narrow = -narrow, -wide
	}
	logWide := o.binary.logMean(1, wide, v, 1)
	return logWide + math.Log(max(-math.Expm1(o.binary.logMean(1, narrow, v, 1)-logWide), 1e-16))
}

func (ordinal) Draw(extras, eta []float64, rng *rand.Rand) float64 {
	uniform := rng.Float64()
	latent, k := eta[0]+math.Log(uniform/(1-uniform)), 0
	for k <= len(extras) && latent > cut(extras, k) {
		k++
	}
	return float64(k)
}
