//go:build !wasm || !go1.27 || purego

package linalg

// SIMD reports whether the assembly kernels are in use. They need WebAssembly and Go 1.27.
const SIMD = false

func dot(x, y []float64) float64 { return dotPlain(x, y) }

func axpy(a float64, x, y []float64) { axpyPlain(a, x, y) }

func scale(a float64, x []float64) { scalePlain(a, x) }

func addSquares(a float64, x, y []float64) { addSquaresPlain(a, x, y) }

func combine(dst, src []float64, starts []int, weights []float64) {
	combinePlain(dst, src, starts, weights)
}

func gather(dst, src []float64, index []int) { gatherPlain(dst, src, index) }

func scatter(dst []float64, stride int, x []float64) { scatterPlain(dst, stride, x) }

func firstApart(x, y []float64, limit float64) int { return firstApartPlain(x, y, limit) }

func tile(c []float64, ldc int, a []float64, lda int, b []float64, ldb, k int, sign float64) {
	tilePlain(c, ldc, a, lda, b, ldb, k, sign)
}

func forward(l []float64, ld int, b []float64) { forwardPlain(l, ld, b) }

func backward(l []float64, ld int, b []float64) { backwardPlain(l, ld, b) }

func factor(a []float64, ld, n int) bool { return factorPlain(a, ld, n) }

func gatherSymmetric(dst, src []float64, ld int, index []int) {
	gatherSymmetricPlain(dst, src, ld, index)
}

func pairProducts(dst, c []float64, ld int, first, second []int) {
	pairProductsPlain(dst, c, ld, first, second)
}

func addProducts(a float64, x, w, y []float64) { addProductsPlain(a, x, w, y) }

func quadrature(s *Quadrature, sums *[5]float64) { quadraturePlain(s, sums) }

func addAmong(dst []float64, ld int, index []int, weight float64, src []float64) {
	addAmongPlain(dst, ld, index, weight, src)
}
