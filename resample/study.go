package resample

import (
	"context"
	"errors"
	"slices"

	"gems/engine"
	"gems/internal/audit"
)

// Study is a numbered series of fits, and the way to sum them up as a Result.
type Study[Result any] struct {
	series
	summarise func(context.Context, []Replicate, Outcome) (*Result, error)
}

// series is the part of a study that does not depend on its result.
type series struct {
	size int
	// noun is what messages call the replicates.
	noun string
	fit  func(ctx context.Context, number int) (Replicate, error)
	// keys bounds a replicate's keys, and figures gives the length of its Figures.
	keys     int
	figures  func(number int) int
	warnings []engine.Warning
}

// Replicate is the outcome of one resample, permutation or fold. Only its study can interpret the numbers.
type Replicate struct {
	// Keys number the selected edges or terms, and Values are their estimates.
	Keys   []int     `json:"keys"`
	Values []float64 `json:"values"`
	// Unestimated are selected terms that this resample has no comparable estimate of.
	Unestimated []int `json:"unestimated"`
	// Figures are correlations, a statistic or predictions.
	Figures   []float64 `json:"figures"`
	Converged bool      `json:"converged"`
	// Failure says why no model could be fitted, or is nil.
	Failure *engine.Error `json:"failure"`
}

// Outcome holds the fields that the result of every study has.
type Outcome struct {
	// Failed counts the replicates that could not be fitted. They are left out of every figure.
	Failed   int              `json:"failed"`
	Warnings []engine.Warning `json:"warnings"`
}

// Size is the number of replicates.
func (s *series) Size() int { return s.size }

// Replicate fits the replicate with a number below Size. Rows that cannot be fitted give a Failure, not an error.
func (s *series) Replicate(ctx context.Context, number int) (Replicate, error) {
	if number < 0 || number >= s.size {
		return Replicate{}, engine.Errorf(engine.CodeBadOption, "There is no replicate %d among %d.", number, s.size)
	}
	replicate, err := s.fit(audit.Skip(ctx), number)
	if failure, ok := errors.AsType[*engine.Error](err); ok {
		return Replicate{Failure: failure}, nil
	}
	return replicate, err
}

// Run fits every replicate in turn, and sums them up.
func (s *Study[Result]) Run(ctx context.Context) (*Result, error) {
	replicates := make([]Replicate, s.size)
	for number := range replicates {
		var err error
		if replicates[number], err = s.Replicate(ctx, number); err != nil {
			return nil, err
		}
	}
	return s.Summarise(ctx, replicates)
}

// Summarise brings all the replicates together, in the order of their numbers. It fails if none has a fit.
func (s *Study[Result]) Summarise(ctx context.Context, replicates []Replicate) (*Result, error) {
	outcome, err := s.review(replicates)
	if err != nil {
		return nil, err
	}
	return s.summarise(ctx, replicates, outcome)
}

// review checks the replicates, and reports those that failed or did not converge.
func (s *series) review(replicates []Replicate) (Outcome, error) {
	outcome := Outcome{Warnings: append([]engine.Warning{}, s.warnings...)}
	if len(replicates) != s.size {
		return outcome, engine.Errorf(engine.CodeBadResult, "There are %d replicates for a study of %d.", len(replicates), s.size)
	}
	var first *engine.Error
	unconverged := 0
	for number, r := range replicates {
		switch {
		case r.Failure != nil:
			if outcome.Failed++; first == nil {
				first = r.Failure
			}
		case !r.valid(s.keys) || len(r.Figures) != s.figures(number):
			return outcome, engine.Errorf(engine.CodeBadResult, "Replicate %d does not belong to this study.", number)
		case !r.Converged:
			unconverged++
		}
	}
	switch {
	case first == nil:
	case outcome.Failed < s.size:
		outcome.warn("failed_resamples", "%d of %d %ss could not be fitted and were left out, so the rest may look too stable. The first said: %s",
			outcome.Failed, s.size, s.noun, first.Message)
	case first.Code == engine.CodeBadOption:
		return outcome, engine.Errorf(engine.CodeBadResult, "The result's options fit no %s, so it may be damaged. %s", s.noun, first.Message)
	default:
		return outcome, engine.Errorf(engine.CodeNoFit, "No %s could be fitted. The first said: %s", s.noun, first.Message)
	}
	if unconverged > 0 {
		outcome.warn("iteration_limit", "%d of %d %ss reached the iteration limit, and count as they stood. Fit with a higher maxIterations.",
			unconverged, s.size, s.noun)
	}
	return outcome, nil
}

func (o *Outcome) warn(code, format string, args ...any) {
	o.Warnings = append(o.Warnings, engine.Warningf(code, nil, format, args...))
}

func (r *Replicate) add(key int, value float64) {
	r.Keys, r.Values = append(r.Keys, key), append(r.Values, value)
}

// valid reports whether each key is in range and stands once.
func (r Replicate) valid(keys int) bool {
	all := slices.Concat(r.Keys, r.Unestimated)
	slices.Sort(all)
	inRange := len(all) == 0 || all[0] >= 0 && all[len(all)-1] < keys
	return inRange && len(r.Keys) == len(r.Values) && len(slices.Compact(all)) == len(all)
}

// fitted leaves out the replicates that failed.
func fitted(replicates []Replicate) (kept []Replicate) {
	for _, r := range replicates {
		if r.Failure == nil {
			kept = append(kept, r)
		}
	}
	return kept
}

// always is the figures of a series whose replicates all have as many.
func always(count int) func(int) int { return func(int) int { return count } }

func checkCount(option string, value, least int) error {
	if value < least {
		return engine.Errorf(engine.CodeBadOption, "Option %s is %d. Use %d or more.", option, value, least)
	}
	return nil
}
