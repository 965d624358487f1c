package family

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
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
	step := max(spacing*sd/math.Sqrt(1+0.75*v), 7*sd/mostNodes)
	centre := max(m, 0)
	offset, width := (centre-m)/sd, step/sd
	// Both exponentials advance by multiplication.
	ratio, narrowing, lean := fast.Exp(-step), fast.Exp(-0.5*width*width), 1.0
	if offset > 0 {
		lean = fast.Exp(-offset * width)
	}
	first, bend := fast.Exp(-centre), narrowing*narrowing
	var s0, s1, s2, s3, s4 float64
	odds, normal, factor := first, 1.0, narrowing*lean
	for side := range 2 {
		if side == 1 {
			ratio = 1 / ratio
			odds, normal, factor = first*ratio, narrowing/lean, narrowing*bend/lean
		}
		for range mostNodes {
			p := 1 / (1 + odds)
			weight, q := normal*p, odds*p
			if !(weight > tail) {
				break
			}
			if reflected {
				q = p
			}
			s0 += weight
			weight *= q
			s1 += weight
			weight *= q
			s2 += weight
			weight *= q
			s3 += weight
			s4 += weight * q
			odds, normal, factor = odds*ratio, normal*factor, factor*bend
		}
	}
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
