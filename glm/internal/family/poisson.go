package family

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
)

// poisson has a count for a response, and the log link. Densities are taken relative
// to their maximum over η, which keeps their precision at large counts.
type poisson struct{}

func (poisson) Dispersed() bool                { return false }
func (poisson) Link(mean float64) float64      { return math.Log(mean) }
func (poisson) Mean(m, v float64) float64      { return fast.Exp(m + v/2) }
func (poisson) Weight(mean float64) float64    { return mean }
func (poisson) Likeliest(mean float64) float64 { return mean }

func (poisson) Constant(y float64) float64 {
	switch {
	case y == 0:
		return 0
	case y > 1e4: // Stirling's series, since the exact terms would cancel
		return -0.5*fast.Log(2*math.Pi*y) - 1/(12*y)
	}
	logFactorial, _ := math.Lgamma(y + 1)
	return y*fast.Log(y) - y - logFactorial
}

func (poisson) Point(y, eta, _ float64) (logDensity, score, information float64) {
	if y == 0 {
		mean := fast.Exp(eta)
		return -mean, -mean, mean
	}
	gap := eta - fast.Log(y)
	excess := math.Expm1(gap)
	return y * (gap - excess), -y * excess, y * (1 + excess)
}

// Blur sums outwards from the mode. The derivatives can be moved onto either factor of the integrand.
// They go on the wider one, where they are small and do not cancel.
func (p poisson) Blur(y, m, v, _ float64, out *Blurred) {
	mode := p.Mode(y, m, v, 1)
	peak, _, _ := p.Point(y, mode, 1)
	top := fast.Exp(mode)
	sd := math.Sqrt(v / (1 + v*top))
	step := max(spacing*sd/math.Sqrt(1+3.5*sd*sd), 7*sd/mostNodes)
	var s0, s1, s2, s3, s4 float64
	for side, sign := range [2]float64{1, -1} {
		growth := math.Expm1(sign * step)
		excess := float64(side) * growth
		for k := side; k < mostNodes; k++ {
			gap := sign * step * float64(k)
			weight := fast.Exp(y*gap - top*excess - gap*(mode-m+gap/2)/v)
			if !(weight > tail) {
				break
			}
			// The log of the factor has derivatives u, -a, -b, -b.
			u, a, b := (mode-m+gap)/v, 1/v, 0.0
			if v*top < 1 && v < 1 {
				a = top * (1 + excess)
				u, b = y-a, a
			}
			s0 += weight
			s1 += weight * u
			s2 += weight * (u*u - a)
			s3 += weight * (u*(u*u-3*a) - b)
			s4 += weight * (u*u*(u*u-6*a) + 3*a*a - 4*u*b - b)
			excess += growth * (1 + excess)
		}
	}
	logDensity := peak - 0.5*(mode-m)*(mode-m)/v + fast.Log(s0*step/math.Sqrt(2*math.Pi*v))
	*out = Blurred{logDensity, s1 / s0, s2 / s0, s3 / s0, s4 / s0}
}

// Mode solves η + v exp(η) = m + v y. With u = η + ln v that is u + exp(u) = c,
// on which Newton's method converges from above.
func (poisson) Mode(y, m, v, _ float64) float64 {
	logV := fast.Log(v)
	c := m + v*y + logV
	u := c
	if c > 1 {
		u = fast.Log(c)
	}
	for range 50 {
		e := fast.Exp(u)
		step := (u + e - c) / (1 + e)
		if u -= step; math.Abs(step) < 1e-9 {
			break
		}
	}
	return u - logV
}

// Draw inverts the distribution, summing outwards from the mode. At means so large that
// the skew is below a part in a thousand, it rounds a normal draw.
func (p poisson) Draw(eta, _ float64, rng *rand.Rand) float64 {
	mean := fast.Exp(eta)
	if !(mean < 1e6) {
		return math.Round(mean + math.Sqrt(mean)*rng.NormFloat64())
	}
	mode := math.Floor(mean)
	logDensity, _, _ := p.Point(mode, eta, 1)
	up := math.Exp(logDensity + p.Constant(mode))
	down, uniform := up, rng.Float64()-up
	for k := 1.0; uniform > 0 && up+down > 1e-18; k++ {
		up *= mean / (mode + k)
		if uniform -= up; uniform <= 0 {
			return mode + k
		}
		down *= max(mode-k+1, 0) / mean
		if uniform -= down; uniform <= 0 {
			return mode - k
		}
	}
	return mode
}
