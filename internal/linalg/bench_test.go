package linalg

import (
	"math/rand/v2"
	"testing"
)

func BenchmarkKernels(b *testing.B) {
	const n = 256
	rng := rand.New(rand.NewPCG(5, 5))
	a, x, out := positiveDefinite(rng, n), normals(rng, n*n), make([]float64, n*n)
	starts, weights := []int{0, 512, 1024, 1536}, normals(rng, 4)
	for _, kernel := range []struct {
		name  string
		flops float64
		run   func()
	}{
		{"dot", 2 * 512, func() { out[0] = Dot(x[:512], a) }},
		{"axpy", 2 * 512, func() { Axpy(1e-9, x[:512], out) }},
		{"combine", 8 * 512, func() { Combine(out[:512], x, starts, weights) }},
		{"product", 2 * n * n * n, func() { MulT(out, a, x, n, n, n) }},
		{"cholesky", n * n * n / 3, func() { copy(out, a); Cholesky(out, n) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
			b.ReportMetric(kernel.flops*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
}
