package latent

import (
	"math"
	"math/rand/v2"

	"gems/internal/linalg"
)

const (
	// Sites have settled once a sweep's drift is this much a row.
	settledDrift = 1e-5
	mostSweeps   = 30
)

// Fill calls visit with the value of every hole, for hidden values of mean 0 and this covariance.
// With no draws it gives conditional medians, as draw 0.
func (s *Sample) Fill(covariance []float64, draws int, noise *rand.Rand, tick func(work int) error, visit func(draw, row, column int, value float64)) error {
	mean := make([]float64, s.P)
	for range mostSweeps {
		m, err := s.Sweep(mean, covariance, tick)
		if err != nil {
			return err
		}
		if m.Drift < settledDrift*float64(s.N) {
			break
		}
	}
	c, ok := newConditioner(s, mean, covariance)
	if !ok {
		return ErrSingular
	}
	var holes, places []int
	factor, z := make([]float64, s.P*s.P), make([]float64, s.P)
	for row := range s.N {
		if math.IsNaN(c.condition(row)) {
			return ErrSingular
		}
		holes, places = holes[:0], places[:0]
		for a, j := range c.open {
			if s.cells[row*s.P+j].kind == hole {
				holes, places = append(holes, j), append(places, a)
			}
		}
		k := len(holes)
		if k == 0 {
			continue
		}
		linalg.GatherSymmetric(factor, c.covariance, len(c.open), places)
		for a, j := range holes {
			factor[a*k+a] -= s.noises[j]
		}
		if !linalg.Cholesky(factor, k) {
			return ErrSingular
		}
		for draw := range max(draws, 1) {
			for a, j := range holes {
				if draws > 0 {
					z[a] = noise.NormFloat64()
				}
				visit(draw, row, j, s.Margins[j].Value(c.y[j]+linalg.Dot(z[:a+1], factor[a*k:])))
			}
		}
		if err := tick(s.P * (s.P + draws)); err != nil {
			return err
		}
	}
	return nil
}
