package refine

import (
	"math/rand/v2"
	"testing"

	"gems/internal/graph"
	"gems/internal/testtable"

	"gonum.org/v1/gonum/mat"
)

// The flips outnumber the updates that may wait, and undo each other.
func TestStepwiseMatchesRefitting(t *testing.T) {
	const m = 9
	rng := rand.New(rand.NewPCG(1, 5))
	_, information := testtable.RandomPrecision(rng, m, 40)
	q, score := newStepwise(make([]graph.Pair, m), nil), make([]float64, m)
	for u := range m {
		score[u] = rng.NormFloat64()
		q.last[u], q.diagonal[u], q.overlap[u] = score[u], information.At(u, u), 1
		mat.Row(q.matrix[u*m:][:m], u, information)
	}
	// saved is score' information^-1 score over the pairs that are in, with one of them flipped.
	saved := func(flipped int) float64 {
		var in []int
		var part []float64
		for u := range m {
			if q.in[u] != (u == flipped) {
				in, part = append(in, u), append(part, score[u])
			}
		}
		if in == nil {
			return 0
		}
		var block mat.SymDense
		var solution mat.VecDense
		block.SubsetSym(information, in)
		if err := solution.SolveVec(&block, mat.NewVecDense(len(in), part)); err != nil {
			t.Fatal(err)
		}
		return mat.Dot(&solution, mat.NewVecDense(len(in), part))
	}
	for range 60 {
		q.flip(rng.IntN(m))
		for u := range m {
			want := saved(u) - saved(-1)
			if q.in[u] {
				want = -want
			}
			testtable.AssertNear(t, "worth", q.worth(u), want, 1e-10)
		}
	}
}
