package gaussian

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/internal/graph"
	"gems/internal/testtable"

	"gonum.org/v1/gonum/mat"
)

// Few columns make rows share patterns. The densities give lone holes, pairs and large components. Odd seeds take the dense route.
func TestConditionerMatchesDenseFormulas(t *testing.T) {
	for seed := range uint64(60) {
		denseRoute := seed%2 == 1
		rng := rand.New(rand.NewPCG(seed, 3))
		n, p := 1+rng.IntN(200), 2+rng.IntN(22)
		table := testtable.Simulate(seed, testtable.NoEdges, n, p, 0.9*rng.Float64())
		k, dense := testtable.RandomPrecision(rng, p, rng.IntN(3*p))
		mean := make([]float64, p)
		for j := range mean {
			mean[j] = rng.NormFloat64()
		}
		c := conditioner{Sample: NewSample(table, make([]float64, p), slices.Repeat([]float64{1}, p)), spread: make([]float64, p*p)}
		c.fillBy(seed%4 < 2, k.Diag, k) // what an earlier step left must not matter
		logDet, ok := c.fillBy(denseRoute, mean, k)
		if !ok {
			t.Fatalf("seed %d: refused a positive definite matrix", seed)
		}

		for row, i := range c.rows {
			observed, values := testtable.ObservedPart(table, i)
			missing := slices.DeleteFunc(graph.UpTo(p), func(j int) bool { return slices.Contains(observed, j) })
			var block mat.SymDense
			var covariance mat.Dense
			block.SubsetSym(dense, missing)
			if err := covariance.Inverse(&block); err != nil {
				t.Fatal(err)
			}
			logDet -= math.Log(mat.Det(&block))
			for a, j := range missing {
				want := mean[j]
				for b, other := range missing {
					c.spread[j*p+other] -= covariance.At(a, b)
					for u, o := range observed {
						want -= covariance.At(a, b) * dense.At(other, o) * (values[u] - mean[o])
					}
				}
				testtable.AssertNear(t, "conditional mean", c.variable(j)[row], want, 1e-10)
			}
		}
		testtable.AssertNear(t, "log-determinant less the rows'", logDet, 0, 1e-8)
		for _, left := range c.spread {
			testtable.AssertNear(t, "spread less the rows'", left, 0, 1e-9)
		}
	}
}
