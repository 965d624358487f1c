package family

import (
	"math"
	"math/rand/v2"
	"testing"
)

type setting struct {
	family  string
	y, m, v float64
}

func settings() (out []setting) {
	for family, responses := range map[string][]float64{"binomial": {0, 1}, "gaussian": {-1, 40}, "poisson": {0, 1, 7, 5000}} {
		for _, y := range responses {
			for _, m := range []float64{-30, -3, 0, 0.7, 8} {
				for _, v := range []float64{1e-3, 0.3, 2, 25, 400} {
					out = append(out, setting{family, y, m, v})
				}
			}
		}
	}
	return out
}

const dispersion = 0.6

// integrate is a brute-force sum on a fine grid: the log of g, and the mean and variance of η given y.
func (s setting) integrate() (logG, mean, variance float64) {
	f := Named(s.family)
	logDensity := func(eta float64) float64 {
		value, _, _ := f.Point(s.y, eta, dispersion)
		return value - 0.5*(eta-s.m)*(eta-s.m)/s.v - 0.5*math.Log(2*math.Pi*s.v)
	}
	centre := f.Mode(s.y, s.m, s.v, dispersion)
	const nodes = 20000
	step, peak := 9*math.Sqrt(s.v)/nodes, logDensity(centre)
	var s0, s1, s2 float64
	for k := -nodes; k <= nodes; k++ {
		gap := float64(k) * step
		weight := math.Exp(logDensity(centre+gap) - peak)
		s0, s1, s2 = s0+weight, s1+weight*gap, s2+weight*gap*gap
	}
	return peak + math.Log(s0*step), centre + s1/s0, s2/s0 - s1*s1/(s0*s0)
}

func TestBlurAndSamplerMatchBruteForceHoweverSurprising(t *testing.T) {
	const count = 4000
	for _, s := range settings() {
		logG, wantMean, wantVariance := s.integrate()
		var got Blurred
		Named(s.family).Blur(s.y, s.m, s.v, dispersion, &got)
		// The last pair is the variance of η given y, as a share of v.
		for k, pair := range [][2]float64{{got.Log, logG}, {got.D1, (wantMean - s.m) / s.v}, {1 + s.v*(got.D2-got.D1*got.D1), wantVariance / s.v}} {
			if !(math.Abs(pair[0]-pair[1]) < []float64{1e-6, 1e-6, 1e-4}[k]*(1+math.Abs(pair[1]))) {
				t.Errorf("%v: derivative %d gives %v, want %v", s, k, pair[0], pair[1])
			}
		}

		rng := rand.New(rand.NewPCG(1, math.Float64bits(s.m+s.v+s.y)))
		sampler := NewSampler(Named(s.family), s.y, s.m, s.v, dispersion)
		mean, variance := moments(count, func() float64 { return sampler.Draw(rng) })
		if !(math.Abs(mean-wantMean) < 4.5*math.Sqrt(wantVariance/count) && math.Abs(variance/wantVariance-1) < 0.17) {
			t.Errorf("%v: draws have mean %v and variance %v, want %v and %v", s, mean, variance, wantMean, wantVariance)
		}
	}
}

func TestHigherDerivativesMatchDifferences(t *testing.T) {
	for _, s := range settings() {
		const h = 1e-4
		var at, up, down Blurred
		f := Named(s.family)
		f.Blur(s.y, s.m, s.v, dispersion, &at)
		f.Blur(s.y, s.m+h, s.v, dispersion, &up)
		f.Blur(s.y, s.m-h, s.v, dispersion, &down)
		for _, pair := range [][2]float64{{at.D3, (up.D2-down.D2)/(2*h) + at.D1*at.D2}, {at.D4, (up.D3-down.D3)/(2*h) + at.D1*at.D3}} {
			if !(math.Abs(pair[0]-pair[1]) < 2e-3*(1+math.Abs(pair[1]))) {
				t.Errorf("%v: got %v, want %v", s, pair[0], pair[1])
			}
		}
	}
}

func moments(count int, draw func() float64) (mean, variance float64) {
	origin := draw()
	for range count {
		gap := draw() - origin
		mean, variance = mean+gap/float64(count), variance+gap*gap/float64(count)
	}
	return origin + mean, variance - mean*mean
}

func TestDrawsHaveTheFamilysMoments(t *testing.T) {
	const count = 20000
	rng := rand.New(rand.NewPCG(2, 3))
	for _, s := range []setting{{"binomial", 0, -1, 0}, {"gaussian", 0, 3, 0}, {"poisson", 0, -1, 0}, {"poisson", 0, 5, 0}, {"poisson", 0, 20, 0}} {
		f := Named(s.family)
		mean, variance := moments(count, func() float64 { return f.Draw(s.m, 1, rng) })
		want := f.Mean(s.m, 0)
		if !(math.Abs(mean-want) < 4*math.Sqrt(f.Weight(want)/count) && math.Abs(variance/f.Weight(want)-1) < 0.06) {
			t.Errorf("%v: mean %v and variance %v", s, mean, variance)
		}
	}
}
