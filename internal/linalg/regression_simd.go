//go:build wasm && go1.27 && !purego

package linalg

//go:noescape
func addProducts(a float64, x, w, y []float64)

//go:noescape
func sweep(s *Sweep, sums *[5]float64)
