package linalg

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

// Eliminate takes the first k unknowns out of the n equations a x = b, whose matrix is given by its lower triangle.
// It leaves the equations of the rest in their place, and reports whether the first block was positive definite.
func Eliminate(a []float64, n, k int, b []float64) bool {
	whole := view{a[:n*n], n}
	if !choleskyBlocks(whole, k) {
		return false
	}
	if k < n {
		below := whole.from(k, 0)
		forwardRows(whole, k, below, n-k)
		addProduct(whole.from(k, k), below, below, n-k, n-k, k, -1, true)
	}
	forward(a, n, b[:k])
	for i := k; i < n; i++ {
		b[i] -= Dot(b[:k], a[i*n:])
	}
	return true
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
