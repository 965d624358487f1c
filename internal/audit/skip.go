package audit

import "context"

type (
	skipKey     struct{}
	supportsKey struct{}
)

// Skip returns a context under which fits make no checks and record no supports. It is for refits
// to resampled rows, which repeat by design and whose warnings nobody reads.
func Skip(ctx context.Context) context.Context { return context.WithValue(ctx, skipKey{}, true) }

// SkipButForSupports is [Skip] for a refit that will impute.
func SkipButForSupports(ctx context.Context) context.Context {
	return context.WithValue(Skip(ctx), supportsKey{}, true)
}

// Skipped reports whether fits should make no checks.
func Skipped(ctx context.Context) bool { return ctx.Value(skipKey{}) != nil }

// WantsSupports reports whether fits should record the values that each column can hold.
func WantsSupports(ctx context.Context) bool { return !Skipped(ctx) || ctx.Value(supportsKey{}) != nil }
