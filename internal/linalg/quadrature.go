package linalg

// Quadrature is a walk in even steps, to both sides at once, over a normal density times a logistic function.
// At a node the latter is p = 1/(1 + Odds). Each step multiplies Odds by Ratio, Normal by Factor, and Factor by Bend.
type Quadrature struct {
	Odds, Ratio, Normal, Factor [2]float64
	Bend                        float64
	// A side ends at the first node where Normal p is not above Tail, or after Most nodes.
	Tail float64
	Most int
	// OfP asks for the moments of p, in place of those of 1 - p.
	OfP bool
}

// Moments sets sums[k] to the sum over the nodes of Normal p (1 - p)^k.
func (s *Quadrature) Moments(sums *[5]float64) { quadrature(s, sums) }

func quadraturePlain(s *Quadrature, sums *[5]float64) {
	var s0, s1, s2, s3, s4 float64
	for side, odds := range s.Odds {
		ratio, normal, factor := s.Ratio[side], s.Normal[side], s.Factor[side]
		for range s.Most {
			p := 1 / (1 + odds)
			weight, q := normal*p, odds*p
			if !(weight > s.Tail) {
				break
			}
			if s.OfP {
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
			odds, normal, factor = odds*ratio, normal*factor, factor*s.Bend
		}
	}
	*sums = [5]float64{s0, s1, s2, s3, s4}
}
