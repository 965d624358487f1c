package task

import (
	"gems/engine"
	"gems/internal/gaussian"
	"gems/internal/graph"
)

// Search is a way to choose the graph. It returns a better estimate with another
// graph, or else one no worse with the same graph, after which it is not called again.
type Search func(current *gaussian.Estimate) (next *gaussian.Estimate, moved bool, err error)

// Task is one problem of selection.
type Task struct {
	graph.Constraints
	Data *gaussian.Sample
	Fit  *gaussian.Fitter
	// Price is what the criterion charges for an edge, and Extended whether that allows for the size of the search.
	Price    float64
	Extended bool
	// Tick reports progress and notices cancellation. Long loops call it.
	Tick gaussian.Tick
	// Warnings go with the result, which has not converged if Short is set.
	Warnings []engine.Warning
	Short    bool
}

// Value is the observed criterion less a constant, for an estimate that has had its E-step.
func (t *Task) Value(e *gaussian.Estimate) float64 { return t.Charged(e.Expected.Deviance, e) }

// Charged adds the price of an estimate's edges to a deviance.
func (t *Task) Charged(deviance float64, e *gaussian.Estimate) float64 {
	return deviance + t.Price*float64(e.K.Size())
}

// LowestExpected is the M-step under g for the moments expected at from, with the paper's Q less a constant.
func (t *Task) LowestExpected(from *gaussian.Estimate, g *graph.Graph, slack float64) (*gaussian.Estimate, float64, error) {
	e, deviance, err := t.Fit.Maximise(from, g, slack)
	if err != nil {
		return nil, 0, err
	}
	return e, t.Charged(deviance, e), nil
}

// FallShort records why the result has not converged.
func (t *Task) FallShort(reason string) {
	t.Short, t.Warnings = true, append(t.Warnings, engine.Warningf("iteration_limit", nil, "%s", reason))
}
