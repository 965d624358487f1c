// Package linalg has the dense kernels and factorisations of the engine.
//
// Matrices are row-major slices. Under WebAssembly the kernels are SIMD assembly;
// elsewhere their plain Go twins run. Relaxed SIMD is left out, so that every
// browser gives the same bits.
package linalg
