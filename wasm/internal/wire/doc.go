// Package wire converts between JSON and Go values, by their json tags.
//
// It stands in for encoding/json for two reasons. That package would take a third of the
// download. And it reads a number that is absent or null as 0, which would let a
// damaged result pass for a sound one.
//
// It knows only structs, pointers, slices, arrays, strings, booleans, int, uint64 and float64.
package wire
