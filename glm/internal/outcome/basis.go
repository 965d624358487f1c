package outcome

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// basis is the QR factorisation of a changing list of independent vectors.
// Vector k is the sum of r[k][j] q[j] for j up to k.
type basis struct{ q, r [][]float64 }

// remove takes from v its part in the span, and returns that part's coordinates. A second pass removes the rounding.
func (b *basis) remove(v []float64) []float64 {
	coordinates := make([]float64, len(b.q), len(b.q)+1)
	for range 2 {
		for k, q := range b.q {
			along := linalg.Dot(q, v)
			linalg.Axpy(-along, q, v)
			coordinates[k] += along
		}
	}
	return coordinates
}

// add appends v, which it keeps and changes.
func (b *basis) add(v []float64) {
	coordinates := b.remove(v)
	length := math.Sqrt(linalg.Dot(v, v))
	linalg.Scale(1/length, v)
	b.q, b.r = append(b.q, v), append(b.r, append(coordinates, length))
}

// drop deletes a vector, and restores the triangle by plane rotations.
func (b *basis) drop(at int) {
	b.r = append(b.r[:at], b.r[at+1:]...)
	for k := at; k < len(b.r); k++ {
		length := math.Sqrt(linalg.Dot(b.r[k][k:], b.r[k][k:]))
		cos, sin := b.r[k][k]/length, b.r[k][k+1]/length
		for _, r := range b.r[k:] {
			r[k], r[k+1] = cos*r[k]+sin*r[k+1], cos*r[k+1]-sin*r[k]
		}
		for j, u := range b.q[k] {
			v := b.q[k+1][j]
			b.q[k][j], b.q[k+1][j] = cos*u+sin*v, cos*v-sin*u
		}
		b.r[k] = b.r[k][:k+1]
	}
	b.q = b.q[:len(b.r)]
}

// balance moves the vectors' weights toward those that make their sum with total shortest.
// It drops each vector whose weight reaches zero on the way, and returns the weights of the rest.
func (b *basis) balance(total, weights []float64) []float64 {
	for {
		target := b.remove(slices.Clone(total))
		linalg.Scale(-1, target)
		first, share := -1, 1.0
		for k := len(target) - 1; k >= 0; k-- {
			target[k] /= b.r[k][k]
			linalg.Axpy(-target[k], b.r[k][:k], target)
			if target[k] < 0 && weights[k] < share*(weights[k]-target[k]) {
				first, share = k, weights[k]/(weights[k]-target[k])
			}
		}
		for k := range weights {
			weights[k] = max(weights[k]+share*(target[k]-weights[k]), 0)
		}
		if first < 0 {
			return weights
		}
		b.drop(first)
		weights = append(weights[:first], weights[first+1:]...)
	}
}
