package stepwise

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/grouplasso"
	"gems/glm/internal/likelihood"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// manyPredictors is the number past which the group lasso proposes candidates.
const manyPredictors = 30

// Explore is a wider search than [Search.Descend]. Beside the descent from current, it descends from
// larger sets, and so reaches predictors that matter only together. When predictors are many,
// those descents add only the group lasso's candidates. The best is then free to take any predictor.
func (s *Search) Explore(ctx context.Context, current *likelihood.Fit) (*likelihood.Fit, error) {
	const mostColumnsBackward = 300
	s.prepare(current)
	candidates, columns := s.all, s.Problem.Columns(s.all)
	var starts [][]int
	var err error
	if len(s.all) > manyPredictors || columns > s.MostColumns {
		if candidates, starts, err = s.lasso(ctx); err != nil {
			return nil, err
		}
	}
	best, err := s.descend(ctx, current, candidates)
	if err != nil {
		return nil, err
	}
	if columns <= min(s.MostColumns, mostColumnsBackward) && (len(s.all) <= manyPredictors || columns <= len(s.Problem.Y)/3) {
		starts = append(starts, s.backward(best, s.all))
	}
	for _, set := range starts {
		if _, seen := s.visited[Key(set)]; seen {
			continue
		}
		rival, err := s.Problem.Maximise(ctx, s.Belief, s.Problem.Resized(s.Problem.Null(), set), refit)
		if err == nil && !math.IsInf(rival.Deviance, 0) {
			rival, err = s.descend(ctx, rival, candidates)
		}
		if err != nil {
			return nil, err
		}
		if s.value(rival) < s.value(best)-LeastFall {
			best = rival
		}
	}
	return s.descend(ctx, best, s.all)
}

// lasso follows the group lasso's path on the filled design. It returns the predictors that enter,
// and the active sets at half and all of the room that the rows allow.
func (s *Search) lasso(ctx context.Context) (candidates []int, starts [][]int, err error) {
	const ratio, tolerance = 0.88, 1e-3
	kept := s.Problem.Columns(s.Keep)
	room := min(len(s.Problem.Y)/6, 60, s.MostColumns-kept)
	solver := grouplasso.New(s.Problem.Family, s.Problem.Y, slices.Clone(s.filled), s.Problem.Start, s.Keep, tolerance)
	err = solver.Path(ctx, ratio, func(point grouplasso.Point) bool {
		candidates = append(candidates, point.Active...)
		added := point.Columns + 1 - kept
		if added > 0 && s.Problem.Columns(point.Active)-kept <= room {
			if stage := 2 * (added - 1) / room; stage < len(starts) {
				starts[len(starts)-1] = point.Active
			} else {
				starts = append(starts, point.Active)
			}
		}
		return added < room
	})
	slices.Sort(candidates)
	return slices.Compact(candidates), starts, err
}

// backward returns what is left of a set after backward elimination under the quadratic
// approximation at fit. That spares fitting large models, whose rows have the most holes.
func (s *Search) backward(fit *likelihood.Fit, set []int) []int {
	p, n := s.Problem, len(s.Problem.Y)
	weights, eta := rowWeights(fit), make([]float64, n)
	x := p.Filled(s.Belief, fit.Set, &s.matrix)
	for j, beta := range fit.Beta {
		linalg.Axpy(beta, x[j*n:(j+1)*n], eta)
	}
	for i, weight := range weights {
		eta[i] = weight*eta[i] + fit.Residual[i]
	}
	d := p.Columns(set)
	x = p.Filled(s.Belief, set, &s.matrix)
	weigh(scratch.Resize(&s.weighted, d*n), x, weights)
	factor, covariance, beta := make([]float64, d*d), make([]float64, d*d), make([]float64, d)
	linalg.MulT(factor, x, s.weighted, d, d, n)
	linalg.MulT(beta, x, eta, d, 1, n)
	if !factorise(factor, d) {
		return fit.Set
	}
	linalg.Solve(factor, d, beta)
	linalg.Inverse(covariance, factor, d)

	left := slices.Clone(set)
	for {
		weakest, fall := insider{v: none}, 0.0
		for _, in := range s.insiders(set, beta, covariance) {
			if value := s.price(in.width) - linalg.Dot(in.z, in.z); value > fall && slices.Contains(left, in.v) {
				weakest, fall = in, value
			}
		}
		if weakest.v == none {
			return left
		}
		left = slices.DeleteFunc(left, func(v int) bool { return v == weakest.v })
		// Condition the other coefficients on each of these being zero.
		for j := weakest.first; j < weakest.first+weakest.width; j++ {
			if row := slices.Clone(covariance[j*d : (j+1)*d]); row[j] > 0 {
				linalg.Axpy(-beta[j]/row[j], row, beta)
				for k, value := range row {
					linalg.Axpy(-value/row[j], row, covariance[k*d:(k+1)*d])
				}
			}
		}
	}
}
