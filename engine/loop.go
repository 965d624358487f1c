package engine

import (
	"context"
	"math"
)

// Model is a family of models that GEMS can search. P is the paper's psi, a
// structure with its parameters, and E is what the E-step computes from it.
type Model[P, E any] interface {
	// Expect is the E-step.
	Expect(ctx context.Context, current P) (E, error)
	// Select is the MS-step. It returns a P that is no worse than current, and
	// whether the structure moved. It must leave current and expected usable.
	Select(ctx context.Context, current P, expected E) (next P, moved bool, err error)
	// Criterion gives the observed criterion and the size of the structure.
	Criterion(current P, expected E) (value float64, size int)
}

// Outcome is where a run ended.
type Outcome[P, E any] struct {
	Best P
	// Expected is the E-step at Best.
	Expected E
	// Trace never rises, and its last row describes Best.
	Trace     []Step
	Converged bool
	// Warnings says so when the iteration limit ended the run.
	Warnings []Warning
}

// Run iterates from start until the structure stays and the criterion falls by no more
// than the tolerance. A step that would raise the criterion, as rounding or Monte Carlo
// error can, is discarded and ends the run. Options come from [Options.Resolve].
// Cancelling ctx ends the run with the context's error.
func Run[P, E any](ctx context.Context, model Model[P, E], start P, options Options) (Outcome[P, E], error) {
	var none Outcome[P, E]
	expected, err := model.Expect(ctx, start)
	if err != nil {
		return none, err
	}
	value, size := model.Criterion(start, expected)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return none, Errorf(CodeNoFit, "The starting model has no finite likelihood. Look for extreme values or redundant columns.")
	}
	out := Outcome[P, E]{Best: start, Expected: expected, Trace: []Step{{0, value, size}}}
	options.Report("start", 0, value)

	for iteration := 1; iteration <= options.MaxIterations && !out.Converged; iteration++ {
		if err := ctx.Err(); err != nil {
			return none, err
		}
		next, moved, err := model.Select(ctx, out.Best, out.Expected)
		if err != nil {
			return none, err
		}
		if expected, err = model.Expect(ctx, next); err != nil {
			return none, err
		}
		previous := value
		if value, size = model.Criterion(next, expected); !(value <= previous) || math.IsInf(value, 0) {
			out.Converged = true
			break
		}
		out.Best, out.Expected = next, expected
		out.Trace = append(out.Trace, Step{iteration, value, size})
		out.Converged = !moved && previous-value <= options.Tolerance
		options.Report("search", iteration, value)
	}
	if !out.Converged {
		out.Warnings = []Warning{Warningf("iteration_limit", nil,
			"The search stopped at its limit of %d iterations before it converged. Raise maxIterations.", options.MaxIterations)}
	}
	return out, nil
}
