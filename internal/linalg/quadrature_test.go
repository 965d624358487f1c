package linalg

import (
	"math"
	"testing"
)

// The sides end at different nodes, by the tail or by the count, and the steepest overflow after that.
func TestQuadratureMatchesItsDefinition(t *testing.T) {
	for most := range 40 {
		for _, step := range []float64{0.1, 0.8, 3, 200} {
			for _, ofP := range []bool{false, true} {
				const width, tail = 0.3, 1e-6
				s := Quadrature{Bend: math.Exp(-width * width), Tail: tail, Most: most, OfP: ofP}
				var got, twin, want [5]float64
				for side, sign := range []float64{1, -1} {
					at := func(k float64) (odds, normal float64) {
						z := sign*width*k + 0.4
						return math.Exp(-1 - sign*step*k), math.Exp(-z * z / 2)
					}
					s.Odds[side], s.Normal[side] = at(0)
					odds, normal := at(1)
					s.Ratio[side], s.Factor[side] = odds/s.Odds[side], normal/s.Normal[side]
					for k := range most {
						odds, normal := at(float64(k))
						p := 1 / (1 + odds)
						for power := 0; power < len(want) && normal*p > tail; power++ {
							want[power] += normal * p * math.Pow(map[bool]float64{true: p, false: 1 - p}[ofP], float64(power))
						}
					}
				}
				s.Moments(&got)
				quadraturePlain(&s, &twin)
				assertClose(t, "Moments", most, got[:], want[:])
				assertClose(t, "its twin", most, twin[:], want[:])
			}
		}
	}
}
