// Package fast has an exponential and a logarithm that are good to about two units in the last place.
// Under WebAssembly those of package math go through Frexp and Ldexp, and took a fifth of a fit.
package fast
