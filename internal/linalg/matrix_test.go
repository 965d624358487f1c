package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func positiveDefinite(rng *rand.Rand, n int) []float64 {
	x := mat.NewDense(n, 2*n+2, normals(rng, n*(2*n+2)))
	var a mat.Dense
	a.Mul(x, x.T())
	return a.RawMatrix().Data
}

var orders = []int{1, 2, 3, 8, 9, 31, 32, 33, 64, 65, 67, 130, 261}

func TestProductsMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i, m := range orders {
		n, k := orders[(i+4)%len(orders)], orders[(i+7)%len(orders)]
		a, b := normals(rng, m*k), normals(rng, n*k)
		var product, gram mat.Dense
		product.Mul(mat.NewDense(m, k, a), mat.NewDense(n, k, b).T())
		gram.Mul(mat.NewDense(m, k, a), mat.NewDense(m, k, a).T())
		got := normals(rng, m*max(m, n))
		MulT(got, a, b, m, n, k)
		assertClose(t, "MulT", m, got, product.RawMatrix().Data)
		Gram(got, a, m, k)
		assertClose(t, "Gram", m, got, gram.RawMatrix().Data)
	}
}

func TestCholeskyMatchesGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range orders {
		a := positiveDefinite(rng, n)
		l := slices.Clone(a)
		if !Cholesky(l, n) {
			t.Fatalf("order %d: refused a positive definite matrix", n)
		}
		dense := mat.NewDense(n, n, a)
		logDet, _ := mat.LogDet(dense)
		assertClose(t, "LogDet", n, []float64{LogDet(l, n)}, []float64{logDet})

		var want mat.Dense
		if err := want.Inverse(dense); err != nil {
			t.Fatal(err)
		}
		inverse := normals(rng, n*n)
		Inverse(inverse, l, n)
		assertClose(t, "Inverse", n, inverse, want.RawMatrix().Data)

		column := slices.Clone(a[:n])
		Solve(l, n, column)
		assertClose(t, "Solve", n, column, append([]float64{1}, make([]float64, n-1)...))

		for _, bad := range []float64{-1, math.NaN()} {
			for _, i := range []int{0, n / 2, max(n-2, 0), n - 1} {
				copy(l, a)
				if l[i*n+i] = bad; Cholesky(l, n) {
					t.Fatalf("order %d: accepted %v as diagonal entry %d", n, bad, i)
				}
			}
		}
	}
}

func TestSolveAmongSolvesOrRefuses(t *testing.T) {
	const n = 9
	rng := rand.New(rand.NewPCG(4, 4))
	a, scratch := positiveDefinite(rng, n), make([]float64, n*n)
	for m := range n {
		index, want, x := rng.Perm(n)[:m], normals(rng, m), make([]float64, m)
		for u, i := range index {
			for v, j := range index {
				x[u] += a[i*n+j] * want[v]
			}
		}
		if !SolveAmong(a, n, index, x, scratch) {
			t.Fatalf("order %d: refused a positive definite matrix", m)
		}
		assertClose(t, "SolveAmong", m, x, want)
		for _, i := range index {
			singular := slices.Clone(a)
			if singular[i*n+i] = 0; SolveAmong(singular, n, index, x, scratch) {
				t.Fatalf("order %d: accepted a diagonal entry of 0", m)
			}
		}
	}
}

func TestLogSumSurvivesOverflow(t *testing.T) {
	var sum LogSum
	for range 1000 {
		sum.Add(1e30)
		sum.Add(1e-7)
	}
	assertClose(t, "LogSum", 2000, []float64{sum.Value()}, []float64{23000 * math.Ln10})
}
