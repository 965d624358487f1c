package linalg

import "math"

// The plain twins define what each assembly kernel must compute.

func dotPlain(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	i := 0
	for ; i+4 <= len(x); i += 4 {
		a, b := x[i:i+4:i+4], y[i:i+4:i+4]
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	sum := (s0 + s2) + (s1 + s3)
	for ; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

func axpyPlain(a float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

func scalePlain(a float64, x []float64) {
	for i := range x {
		x[i] *= a
	}
}

func addSquaresPlain(a float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * (v * v)
	}
}

func addProductsPlain(a float64, x, w, y []float64) {
	w, y = w[:len(x)], y[:len(x)]
	for i, v := range x {
		y[i] += a * w[i] * v
	}
}

func combinePlain(dst, src []float64, starts []int, weights []float64) {
	i := 0
	for ; i+4 <= len(dst); i += 4 {
		var s0, s1, s2, s3 float64
		for k, start := range starts {
			w, x := weights[k], src[start+i:start+i+4:start+i+4]
			s0 += w * x[0]
			s1 += w * x[1]
			s2 += w * x[2]
			s3 += w * x[3]
		}
		dst[i], dst[i+1], dst[i+2], dst[i+3] = s0, s1, s2, s3
	}
	for ; i < len(dst); i++ {
		sum := 0.0
		for k, start := range starts {
			sum += weights[k] * src[start+i]
		}
		dst[i] = sum
	}
}

func gatherPlain(dst, src []float64, index []int) {
	for k, i := range index {
		dst[k] = src[i]
	}
}

func scatterPlain(dst []float64, stride int, x []float64) {
	for k, v := range x {
		dst[k*stride] = v
	}
}

func gatherSymmetricPlain(dst, src []float64, ld int, index []int) {
	m := len(index)
	for u, i := range index {
		for v, j := range index[:u+1] {
			dst[u*m+v], dst[v*m+u] = src[i*ld+j], src[i*ld+j]
		}
	}
}

func addAmongPlain(dst []float64, ld int, index []int, weight float64, src []float64) {
	for u, i := range index {
		to, from := dst[i*ld:], src[u*len(index):]
		for v, j := range index[:u+1] {
			to[j] += weight * from[v]
		}
	}
}

func pairProductsPlain(dst, c []float64, ld int, first, second []int) {
	for u := range first {
		row, x, y := dst[u*len(first):], c[first[u]*ld:], c[second[u]*ld:]
		for v, a := range first[:u+1] {
			row[v] = x[a]*y[second[v]] + x[second[v]]*y[a]
		}
	}
}

func firstApartPlain(x, y []float64, limit float64) int {
	for i, v := range x {
		if math.Abs(v-y[i]) > limit {
			return i
		}
	}
	return len(x)
}

// tilePlain adds sign A B' to the 2 x 4 block c, for two rows of a and four of b, k long.
func tilePlain(c []float64, ldc int, a []float64, lda int, b []float64, ldb, k int, sign float64) {
	a0, a1 := a[:k], a[lda:][:k]
	b0, b1, b2, b3 := b[:k], b[ldb:][:k], b[2*ldb:][:k], b[3*ldb:][:k]
	var s00, s01, s02, s03, s10, s11, s12, s13 float64
	for t, x := range a0 {
		y := a1[t]
		s00, s10 = s00+x*b0[t], s10+y*b0[t]
		s01, s11 = s01+x*b1[t], s11+y*b1[t]
		s02, s12 = s02+x*b2[t], s12+y*b2[t]
		s03, s13 = s03+x*b3[t], s13+y*b3[t]
	}
	c0, c1 := c[:4], c[ldc:][:4]
	c0[0], c0[1], c0[2], c0[3] = c0[0]+sign*s00, c0[1]+sign*s01, c0[2]+sign*s02, c0[3]+sign*s03
	c1[0], c1[1], c1[2], c1[3] = c1[0]+sign*s10, c1[1]+sign*s11, c1[2]+sign*s12, c1[3]+sign*s13
}

// forwardPlain solves L x = b in place.
func forwardPlain(l []float64, ld int, b []float64) {
	for i := range b {
		b[i] = (b[i] - dotPlain(b[:i], l[i*ld:])) / l[i*ld+i]
	}
}

// backwardPlain solves L' x = b in place.
func backwardPlain(l []float64, ld int, b []float64) {
	for i := len(b) - 1; i >= 0; i-- {
		b[i] /= l[i*ld+i]
		axpyPlain(-b[i], l[i*ld:i*ld+i], b)
	}
}

// factorPlain is the unblocked Cholesky factorisation, column by column.
func factorPlain(a []float64, ld, n int) bool {
	for j := range n {
		row := a[j*ld : j*ld+j]
		pivot := a[j*ld+j] - dotPlain(row, row)
		if !(pivot > 0) {
			return false
		}
		a[j*ld+j] = math.Sqrt(pivot)
		for i, inverse := j+1, 1/a[j*ld+j]; i < n; i++ {
			a[i*ld+j] = (a[i*ld+j] - dotPlain(row, a[i*ld:])) * inverse
		}
	}
	return true
}
