package pooled

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/outcome"
	"gems/glm/internal/stepwise"
	"gems/internal/graph"
)

// Search looks for the set of predictors with the lowest criterion. It is an [engine.Model]: the E-step expands the
// pooled likelihood around the fit, and the MS-step refits the subsets that the expansion favours.
type Search struct {
	Problem *Problem
	Prices  stepwise.Prices
	// Keep lists the predictors that no move removes.
	Keep []int
	// MostColumns bounds the columns of a set.
	MostColumns int

	// original gives the predictor that each of the design's stands for: itself, unless it is a tamed copy.
	original []int
	tried    map[string]float64 // by set: a value that its criterion does not beat
}

// Judged is a fit with its criterion.
type Judged struct {
	*Fit
	Value float64
}

// Expansion is what the E-step of a [Search] computes, once the MS-step needs it.
type Expansion struct{}

// Start fits the predictors that must stay.
func (s *Search) Start(ctx context.Context) (Judged, error) {
	d := s.Problem.Design
	s.tried, s.original = map[string]float64{}, graph.UpTo(len(d.Predictors))
	for v := range d.Predictors {
		if s.Problem.Linear || slices.Contains(s.Keep, v) {
			continue
		}
		if tame, wild := d.Predictors[v].Tamed(); wild {
			d.Predictors, s.original = append(d.Predictors, tame), append(s.original, v)
		}
	}
	return s.judge(ctx, s.Keep, nil, 0)
}

// charge is the price of one parameter's excess.
func (s *Search) charge() float64 { return s.Prices.Parameter + s.Prices.Predictor }

func (s *Search) price(parameters, predictors int) float64 {
	return s.Prices.Parameter*float64(parameters) + s.Prices.Predictor*float64(predictors)
}

func (s *Search) judge(ctx context.Context, set []int, start []float64, useless float64) (Judged, error) {
	fit, err := s.Problem.Maximise(ctx, set, start, outcome.Settings{Tolerance: 1e-4, Useless: useless})
	if err != nil || math.IsInf(fit.Deviance, 0) {
		return Judged{fit, math.Inf(1)}, err
	}
	return Judged{fit, -2*fit.LogLikelihood + s.price(s.Problem.Rank(fit), len(set)) + s.charge()*s.Problem.excess(fit)}, nil
}

// Expect does nothing, since the tables stay as they were drawn.
func (s *Search) Expect(ctx context.Context, _ Judged) (Expansion, error) {
	return Expansion{}, ctx.Err()
}

// Criterion is -2 Q plus the prices, with the parameters counted at their excess.
func (s *Search) Criterion(current Judged, _ Expansion) (float64, int) {
	return current.Value, len(current.Set)
}

// Select refits the most promising proposals, and returns the best of them and current.
func (s *Search) Select(ctx context.Context, current Judged, _ Expansion) (Judged, bool, error) {
	const mostTrials = 16
	set := s.candidates(current.Fit)
	if len(set) == len(s.Keep) {
		return current, false, nil
	}
	q, err := s.Problem.expand(ctx, current.Fit, set)
	if err != nil {
		return current, false, err
	}
	s.tried[stepwise.Key(current.Set)] = current.Value
	best, trials := current, 0
	for _, proposed := range s.propose(q, current.Set) {
		target := best.Value - stepwise.LeastFall
		if trials == mostTrials || !(current.Value-proposed.hoped < target) {
			continue
		}
		set := s.originals(q, proposed.places)
		if known, ok := s.tried[stepwise.Key(set)]; ok && known > target || s.Problem.Design.Columns(set) > max(s.MostColumns, len(current.Aliased)) {
			continue
		}
		// Each predictor has at least one parameter, and an excess is seldom negative.
		useless := target - s.price(len(set), len(set))
		// A tamed copy's slope can be so poor a start that the first steps say nothing of the end.
		if slices.ContainsFunc(proposed.places, func(k int) bool { return s.unseen(&q.terms[k]) > 0 }) {
			useless = 0
		}
		rival, err := s.judge(ctx, set, s.guess(q, proposed.places), useless)
		if err != nil {
			return current, false, err
		}
		trials++
		if s.tried[stepwise.Key(set)] = rival.Value; rival.Value <= target {
			best = rival
		} else if !rival.Converged {
			s.tried[stepwise.Key(set)] = target + stepwise.LeastFall/2
		}
	}
	return best, best.Fit != current.Fit, nil
}

// originals lists the predictors that some terms stand for.
func (s *Search) originals(q *quadratic, places []int) []int {
	set := make([]int, len(places))
	for k, place := range places {
		set[k] = s.original[q.terms[place].predictor]
	}
	slices.Sort(set)
	return set
}

// guess returns the parameters of a subset under the approximation.
func (s *Search) guess(q *quadratic, places []int) []float64 {
	q.moveTo(places)
	extras := s.Problem.Family.Extras()
	theta := q.estimates(nil, 0, s.Problem.Family.Width())
	for _, v := range s.originals(q, places) {
		for _, place := range places {
			if t := q.terms[place]; s.original[t.predictor] == v {
				theta = q.estimates(theta, t.first, t.size)
			}
		}
	}
	return q.estimates(theta, q.size-extras, extras)
}
