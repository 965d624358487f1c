package search

import (
	"cmp"
	"context"

	"gems/engine"
	"gems/ggm/internal/exhaustive"
	"gems/ggm/internal/lasso"
	"gems/ggm/internal/refine"
	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/pulse"
)

// Given is the way that fits the edges to keep, and no others.
const Given = "given"

// Plan says how to choose the graph.
type Plan struct {
	// Options are resolved, tolerance included.
	engine.Options
	// Way is "refine" (also if empty), "path", "exhaustive", "missglasso", "mglasso" or [Given].
	Way string
	// Rules may be zero.
	Rules graph.Constraints
}

// Outcome is where a search ended. The criteria of its trace include their constants.
type Outcome = engine.Outcome[*gaussian.Estimate, *gaussian.Moments]

// Run follows a search to its end. It fails with [gaussian.ErrNoEstimate] if the edges to keep have no estimate.
func Run(ctx context.Context, data *gaussian.Sample, plan Plan) (Outcome, error) {
	if plan.Rules.Keep == nil {
		plan.Rules.Keep = graph.New(data.P, nil)
	}
	beat, loop := pulse.New(ctx, plan.OnProgress), plan.Options
	loop.OnProgress = beat.Report
	t := &task.Task{
		Constraints: plan.Rules, Data: data, Fit: gaussian.NewFitter(data, beat.Tick), Tick: beat.Tick,
		Price: plan.Price(data.N, float64(data.P)*float64(data.P)), Extended: *plan.Gamma != 0,
	}
	m := &model{task: t, tolerance: plan.Tolerance, constant: data.Constant()}

	start := t.Fit.Independence()
	err := t.Fit.Expect(start)
	if err != nil {
		return Outcome{}, err
	}
	beat.Last = engine.Progress{Phase: "start", Criterion: t.Value(start) + m.constant}
	if t.Keep.Size() > 0 {
		if start, err = t.Fit.Step(start, t.Keep, gaussian.CandidateSlack(t.Keep)); err != nil {
			return Outcome{}, err
		}
	}
	switch plan.Way {
	case Given:
		m.advance = func(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) { return current, false, nil }
	case "missglasso", "mglasso":
		m.penalised = true
		m.advance, start, err = lasso.NewPenalisedSearch(t, plan.Way, start)
	case "exhaustive":
		m.advance, err = exhaustive.New(t)
	case "path":
		m.advance, start, err = lasso.NewPathSearch(t, start)
	default:
		m.advance = refine.New(t)
	}
	if err != nil {
		return Outcome{}, err
	}
	outcome, err := engine.Run(ctx, m, start, loop)
	outcome.Converged = outcome.Converged && !t.Short
	outcome.Warnings = append(outcome.Warnings, t.Warnings...)
	return outcome, cmp.Or(beat.Tick(0), err)
}
