package gaussian

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// NewSummary is the sample of n complete rows with mean zero and the given p x p covariance (divisor n),
// whose diagonal is positive. It is standardised like any other: Scale holds the standard deviations.
func NewSummary(covariance []float64, p, n int) *Sample {
	s := &Sample{
		N: n, P: p, Centre: make([]float64, p), Scale: make([]float64, p), Counts: slices.Repeat([]int{n}, p),
		holeMap:       holeMap{holeStart: make([]int, p+1)},
		completeCount: n, completeSum: make([]float64, p), completeCross: make([]float64, p*p), probe: make([]float64, p),
	}
	for i := range p {
		s.Scale[i] = math.Sqrt(covariance[i*p+i])
	}
	for i := range p {
		for j := range p {
			s.completeCross[i*p+j] = float64(n) * covariance[i*p+j] / (s.Scale[i] * s.Scale[j])
		}
	}
	s.probeFromCross()
	s.normaliseProbe()
	return s
}

// probeFromCross sets the probe to L times numbers that look random, where L L' is completeCross made safely definite.
func (s *Sample) probeFromCross() {
	p := s.P
	factor, noise := slices.Clone(s.completeCross), make([]float64, p)
	for i := range p {
		factor[i*p+i] *= 1 + 1e-8
		noise[i] = math.Sin(float64(20 + 7*i*i))
	}
	if copy(s.probe, noise); linalg.Cholesky(factor, p) {
		for i := range p {
			s.probe[i] = linalg.Dot(noise[:i+1], factor[i*p:])
		}
	}
}
