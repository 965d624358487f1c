package linalg

// A panel of B, panelRows x panelDepth, stays in cache while the rows of A pass.
const (
	panelRows  = 64
	panelDepth = 256
)

// view is a matrix inside a larger one whose rows are ld apart.
type view struct {
	data []float64
	ld   int
}

func (v view) from(i, j int) view { return view{v.data[i*v.ld+j:], v.ld} }

// addProduct adds sign A B' to the m x n matrix c. With lower, it may skip entries above the diagonal.
func addProduct(c, a, b view, m, n, k int, sign float64, lower bool) {
	for t := 0; t < k; t += panelDepth {
		depth := min(panelDepth, k-t)
		for first := 0; first < n; first += panelRows {
			i := 0
			if lower {
				i = first
			}
			for ; i < m; i += 2 {
				last := min(n, first+panelRows)
				if lower {
					last = min(last, (i+5)&^3)
				}
				j, rows := first, min(2, m-i)
				for ; rows == 2 && j+4 <= last; j += 4 {
					tile(c.data[i*c.ld+j:], c.ld, a.data[i*a.ld+t:], a.ld, b.data[j*b.ld+t:], b.ld, depth, sign)
				}
				for ; j < last; j++ {
					for r := i; r < i+rows; r++ {
						c.data[r*c.ld+j] += sign * Dot(a.data[r*a.ld+t:][:depth], b.data[j*b.ld+t:])
					}
				}
			}
		}
	}
}

// MulT sets the m x n matrix dst to A B', for A of m x k and B of n x k.
func MulT(dst, a, b []float64, m, n, k int) {
	clear(dst[:m*n])
	addProduct(view{dst, n}, view{a[:m*k], k}, view{b[:n*k], k}, m, n, k, 1, false)
}

// MulTLower is [MulT] for the lower triangle of an n x n product. The upper one is scratch.
func MulTLower(dst, a, b []float64, n, k int) {
	clear(dst[:n*n])
	addProduct(view{dst, n}, view{a[:n*k], k}, view{b[:n*k], k}, n, n, k, 1, true)
}

// Gram sets the p x p matrix dst to X X', for X of p x n.
func Gram(dst, x []float64, p, n int) {
	MulTLower(dst, x, x, p, n)
	MirrorLower(dst, p)
}

// AddGram adds X X' to the symmetric matrix dst.
func AddGram(dst, x []float64, p, n int) {
	addProduct(view{dst, p}, view{x[:p*n], n}, view{x, n}, p, p, n, 1, true)
	MirrorLower(dst, p)
}

// MirrorLower copies the lower triangle of the n x n matrix a to the upper, by blocks that fit in cache.
func MirrorLower(a []float64, n int) {
	for first := 0; first < n; first += panelRows {
		for i := first + 1; i < n; i++ {
			scatter(a[first*n+i:], n, a[i*n+first:i*n+min(i, first+panelRows)])
		}
	}
}
