package latent

import (
	"math"
	"sync"
)

const (
	// The table holds the lower half of the standard normal out to tableReach, at tableSteps points a unit.
	tableReach = 12
	tableSteps = 64
	logTwoPi   = 1.8378770664093453
)

type normalTable [tableReach*tableSteps + 1]struct{ below, density float64 }

// standardNormal is a table because math.Erfc would take most of an E-step's time.
var standardNormal = sync.OnceValue(func() *normalTable {
	var t normalTable
	for k := range t {
		x := float64(k) / tableSteps
		t[k].below, t[k].density = math.Erfc(x/math.Sqrt2)/2, math.Exp(-(x*x+logTwoPi)/2)
	}
	return &t
})

// at returns Phi(x) and phi(x), by Taylor series from the nearest point of the table.
func (t *normalTable) at(x float64) (below, density float64) {
	far := math.Abs(x)
	if far < tableReach {
		k := int(far*tableSteps + 0.5)
		x0 := float64(k) / tableSteps
		d, xx := x0-far, x0*x0
		h2, h3, h4 := (xx-1)*0.5, x0*(xx-3)*(1.0/6), (xx*(xx-6)+3)*(1.0/24)
		density = t[k].density * (1 + d*(x0+d*(h2+d*(h3+d*h4))))
		below = t[k].below + t[k].density*d*(1+d*(x0*0.5+d*(h2*(1.0/3)+d*(h3*0.25+d*h4*0.2))))
	}
	if x > 0 {
		below = 1 - below
	}
	return below, density
}

// atLeast and atMost are max and min for hot loops. Under WebAssembly those are calls.
func atLeast(floor, x float64) float64 {
	if x < floor {
		return floor
	}
	return x
}

func atMost(ceiling, x float64) float64 { return -atLeast(-ceiling, -x) }

func quantile(share float64) float64 { return math.Sqrt2 * math.Erfinv(2*share-1) }

// slice is the standard normal cut to an interval. Its probability is mass exp(-exponent / 2).
type slice struct {
	mean, variance float64
	// third is the third central moment.
	third          float64
	mass, exponent float64
}

// between cuts the standard normal to (a, b). Ends may be far out, but are finite.
func (t *normalTable) between(a, b float64, s *slice) {
	sign := 1.0
	if a+b > 0 {
		a, b, sign = -b, -a, -1
	}
	middle, half := (a+b)*0.5, (b-a)*0.5
	switch {
	case half*(1-middle) < 0.05:
		// The density is nearly straight, and differences would cancel.
		v := half * half * (1.0 / 3)
		s.mean, s.variance, s.third = middle*(1-v), v, 0
		s.mass, s.exponent = 2*half, middle*middle+logTwoPi-(middle*middle-1)*v
	case b < 2-tableReach:
		// So far out, the density is nearly exponential.
		rate, width := -b+min(half, -2/b), 2*half
		rest := math.Exp(-rate * width)
		kept := 1 - rest
		s.mean, s.variance, s.third = b-1/rate+width*rest/kept, 1/(rate*rate)-width*width*rest/(kept*kept), 0
		s.mass, s.exponent = kept/rate, b*b+logTwoPi
	default:
		var belowA, atA float64
		if a > -tableReach {
			belowA, atA = t.at(a)
		}
		belowB, atB := t.at(b)
		s.mass, s.exponent = belowB-belowA, 0
		scale := 1 / s.mass
		atA, atB = atA*scale, atB*scale
		s.mean = atA - atB
		a, b = a-s.mean, b-s.mean
		s.variance = atMost(1, atLeast(1e-3*atMost(1, half*half), 1+a*atA-b*atB))
		s.third = a*a*atA - b*b*atB - s.mean*s.variance
	}
	s.mean, s.third = sign*s.mean, sign*s.third
}
