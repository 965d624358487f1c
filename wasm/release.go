//go:build js && wasm && release

package main

import "gems/internal/linalg"

// The package must not ship the scalar kernels, which a Go before 1.27 would choose
// in silence. With them, the two keys are equal and this does not compile.
var _ = map[bool]struct{}{false: {}, linalg.SIMD: {}}
