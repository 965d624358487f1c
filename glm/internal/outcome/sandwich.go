package outcome

import "gems/internal/linalg"

// Sandwich turns the covariance of a fit, as [Solver.Evaluate] gave it for d, into one that allows for any
// dependence within clusters. cluster numbers each row's from 0.
// As in R's vcovCL, the only correction is clusters / (clusters - 1).
func (s *Solver) Sandwich(d Data, fit *Fit, covariance []float64, cluster []int, clusters int) []float64 {
	f, n, size := s.family, len(d.Y), len(fit.Theta)
	residual, _ := s.Residuals(d, fit.Theta)
	first, scores := size-f.extras, make([]float64, clusters*size)
	for a := range size {
		j, run := a/f.width, a%f.width
		if a >= first {
			j, run = 0, f.width+a-first
		}
		if fit.Aliased[j] || fit.Bounded && a == size-1 {
			continue
		}
		for i, x := range d.column(j) {
			if d.Weight != nil {
				x *= d.Weight[i]
			}
			scores[cluster[i]*size+a] += x * residual[run*n+i]
		}
	}
	influence, out := make([]float64, size*clusters), make([]float64, size*size)
	linalg.MulT(influence, covariance, scores, size, clusters, size)
	linalg.Gram(out, influence, size, clusters)
	linalg.Scale(float64(clusters)/float64(clusters-1), out)
	return out
}
