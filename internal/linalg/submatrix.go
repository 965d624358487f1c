package linalg

// These take an n x n symmetric matrix and lists of its rows, which the caller ensures are in range.

// GatherSymmetric sets dst to the rows and columns of a that index lists.
func GatherSymmetric(dst, a []float64, n int, index []int) {
	gatherSymmetric(dst[:len(index)*len(index)], a, n, index)
}

// AddAmong adds weight times the square matrix b to the rows and columns of a that index
// lists in rising order. It touches only the lower triangle.
func AddAmong(a []float64, n int, index []int, weight float64, b []float64) {
	addAmong(a, n, index, weight, b[:len(index)*len(index)])
}

// PairProducts sets the lower triangle of dst to a[i,k] a[j,l] + a[i,l] a[j,k]. Its
// rows are the pairs (i, j) = (first[u], second[u]), and its columns the same pairs as (k, l).
func PairProducts(dst, a []float64, n int, first, second []int) {
	pairProducts(dst[:len(first)*len(first)], a, n, first, second[:len(first)])
}

// SolveAmong overwrites x with B^-1 x, where B is the rows and columns of a that index lists.
// It reports whether B was positive definite. scratch has room for B.
func SolveAmong(a []float64, n int, index []int, x, scratch []float64) bool {
	m := len(index)
	if m == 0 {
		return true
	}
	if m > 3 {
		GatherSymmetric(scratch, a, n, index)
		if !Cholesky(scratch, m) {
			return false
		}
		Solve(scratch, m, x)
		return true
	}

	// Most nodes of a sparse graph have so few neighbours that B = L D L' is best written out.
	i := index[0]
	d0, x0, ok := 1/a[i*n+i], x[0], a[i*n+i] > 0
	if m == 1 {
		x[0] = x0 * d0
		return ok
	}
	j := index[1]
	l10 := a[j*n+i] * d0
	pivot := a[j*n+j] - l10*a[j*n+i]
	d1, x1 := 1/pivot, x[1]-l10*x0
	ok = ok && pivot > 0
	if m == 3 {
		row := a[index[2]*n:]
		cross := row[j] - l10*row[i]
		l20, l21 := row[i]*d0, cross*d1
		pivot = row[index[2]] - l20*row[i] - l21*cross
		x2 := (x[2] - l20*x0 - l21*x1) / pivot
		x[2], x0, x1, ok = x2, x0-row[i]*x2, x1-cross*x2, ok && pivot > 0
	}
	x[1] = x1 * d1
	x[0] = x0*d0 - l10*x[1]
	return ok
}
