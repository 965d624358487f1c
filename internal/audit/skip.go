package audit

import "context"

type skipKey struct{}

// Skip returns a context under which fits make no checks. It is for refits to resampled rows,
// which repeat by design and whose warnings nobody reads.
func Skip(ctx context.Context) context.Context { return context.WithValue(ctx, skipKey{}, true) }

// Skipped reports whether ctx came from [Skip].
func Skipped(ctx context.Context) bool { return ctx.Value(skipKey{}) != nil }
