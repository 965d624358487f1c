package search

import (
	"context"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
)

// model hands a search to the GEMS loop.
type model struct {
	task                *task.Task
	advance             task.Search
	tolerance, constant float64
	// penalised estimates are returned as they are. The others end with EM under their graph.
	penalised bool
	settled   bool
}

// Expect is the E-step.
func (m *model) Expect(_ context.Context, e *gaussian.Estimate) (*gaussian.Moments, error) {
	if e.Expected == nil {
		if err := m.task.Fit.Expect(e); err != nil {
			return nil, err
		}
	}
	return e.Expected, nil
}

// Select is the MS-step.
func (m *model) Select(_ context.Context, current *gaussian.Estimate, _ *gaussian.Moments) (*gaussian.Estimate, bool, error) {
	if m.settled {
		return current, false, nil
	}
	next, moved, err := m.advance(current)
	if err != nil || moved || m.penalised {
		return next, moved, err
	}
	m.settled = true
	next, done, err := m.task.Fit.Converge(next, m.tolerance)
	if !done {
		m.task.FallShort("EM did not converge, so the likelihood may have no maximum and the network is not to be trusted. " +
			"Leave out columns with very few observed values, or columns that others determine.")
	}
	return next, false, err
}

// Criterion is the observed criterion.
func (m *model) Criterion(e *gaussian.Estimate, _ *gaussian.Moments) (float64, int) {
	return m.task.Value(e) + m.constant, e.K.Size()
}
