package glm

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/glm/internal/stepwise"
)

// state is the paper's psi: a forest and a regression, with their parameters.
type state struct {
	likelihood.Belief
	fit *likelihood.Fit
	// forestShare is the forest's part of the joint criterion.
	forestShare float64

	// relearn says that a structure has moved since the forest's edges were last questioned.
	relearn bool
	// searchedAt is the deviance at which the last search ended: infinite before the first.
	searchedAt float64
}

// model is the regression as an [engine.Model]. Its criterion is that of the response and
// the predictors together, since that is what a step of either part is sure to lower.
type model struct {
	problem     *likelihood.Problem
	prices      stepwise.Prices
	keep        []int
	mostColumns int
	settings    likelihood.Settings
	searching   bool
	// onMove is told of each move of a search, and latest is the last state judged.
	onMove func(*likelihood.Fit)
	latest *state
}

func (m *model) Expect(ctx context.Context, s *state) (*forest.Tally, error) {
	return m.problem.Expect(s.Belief, s.fit.Coefficients), ctx.Err()
}

func (m *model) Criterion(s *state, _ *forest.Tally) (value float64, size int) {
	m.latest = s
	return m.value(s), len(s.fit.Set)
}

func (m *model) value(s *state) float64 { return s.forestShare + s.fit.Deviance + m.prices.Of(s.fit) }

// Select is the MS-step. The forest moves to lower Q, as in the paper. The regression
// moves to lower the observed criterion under that forest.
func (m *model) Select(ctx context.Context, current *state, tally *forest.Tally) (*state, bool, error) {
	// A search is repeated once the forest has changed the deviance by this much.
	const drift = 0.05
	// Past this many nodes some edge can nearly always be bettered, and weighing all pairs is dear.
	const restlessForest = 1000
	next, err := m.improveForest(ctx, current, tally)
	if err != nil {
		return nil, false, err
	}
	next.searchedAt = current.searchedAt
	if m.searching && math.Abs(next.fit.Deviance-current.searchedAt) > drift {
		if next.fit, err = m.search(ctx, next); err != nil {
			return nil, false, err
		}
		next.searchedAt = next.fit.Deviance
	}
	edgesMoved, setMoved := !next.Forest.SameEdges(current.Forest), !slices.Equal(next.fit.Set, current.fit.Set)
	next.relearn = setMoved || edgesMoved && len(next.Forest.Nodes) <= restlessForest
	return next, edgesMoved || setMoved, nil
}

// under returns the state with forest f and the regression refitted from start.
func (m *model) under(ctx context.Context, f *forest.Forest, start likelihood.Coefficients) (*state, error) {
	rows, logLikelihood := f.Condition(m.problem.Data)
	s := &state{Belief: likelihood.Belief{Forest: f, Rows: rows}, forestShare: f.Penalty(m.problem.Data) - 2*logLikelihood}
	var err error
	s.fit, err = m.problem.Maximise(ctx, s.Belief, start, m.settings)
	return s, err
}

// improveForest returns a new state that is no worse than current. It tries new edges if there is
// reason to, and otherwise takes two steps of EM and a jump along them.
func (m *model) improveForest(ctx context.Context, current *state, tally *forest.Tally) (*state, error) {
	best := *current
	try := func(f *forest.Forest) (improved bool, err error) {
		s, err := m.under(ctx, f, best.fit.Coefficients)
		if improved = err == nil && m.value(s) < m.value(&best); improved {
			best = *s
		}
		return improved, err
	}
	second := tally.Maximise()
	stepped, err := try(second)
	if err != nil {
		return nil, err
	}
	if current.relearn {
		rival, err := tally.Relearn(ctx)
		if err != nil {
			return nil, err
		}
		if !rival.SameEdges(second) {
			if improved, err := try(rival); improved || err != nil {
				return &best, err
			}
		}
	}
	if !stepped {
		return &best, nil
	}
	third := m.problem.Expect(best.Belief, best.fit.Coefficients).Maximise()
	jumped, err := try(forest.Extrapolate(current.Forest, second, third))
	if err == nil && !jumped {
		_, err = try(third)
	}
	return &best, err
}

func (m *model) search(ctx context.Context, s *state) (*likelihood.Fit, error) {
	search := stepwise.Search{Problem: m.problem, Belief: s.Belief, Prices: m.prices, Keep: m.keep, MostColumns: m.mostColumns, OnMove: m.onMove}
	if math.IsInf(s.searchedAt, 0) {
		return search.Explore(ctx, s.fit)
	}
	return search.Descend(ctx, s.fit)
}
