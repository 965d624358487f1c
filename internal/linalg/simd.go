//go:build wasm && go1.27 && !purego

package linalg

// SIMD reports whether the assembly kernels are in use. The build tag purego turns them off.
const SIMD = true

//go:noescape
func dot(x, y []float64) float64

//go:noescape
func axpy(a float64, x, y []float64)

//go:noescape
func scale(a float64, x []float64)

//go:noescape
func addSquares(a float64, x, y []float64)

//go:noescape
func combine(dst, src []float64, starts []int, weights []float64)

//go:noescape
func gather(dst, src []float64, index []int)

//go:noescape
func scatter(dst []float64, stride int, x []float64)

//go:noescape
func firstApart(x, y []float64, limit float64) int

//go:noescape
func tile(c []float64, ldc int, a []float64, lda int, b []float64, ldb, k int, sign float64)

//go:noescape
func forward(l []float64, ld int, b []float64)

//go:noescape
func backward(l []float64, ld int, b []float64)

//go:noescape
func factor(a []float64, ld, n int) bool

//go:noescape
func gatherSymmetric(dst, src []float64, ld int, index []int)

//go:noescape
func pairProducts(dst, c []float64, ld int, first, second []int)

//go:noescape
func addProducts(a float64, x, w, y []float64)

//go:noescape
func quadrature(s *Quadrature, sums *[5]float64)

//go:noescape
func addAmong(dst []float64, ld int, index []int, weight float64, src []float64)
