package family

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/fast"
)

// gaussian has the identity link, and every integral in closed form.
type gaussian struct{}

func (gaussian) Dispersed() bool                { return true }
func (gaussian) Link(mean float64) float64      { return mean }
func (gaussian) Mean(m, _ float64) float64      { return m }
func (gaussian) Weight(float64) float64         { return 1 }
func (gaussian) Constant(float64) float64       { return -0.5 * math.Log(2*math.Pi) }
func (gaussian) Likeliest(mean float64) float64 { return mean }

func (gaussian) Point(y, eta, dispersion float64) (logDensity, score, information float64) {
	score = (y - eta) / dispersion
	return -0.5 * (fast.Log(dispersion) + score*(y-eta)), score, 1 / dispersion
}

func (g gaussian) Blur(y, m, v, dispersion float64, out *Blurred) {
	logDensity, u, w := g.Point(y, m, v+dispersion)
	*out = Blurred{logDensity, u, u*u - w, u * (u*u - 3*w), u*u*(u*u-6*w) + 3*w*w}
}

func (gaussian) Mode(y, m, v, dispersion float64) float64 { return m + (y-m)*v/(v+dispersion) }

func (gaussian) Draw(eta, dispersion float64, rng *rand.Rand) float64 {
	return eta + math.Sqrt(dispersion)*rng.NormFloat64()
}
