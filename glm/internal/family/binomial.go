package family

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
	"gems/internal/linalg"
)

// binomial has a response of 0 or 1, and the logit link.
type binomial struct{}

func (binomial) Dispersed() bool                { return false }
func (binomial) Link(mean float64) float64      { return math.Log(mean / (1 - mean)) }
func (binomial) Weight(mean float64) float64    { return mean * (1 - mean) }
func (binomial) Constant(float64) float64       { return 0 }
func (binomial) Likeliest(mean float64) float64 { return math.Round(mean) }

func (b binomial) Mean(m, v float64) float64 {
	if v == 0 {
		return 1 / (1 + fast.Exp(-m))
	}
	var g Blurred
	b.Blur(1, m, v, 1, &g)
	return min(fast.Exp(g.Log), 1)
}

func (binomial) Point(y, eta, _ float64) (logDensity, score, information float64) {
	sign := 2*y - 1
	eta *= sign
	e := fast.Exp(-math.Abs(eta))
	larger := 1 / (1 + e)
	if eta < 0 {
		return eta + fast.Log(larger), sign * larger, e * larger * larger
	}
	return fast.Log(larger), sign * e * larger, e * larger * larger
}

// Blur takes y as 1, by symmetry. With p the logistic function and q = 1 - p, each derivative of p
// is p times a polynomial in q, so the first four moments of q given y are all that is needed.
func (binomial) Blur(y, m, v, _ float64, out *Blurred) {
	sign := 2*y - 1
	m *= sign
	// p(η) N(η; m, v) = exp(m + v/2) q(η) N(η; m + v, v) reflects a surprising y to an ordinary one.
	reflected, logScale := m < -v/2, 0.0
	if reflected {
		logScale, m = m+v/2, -m-v
	}
	// The poles of p at ±iπ bound the step as the normal's width does.
	sd := math.Sqrt(v)
	step := spacing * sd / math.Sqrt(1+0.75*v)
	if least := 7 * sd / mostNodes; step < least {
		step = least
	}
	// The sum starts from η = max(m, 0). Both exponentials advance by multiplication.
	width, offset, odds, lean := step/sd, 0.0, 1.0, 1.0
	if m < 0 {
		offset = -m / sd
		lean = fast.Exp(-offset * width)
	} else {
		odds = fast.Exp(-m)
	}
	ratio, narrowing := fast.Exp(-step), fast.Exp(-0.5*width*width)
	var walk linalg.Quadrature
	walk.Bend, walk.Tail, walk.Most, walk.OfP = narrowing*narrowing, tail, mostNodes, reflected
	walk.Odds[0], walk.Ratio[0], walk.Normal[0], walk.Factor[0] = odds, ratio, 1, narrowing*lean
	walk.Ratio[1], walk.Normal[1] = 1/ratio, narrowing/lean
	walk.Odds[1], walk.Factor[1] = odds*walk.Ratio[1], walk.Normal[1]*walk.Bend
	var sums [5]float64
	walk.Moments(&sums)
	s0, s1, s2, s3, s4 := sums[0], sums[1], sums[2], sums[3], sums[4]
	out.Log = logScale - 0.5*offset*offset + fast.Log(s0*width/math.Sqrt(2*math.Pi))
	out.D1, out.D2 = sign*s1/s0, (2*s2-s1)/s0
	out.D3, out.D4 = sign*(6*s3-6*s2+s1)/s0, (24*s4-36*s3+14*s2-s1)/s0
}

// Mode solves η = m + v (y - p(η)) by Newton's method. The equation bends only at 0,
// so steps that start on the root's side of 0, nearer to it, never overshoot.
func (b binomial) Mode(y, m, v, _ float64) float64 {
	eta := min(max(0, m+v*(y-1)), m+v*y)
	for range 100 {
		_, score, information := b.Point(y, eta, 1)
		step := (m + v*score - eta) / (1 + v*information)
		if eta += step; step*step < 1e-10*v {
			break
		}
	}
	return eta
}

func (b binomial) Draw(eta, _ float64, rng *rand.Rand) float64 {
	if rng.Float64() < b.Mean(eta, 0) {
		return 1
	}
	return 0
}
