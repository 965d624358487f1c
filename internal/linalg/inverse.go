package linalg

const (
	// tiny is the order up to which a call to a kernel costs more than its work.
	tiny = 8
	// cached is the order up to which a matrix stays in the fastest cache.
	cached = 64
)

// Inverse sets dst, which must not overlap l, to (L L')^-1.
func Inverse(dst, l []float64, n int) {
	switch {
	case n <= tiny:
		inverseTiny(dst, l, n)
	case n <= cached:
		inverseByRows(dst[:n*n], l, n)
	default:
		inverseByBlocks(dst[:n*n], l[:n*n], n)
	}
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

// inverseByRows does the same with kernels: past the diagonal, row j is a combination of the rows below it.
func inverseByRows(x, l []float64, n int) {
	var starts [cached]int
	var weights [cached]float64
	for j := n - 1; j >= 0; j-- {
		pivot, row := 1/l[j*n+j], x[j*n+j:(j+1)*n]
		for k := j + 1; k < n; k++ {
			weights[k] = -l[k*n+j] * pivot
		}
		starts[j] = j * n
		combine(row[1:], x[j+1:], starts[j+1:n], weights[j+1:n])
		row[0] = pivot*pivot + dot(row[1:], weights[j+1:n])
		scatter(x[j*n+j:], n, row)
	}
}

// inverseByBlocks makes the upper triangular Y, whose row i is L^-1 e_i, and then Y Y'.
func inverseByBlocks(x, l []float64, n int) {
	clear(x)
	y, lower := view{x, n}, view{l, n}
	for i := range n {
		x[i*n+i] = 1
	}
	for first := 0; first < n; first += unblocked {
		forwardRows(lower.from(first, first), n-first, y.from(first, first), min(unblocked, n-first))
	}
	for first := 0; first < n; first += unblocked {
		last := min(n, first+unblocked)
		if first > 0 {
			addProduct(y.from(first, 0), y.from(first, first), y.from(0, first), last-first, first, n-first, 1, false)
		}
		for i := first; i < last; i++ {
			for j := first; j <= i; j++ {
				x[i*n+j] = dot(x[i*n+i:(i+1)*n], x[j*n+i:])
			}
		}
	}
	MirrorLower(x, n)
}
