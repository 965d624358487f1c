package refine

import (
	"errors"
	"slices"

	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// fromSaturated tries the graph of the pairs that are worth their price when all other pairs are fitted too.
// With many rows and a dense graph that is near the end of the search. It returns nil if that is no better.
func (s *search) fromSaturated(current *gaussian.Estimate) (*gaussian.Estimate, error) {
	p, n := s.data.P, float64(s.data.N)
	factor, k := slices.Clone(s.covariance), make([]float64, p*p)
	if !linalg.Cholesky(factor, p) {
		return nil, nil
	}
	linalg.Inverse(k, factor, p)
	var moves []graph.Move
	for j := range p {
		for i := range j {
			// Filling holes from a model without the edge scales r by the share of rows that hold both.
			e, r2 := graph.Pair{I: i, J: j}, k[i*p+j]*k[i*p+j]/(k[i*p+i]*k[j*p+j])
			gain := n*n/float64(max(1, s.data.Together(i, j)))*r2 - s.task.Price
			if current.K.Has(e) {
				gain = s.task.Price/4 - n*r2
			}
			if gain > 0 && s.movable(e) {
				moves = append(moves, graph.Move{Edge: e, Gain: gain})
			}
		}
	}
	if moves == nil {
		return nil, nil
	}
	next, err := s.refit(current, current.K.Flipped(graph.FlipsOf(moves)), graph.TotalGain(moves))
	if next != nil {
		s.note(next, moves)
	} else if errors.Is(err, gaussian.ErrNoEstimate) {
		err = nil
	}
	return next, err
}
