package linalg

// tiny is the order up to which a call to a kernel costs more than its work.
const tiny = 8

// unblocked is the order up to which the row-by-row kernels beat recursion on products.
const unblocked = 32

// unblockedFactor is the same for the factorisation, whose kernel works on tiles.
const unblockedFactor = 64

// Cholesky overwrites the lower triangle of the n x n matrix a with L, where a = L L'.
// The upper triangle is scratch. It reports whether a was positive definite.
func Cholesky(a []float64, n int) bool {
	return choleskyBlocks(view{a[:n*n], n}, n)
}

func choleskyBlocks(a view, n int) bool {
	if n <= unblockedFactor {
		return factor(a.data, a.ld, n)
	}
	half := n / 2 &^ 3
	if !choleskyBlocks(a, half) {
		return false
	}
	below, rest := a.from(half, 0), a.from(half, half)
	forwardRows(a, half, below, n-half)
	addProduct(rest, below, below, n-half, n-half, half, -1, true)
	return choleskyBlocks(rest, n-half)
}

// forwardRows solves L x = b in place for each of the m rows of b.
func forwardRows(l view, n int, b view, m int) {
	if n <= unblocked {
		for i := range m {
			forward(l.data, l.ld, b.data[i*b.ld:][:n])
		}
		return
	}
	half := n / 2 &^ 3
	forwardRows(l, half, b, m)
	addProduct(b.from(0, half), b, l.from(half, 0), m, n-half, half, -1, false)
	forwardRows(l.from(half, half), n-half, b.from(0, half), m)
}

// LogDet returns ln det(L L').
func LogDet(l []float64, n int) float64 {
	var sum LogSum
	for i := range n {
		sum.Add(l[i*n+i])
	}
	return 2 * sum.Value()
}

// SolveLower overwrites b with L^-1 b.
func SolveLower(l []float64, n int, b []float64) { forward(l[:n*n], n, b[:n]) }

// SolveUpper overwrites b with L'^-1 b.
func SolveUpper(l []float64, n int, b []float64) { backward(l[:n*n], n, b[:n]) }

// Solve overwrites b with (L L')^-1 b.
func Solve(l []float64, n int, b []float64) {
	forward(l[:n*n], n, b[:n])
	backward(l, n, b[:n])
}

// Inverse sets dst, which must not overlap l, to (L L')^-1.
func Inverse(dst, l []float64, n int) {
	if n <= tiny {
		inverseTiny(dst, l, n)
		return
	}
	clear(dst[:n*n])
	y, lower := view{dst, n}, view{l[:n*n], n}
	// Row i of the upper triangular Y is L^-1 e_i, and the inverse is Y Y'.
	for i := range n {
		dst[i*n+i] = 1
		if n <= unblocked {
			forward(l[i*n+i:], n, dst[i*n+i:(i+1)*n])
		}
	}
	for first := 0; n > unblocked && first < n; first += unblocked {
		forwardRows(lower.from(first, first), n-first, y.from(first, first), min(unblocked, n-first))
	}
	for first := 0; first < n; first += unblocked {
		last := min(n, first+unblocked)
		if first > 0 {
			addProduct(y.from(first, 0), y.from(first, first), y.from(0, first), last-first, first, n-first, 1, false)
		}
		for i := first; i < last; i++ {
			for j := first; j <= i; j++ {
				dst[i*n+j] = dot(dst[i*n+i:(i+1)*n], dst[j*n+i:])
			}
		}
	}
	MirrorLower(dst, n)
}

// inverseTiny solves X L = L'^-1, whose right side is triangular, from the last column back.
func inverseTiny(x, l []float64, n int) {
	for j := n - 1; j >= 0; j-- {
		pivot := 1 / l[j*n+j]
		for i := n - 1; i >= j; i-- {
			sum := 0.0
			if i == j {
				sum = pivot
			}
			for k := j + 1; k < n; k++ {
				sum -= x[i*n+k] * l[k*n+j]
			}
			x[i*n+j], x[j*n+i] = sum*pivot, sum*pivot
		}
	}
}
