package ggm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// randomPrecision is diagonally dominant. Its list of edges has repeats.
func randomPrecision(rng *rand.Rand, p, edges int) (sparse, *mat.SymDense) {
	dense, pairs := mat.NewSymDense(p, nil), make([]pair, edges)
	for u := range pairs {
		ends := rng.Perm(p)
		pairs[u] = pairOf(ends[0], ends[1])
		dense.SetSym(ends[0], ends[1], rng.NormFloat64())
	}
	k := newSparse(newGraph(p, pairs))
	for i := range p {
		k.diag[i] = 0.2 + rng.Float64()
		for a := k.start[i]; a < k.start[i+1]; a++ {
			k.off[a] = dense.At(i, k.to[a])
			k.diag[i] += math.Abs(k.off[a])
		}
		dense.SetSym(i, i, k.diag[i])
	}
	return k, dense
}

// Few columns make rows share patterns. The densities give lone holes, pairs and large components.
func TestConditionerMatchesDenseFormulas(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 3))
		n, p := 1+rng.IntN(200), 2+rng.IntN(22)
		table := simulate(seed, noEdges, n, p, 0.7*rng.Float64())
		k, dense := randomPrecision(rng, p, rng.IntN(3*p))
		mean := make([]float64, p)
		for j := range mean {
			mean[j] = rng.NormFloat64()
		}
		c := conditioner{sample: newSample(table, make([]float64, p), slices.Repeat([]float64{1}, p)), spread: make([]float64, p*p)}
		c.fill(k.diag, k) // what an earlier step left must not matter
		logDet, ok := c.fill(mean, k)
		if !ok {
			t.Fatalf("seed %d: refused a positive definite matrix", seed)
		}

		for row, i := range c.rows {
			observed, values := observedPart(table, i)
			missing := slices.DeleteFunc(upTo(p), func(j int) bool { return slices.Contains(observed, j) })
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
				assertNear(t, "conditional mean", c.variable(j)[row], want, 1e-10)
			}
		}
		assertNear(t, "log-determinant less the rows'", logDet, 0, 1e-8)
		for _, left := range c.spread {
			assertNear(t, "spread less the rows'", left, 0, 1e-9)
		}
	}
}
