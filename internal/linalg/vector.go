package linalg

// Dot returns x'y over len(x) entries.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x)]) }

// Axpy adds a x to y.
func Axpy(a float64, x, y []float64) { axpy(a, x, y[:len(x)]) }

// Scale multiplies x by a.
func Scale(a float64, x []float64) { scale(a, x) }

// AddSquares adds a x[i]^2 to each y[i].
func AddSquares(a float64, x, y []float64) { addSquares(a, x, y[:len(x)]) }

// AddProducts adds a x[i] w[i] to each y[i].
func AddProducts(a float64, x, w, y []float64) { addProducts(a, x, w[:len(x)], y[:len(x)]) }

// Combine sets dst to the sum of weights[k] src[starts[k]:]. dst may be one of those rows.
// The caller ensures that each row has len(dst) entries.
func Combine(dst, src []float64, starts []int, weights []float64) {
	combine(dst, src, starts, weights[:len(starts)])
}

// Gather sets dst[k] to src[index[k]]. The caller ensures that index is in range.
func Gather(dst, src []float64, index []int) { gather(dst[:len(index)], src, index) }

// Scatter sets dst[k*stride] to x[k]. The caller ensures that dst is long enough.
func Scatter(dst []float64, stride int, x []float64) { scatter(dst, stride, x) }

// FirstApart returns the first i with |x[i] - y[i]| > limit, or len(x).
func FirstApart(x, y []float64, limit float64) int { return firstApart(x, y[:len(x)], limit) }

// Resize returns a slice of length n with unspecified contents, reusing buffer if it can.
func Resize[T any](buffer []T, n int) []T {
	if cap(buffer) >= n {
		return buffer[:n]
	}
	return make([]T, n, max(n, cap(buffer)+cap(buffer)/2))
}
