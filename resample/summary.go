package resample

import (
	"slices"

	"gems/engine"
)

// The quantiles that bound the middle 95% of the estimates.
const lowQuantile, highQuantile = 0.025, 0.975

// Summary is the outcome of a bootstrap. It has Edges for a network and Terms for a regression.
type Summary struct {
	Resamples int              `json:"resamples"`
	Failed    int              `json:"failed"`
	Edges     []Edge           `json:"edges,omitzero"`
	Terms     []Term           `json:"terms,omitzero"`
	Warnings  []engine.Warning `json:"warnings"`
}

// Edge is the stability of a partial correlation.
type Edge struct {
	Source string `json:"source"`
	Target string `json:"target"`
	Stability
}

// Term is the stability of a coefficient.
type Term struct {
	Term     string  `json:"term"`
	Variable string  `json:"variable"`
	Level    *string `json:"level"`
	Stability
}

// Stability describes an estimate over the successful resamples. It counts as 0 where it was not selected.
type Stability struct {
	// Estimate is that of the original result.
	Estimate float64 `json:"estimate"`
	// Inclusion is the share of resamples that selected it.
	Inclusion float64 `json:"inclusion"`
	// Low and High are nil when no resample could estimate it.
	Low  *float64 `json:"low"`
	High *float64 `json:"high"`
}

// tally gathers what the resamples say of one key.
type tally struct {
	estimate    float64
	values      []float64
	unestimated int
}

// Summarise brings the replicates together. It fails if none of them has a fit.
func (s *Study) Summarise(replicates []Replicate) (*Summary, error) {
	summary := &Summary{Resamples: len(replicates), Warnings: []engine.Warning{}}
	tallies := map[int]*tally{}
	of := func(key int) *tally {
		if tallies[key] == nil {
			tallies[key] = &tally{}
		}
		return tallies[key]
	}
	original := s.model.original()
	for k, key := range original.Keys {
		of(key).estimate = original.Values[k]
	}

	var failure *engine.Error
	unconverged := 0
	for _, r := range replicates {
		if r.Failure != nil {
			if summary.Failed++; failure == nil {
				failure = r.Failure
			}
			continue
		}
		if !r.valid(s.model.keys()) {
			return nil, engine.Errorf(engine.CodeBadResult, "A resample does not belong to this result.")
		}
		if !r.Converged {
			unconverged++
		}
		for k, key := range r.Keys {
			t := of(key)
			t.values = append(t.values, r.Values[k])
		}
		for _, key := range r.Unestimated {
			of(key).unestimated++
		}
	}
	fitted := summary.Resamples - summary.Failed
	if fitted == 0 {
		return nil, nothingFitted(failure)
	}

	stability := make(map[int]Stability, len(tallies))
	for key, t := range tallies {
		stability[key] = t.stability(fitted)
	}
	s.model.report(summary, stability)

	warn := func(code, format string, args ...any) {
		summary.Warnings = append(summary.Warnings, engine.Warningf(code, nil, format, args...))
	}
	if len(s.usable) != s.n {
		warn("other_data", "The table has %d usable rows, but the result was fitted to %d. Pass the same data to both.",
			len(s.usable), s.n)
	}
	if failure != nil {
		warn("failed_resamples", "%d of %d resamples could not be fitted and were left out, so the rest may look too stable. The first said: %s",
			summary.Failed, summary.Resamples, failure.Message)
	}
	if unconverged > 0 {
		warn("iteration_limit", "%d of %d resamples reached the iteration limit, and count as they stood. Fit with a higher maxIterations.",
			unconverged, summary.Resamples)
	}
	return summary, nil
}

// valid reports whether each key is in range and stands once.
func (r Replicate) valid(keys int) bool {
	all := slices.Concat(r.Keys, r.Unestimated)
	slices.Sort(all)
	inRange := len(all) == 0 || all[0] >= 0 && all[len(all)-1] < keys
	return inRange && len(r.Keys) == len(r.Values) && len(slices.Compact(all)) == len(all)
}

func nothingFitted(first *engine.Error) error {
	switch {
	case first == nil:
		return engine.Errorf(engine.CodeBadOption, "Option resamples is 0. Use 1 or more.")
	case first.Code == engine.CodeBadOption:
		return engine.Errorf(engine.CodeBadResult, "The result's options fit no resample, so it may be damaged. %s", first.Message)
	}
	return engine.Errorf(engine.CodeNoFit, "No resample could be fitted. The first said: %s", first.Message)
}

func (t *tally) stability(fitted int) Stability {
	s := Stability{Estimate: t.estimate, Inclusion: float64(len(t.values)+t.unestimated) / float64(fitted)}
	all := make([]float64, fitted-t.unestimated) // The rest stay 0: not selected.
	copy(all, t.values)
	if len(all) > 0 {
		slices.Sort(all)
		s.Low, s.High = new(quantile(all, lowQuantile)), new(quantile(all, highQuantile))
	}
	return s
}

// quantile interpolates between order statistics, as R does by default (type 7).
func quantile(sorted []float64, probability float64) float64 {
	at := probability * float64(len(sorted)-1)
	i := int(at)
	if i+1 == len(sorted) {
		return sorted[i]
	}
	return sorted[i] + (at-float64(i))*(sorted[i+1]-sorted[i])
}
