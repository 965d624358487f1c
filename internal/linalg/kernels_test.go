package linalg

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func assertClose(t *testing.T, what string, n int, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-10*(1+math.Abs(want[i]))) {
			t.Fatalf("%s at size %d: entry %d is %v, want %v", what, n, i, got[i], want[i])
		}
	}
}

func TestWebAssemblyRunsTheAssembly(t *testing.T) {
	if want := runtime.GOARCH == "wasm"; SIMD != want {
		t.Fatalf("SIMD is %v on %s with %s", SIMD, runtime.GOARCH, runtime.Version())
	}
}

// Each case runs a kernel and its twin on copies of one buffer, longer than the
// kernel may touch, so a stray store shows too.
func TestKernelsMatchTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 0; n <= 70; n++ {
		ld := n + 3
		x, lower := normals(rng, 6*ld+9), positiveDefinite(rng, ld)
		matrix := slices.Clone(lower)
		factorPlain(lower, ld, ld)
		index, partners := rng.Perm(ld)[:n], rng.Perm(ld)
		starts, weights := []int{2 * ld, 1, 4 * ld}[:n%4], []float64{0.5, -2, 3}
		type run func(y []float64)
		for name, pair := range map[string][2]run{
			"dot":        {func(y []float64) { y[0] = dot(x[:n], y) }, func(y []float64) { y[0] = dotPlain(x[:n], y) }},
			"axpy":       {func(y []float64) { axpy(1.5, x[:n], y[1:]) }, func(y []float64) { axpyPlain(1.5, x[:n], y[1:]) }},
			"scale":      {func(y []float64) { scale(-3, y[1:1+n]) }, func(y []float64) { scalePlain(-3, y[1:1+n]) }},
			"addSquares": {func(y []float64) { addSquares(-2, x[:n], y) }, func(y []float64) { addSquaresPlain(-2, x[:n], y) }},
			"addProducts": {
				func(y []float64) { addProducts(-1.5, x[:n], x[ld:], y[1:]) },
				func(y []float64) { addProductsPlain(-1.5, x[:n], x[ld:], y[1:]) },
			},
			"combine": {
				func(y []float64) { combine(y[1:1+n], y, starts, weights) },
				func(y []float64) { combinePlain(y[1:1+n], y, starts, weights) },
			},
			"gather":  {func(y []float64) { gather(y, x, index) }, func(y []float64) { gatherPlain(y, x, index) }},
			"scatter": {func(y []float64) { scatter(y, 3, x[:n]) }, func(y []float64) { scatterPlain(y, 3, x[:n]) }},
			"gatherSymmetric": {
				func(y []float64) { gatherSymmetric(y, lower, ld, index) },
				func(y []float64) { gatherSymmetricPlain(y, lower, ld, index) },
			},
			"addAmong": {
				func(y []float64) { addAmong(y, ld, index, 3, lower) },
				func(y []float64) { addAmongPlain(y, ld, index, 3, lower) },
			},
			"pairProducts": {
				func(y []float64) { pairProducts(y, lower, ld, index, partners) },
				func(y []float64) { pairProductsPlain(y, lower, ld, index, partners) },
			},
			"tile": {
				func(y []float64) { tile(y, 5, x, ld+1, x[ld:], ld, n, -1) },
				func(y []float64) { tilePlain(y, 5, x, ld+1, x[ld:], ld, n, -1) },
			},
			"forward":  {func(y []float64) { forward(lower, ld, y[:n]) }, func(y []float64) { forwardPlain(lower, ld, y[:n]) }},
			"backward": {func(y []float64) { backward(lower, ld, y[:n]) }, func(y []float64) { backwardPlain(lower, ld, y[:n]) }},
		} {
			got := normals(rng, len(x)+ld*ld)
			want := slices.Clone(got)
			pair[0](got)
			pair[1](want)
			assertClose(t, name, n, got, want)
		}

		got, want := slices.Clone(matrix), slices.Clone(matrix)
		if !factor(got, ld, n) || !factorPlain(want, ld, n) {
			t.Fatalf("factor refused a positive definite matrix of order %d", n)
		}
		assertClose(t, "factor", n, got, want)

		for at := 0; at <= n; at++ {
			y := slices.Clone(x)
			y[at] += float64(1 - 2*(at%2))
			if got, want := firstApart(x[:n], y, 0.5), firstApartPlain(x[:n], y, 0.5); got != at || want != at {
				t.Fatalf("firstApart at size %d: kernel %d, twin %d, want %d", n, got, want, at)
			}
		}
	}
}
