package family

import (
	"math"
	"math/rand/v2"
)

// Family is the distribution of a response y given η. Dispersion is the variance of a
// Gaussian response; the other families ignore it.
type Family interface {
	// Dispersed reports whether the family has a dispersion to estimate.
	Dispersed() bool
	// Link maps a mean to η.
	Link(mean float64) float64
	// Mean is the mean of y when η is normal with mean m and variance v.
	Mean(m, v float64) float64
	// Weight is the variance of y at that mean, for a dispersion of 1.
	Weight(mean float64) float64
	// Constant is the part of log f(y | η) that Point and Blur leave out. It depends on y alone.
	Constant(y float64) float64
	// Point returns log f(y | η), its derivative in η, and minus its second derivative.
	Point(y, eta, dispersion float64) (logDensity, score, information float64)
	// Blur describes g(m), the integral of f(y | η) over η normal with mean m and variance v > 0.
	Blur(y, m, v, dispersion float64, out *Blurred)
	// Mode is the most probable η given y, under that normal.
	Mode(y, m, v, dispersion float64) float64
	// Draw draws y given η.
	Draw(eta, dispersion float64, rng *rand.Rand) float64
	// Likeliest is the value to fill in for a missing y with that mean.
	Likeliest(mean float64) float64
}

// Blurred is log g and the first four derivatives of g in m, each divided by g.
// Those in v follow, because ∂g/∂v is half of ∂²g/∂m².
type Blurred struct{ Log, D1, D2, D3, D4 float64 }

// Names lists the families.
var Names = []string{"binomial", "gaussian", "poisson"}

// Named returns the family of that name, or nil.
func Named(name string) Family {
	switch name {
	case "binomial":
		return binomial{}
	case "gaussian":
		return gaussian{}
	case "poisson":
		return poisson{}
	}
	return nil
}

// Limits of the trapezoid rule, which converges geometrically on these smooth integrands.
const (
	// spacing is the step in standard deviations. The error is near exp(-2π²/spacing²).
	spacing = 0.9
	// tail is the height, relative to the peak, at which the sum stops.
	tail = 1e-9
	// mostNodes bounds the work on each side of the peak.
	mostNodes = 400
)

// Sampler draws η given y, when η is normal beforehand. The density is log-concave, so a flat top
// with exponential tails covers it closely, and most proposals are accepted however surprising y is.
type Sampler struct {
	family           Family
	y, m, v, scale   float64
	mode, peak       float64
	reach, drop, end [2]float64 // on each side: the top's width, the fall of the log density over it, the tail's mass
}

// NewSampler prepares to draw η given y, from a normal with mean m and variance v > 0.
func NewSampler(f Family, y, m, v, dispersion float64) Sampler {
	s := Sampler{family: f, y: y, m: m, v: v, scale: dispersion, mode: f.Mode(y, m, v, dispersion)}
	s.peak = s.logDensity(s.mode)
	_, _, information := f.Point(y, s.mode, dispersion)
	for side, sign := range [2]float64{-1, 1} {
		reach := 1.2 / math.Sqrt(information+1/v)
		drop := s.peak - s.logDensity(s.mode+sign*reach)
		for tries := 0; drop < 0.3 && tries < 60; tries++ {
			reach *= 2
			drop = s.peak - s.logDensity(s.mode+sign*reach)
		}
		s.reach[side], s.drop[side], s.end[side] = reach, drop, math.Exp(-drop)*reach/drop
	}
	return s
}

func (s *Sampler) logDensity(eta float64) float64 {
	value, _, _ := s.family.Point(s.y, eta, s.scale)
	return value - 0.5*(eta-s.m)*(eta-s.m)/s.v
}

// Draw returns one draw. It falls back on the mode only if rounding has flattened the density.
func (s *Sampler) Draw(rng *rand.Rand) float64 {
	top := s.reach[0] + s.reach[1]
	for range 200 {
		at := rng.Float64() * (top + s.end[0] + s.end[1])
		eta, cover := s.mode-s.reach[0]+at, 0.0
		if at > top {
			side, sign := 0, -1.0
			if at > top+s.end[0] {
				side, sign = 1, 1
			}
			cover = s.drop[side] + rng.ExpFloat64()
			eta = s.mode + sign*s.reach[side]*cover/s.drop[side]
		}
		if s.peak-s.logDensity(eta)-cover < rng.ExpFloat64() {
			return eta
		}
	}
	return s.mode
}
