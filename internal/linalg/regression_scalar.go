//go:build !wasm || !go1.27 || purego

package linalg

func addProducts(a float64, x, w, y []float64) { addProductsPlain(a, x, w, y) }

func sweep(s *Sweep, sums *[5]float64) { sweepPlain(s, sums) }
