package ggm

import (
	"context"

	"gems/engine"
)

// search is a way to choose the graph. It returns a better estimate with another
// graph, or else one no worse with the same graph, after which it is not called again.
type search func(current *estimate) (next *estimate, moved bool, err error)

// model hands a search to the GEMS loop.
type model struct {
	*fitter
	advance search
	// penalised estimates are returned as they are. The others end with EM under their graph.
	penalised bool
	settled   bool
}

// Expect is the E-step.
func (m *model) Expect(_ context.Context, e *estimate) (*moments, error) {
	if e.expected == nil {
		if err := m.expect(e); err != nil {
			return nil, err
		}
	}
	return e.expected, nil
}

// Select is the MS-step.
func (m *model) Select(_ context.Context, current *estimate, _ *moments) (*estimate, bool, error) {
	if m.settled {
		return current, false, nil
	}
	next, moved, err := m.advance(current)
	if err != nil || moved || m.penalised {
		return next, moved, err
	}
	m.settled = true
	next, done, err := m.iterate(next, m.options.Tolerance, maxEMCycles)
	if !done {
		m.fallShort("EM did not converge, so the likelihood may have no maximum and the network is not to be trusted. " +
			"Leave out columns with very few observed values, or columns that others determine.")
	}
	return next, false, err
}

// Criterion is the observed criterion.
func (m *model) Criterion(e *estimate, _ *moments) (float64, int) {
	return m.value(e) + m.offset, e.k.size()
}

// run starts the search that the options ask for, and follows it to its end.
func (f *fitter) run(o Options) (outcome engine.Outcome[*estimate, *moments], err error) {
	start := f.independence()
	if err := f.expect(start); err != nil {
		return outcome, err
	}
	f.progress = engine.Progress{Phase: "start", Criterion: f.value(start) + f.offset}
	loop := f.options
	loop.OnProgress = func(p engine.Progress) {
		f.progress = p
		f.options.Report(p.Phase, p.Iteration, p.Criterion)
	}
	if f.keep.size() > 0 {
		if start, err = f.step(start, f.keep, candidateSlack(f.keep)); err != nil {
			return outcome, err
		}
	}

	m := &model{fitter: f, penalised: o.Method != "gems"}
	switch {
	case o.Graph != nil:
		m.advance = func(current *estimate) (*estimate, bool, error) { return current, false, nil }
	case m.penalised:
		m.advance, start, err = newPenalisedSearch(f, o.Method, start)
	case o.Search == "exhaustive":
		m.advance, err = newExhaustiveSearch(f)
	case o.Search == "path":
		m.advance, start, err = newPathSearch(f, start)
	default:
		m.advance = newRefineSearch(f)
	}
	if err != nil {
		return outcome, err
	}
	outcome, err = engine.Run(f.ctx, m, start, loop)
	outcome.Converged = outcome.Converged && f.shortfalls == nil
	outcome.Warnings = append(outcome.Warnings, f.shortfalls...)
	return outcome, err
}
