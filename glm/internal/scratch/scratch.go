package scratch

import "gems/internal/linalg"

// Resize sets a buffer to the given size and returns it. Its contents are arbitrary.
func Resize[T any](buffer *[]T, size int) []T {
	*buffer = linalg.Resize(*buffer, size)
	return *buffer
}

// Zeroed is [Resize] with the contents cleared.
func Zeroed[T any](buffer *[]T, size int) []T {
	clear(Resize(buffer, size))
	return *buffer
}

// Take cuts a zeroed run from the end of an arena. A full arena is left to its holders.
func Take[T any](arena *[]T, size int) []T {
	if cap(*arena)-len(*arena) < size {
		*arena = make([]T, 0, 2*cap(*arena)+size)
	}
	start := len(*arena)
	*arena = (*arena)[:start+size]
	run := (*arena)[start : start+size : start+size]
	clear(run)
	return run
}
