package resample

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gems/engine"
	"gems/glm"
	"gems/internal/screen"
)

// splits numbers the folds of every repeat of a cross-validation.
type splits struct {
	*regression
	folds int
	seed  uint64
	// outcomes are the levels of the response, or nil. y is each row's place among them, or else its response.
	outcomes []string
	y        []float64
	// foldOf is each unit's fold in the repeat that was last asked for.
	foldOf []int
	repeat int
}

func newSplits(m *regression, folds int, seed uint64) (*splits, error) {
	response := m.response()
	s := &splits{regression: m, folds: folds, seed: seed, outcomes: outcomesOf(m.result), y: slices.Clone(response.Values)}
	if s.outcomes == nil {
		return s, nil
	}
	place := map[float64]int{}
	for k, label := range s.outcomes {
		if response.Categorical() {
			place[float64(slices.Index(response.Levels, label))] = k
		} else if value, err := strconv.ParseFloat(label, 64); err == nil {
			place[value] = k
		}
	}
	for _, i := range m.usable {
		k, known := place[s.y[i]]
		if !known {
			return nil, engine.Errorf(engine.CodeBadData,
				"The response %q has a value in row %d that the result does not know. Pass the data that the result was fitted to.", response.Name, i+1)
		}
		s.y[i] = float64(k)
	}
	return s, nil
}

// rows gives the rows that a fold fits and those that it holds out. The units are shuffled, put in the order of
// their first row's level, and dealt in turn, so that each fold has its share of each level.
func (s *splits) rows(number int) (training, held []int) {
	if repeat := number / s.folds; s.foldOf == nil || repeat != s.repeat {
		strata := make([][]int, max(len(s.outcomes), 1))
		for _, u := range stream(s.seed, repeat).Perm(len(s.units)) {
			level := 0
			if s.outcomes != nil {
				level = int(s.y[s.units[u][0]])
			}
			strata[level] = append(strata[level], u)
		}
		s.foldOf, s.repeat = make([]int, len(s.units)), repeat
		for turn, u := range slices.Concat(strata...) {
			s.foldOf[u] = turn % s.folds
		}
	}
	for u, unit := range s.units {
		if s.foldOf[u] == number%s.folds {
			held = append(held, unit...)
		} else {
			training = append(training, unit...)
		}
	}
	return training, held
}

// width is the number of figures in a prediction: a probability for each level, or one mean.
func (s *splits) width() int { return max(len(s.outcomes), 1) }

// predictFold's figures are the dispersion that [loss] takes, and then the prediction of each held-out row.
func (s *splits) predictFold(ctx context.Context, number int) (Replicate, error) {
	training, held := s.rows(number)
	fit, err := s.refit(ctx, screen.Rows(s.table, training))
	if err != nil {
		return Replicate{}, err
	}
	unseen := screen.Rows(s.table, held)
	for i := range held {
		unseen[len(s.result.Forest.Nodes)].Values[i] = math.NaN()
	}
	predicted, _, err := glm.Predict(ctx, fit, unseen)
	if err != nil {
		return Replicate{}, err
	}
	r := Replicate{Figures: []float64{fit.Dispersion}, Converged: fit.Converged}
	if fit.Theta != nil {
		r.Figures[0] = 1 / *fit.Theta
	}
	switch {
	case s.outcomes == nil:
		r.Figures = append(r.Figures, predicted...)
	case len(fit.Selected) == 0:
		// These are the fit's probabilities without its rounding, which a ranking would take for a signal.
		r.Figures = append(r.Figures, slices.Repeat(s.shares(training), len(held))...)
	default:
		r.Figures = append(r.Figures, s.probabilities(fit, predicted)...)
	}
	return r, nil
}

// probabilities puts a fit's predictions in the order of the original levels. One that the fit never saw gets 0.
func (s *splits) probabilities(fit *glm.Regression, predicted []float64) []float64 {
	if fit.Event != nil {
		both := make([]float64, 0, 2*len(predicted))
		for _, p := range predicted {
			both = append(both, 1-p, p)
		}
		predicted = both
	}
	own := outcomesOf(fit)
	rows := len(predicted) / len(own)
	all := make([]float64, rows*s.width())
	for k, label := range s.outcomes {
		if at := slices.Index(own, label); at >= 0 {
			for i := range rows {
				all[i*s.width()+k] = predicted[i*len(own)+at]
			}
		}
	}
	return all
}

// shares gives the share of the rows that have each level.
func (s *splits) shares(rows []int) []float64 {
	shares := make([]float64, len(s.outcomes))
	for _, i := range rows {
		shares[int(s.y[i])]++
	}
	for k := range shares {
		shares[k] /= float64(len(rows))
	}
	return shares
}
