package audit

import (
	"fmt"
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// mostSuspects bounds the columns that are tried as functions of others.
const mostSuspects = 100

// A relation says that a column follows from its parts in nearly every row. High correlation
// is not enough: real measures can be all but collinear, and are never exact to their last digit.
type relation struct {
	column int
	parts  []int
	// curved marks a product, a ratio or a monotone function, as against a sum.
	curved bool
	// share is that of the rows in which it holds.
	share float64
	// whole is what the column and its parts add up to, if they are shares of something. It is otherwise 0.
	whole float64
}

func (r relation) describe(t engine.Table) string {
	if r.whole > 0 {
		return fmt.Sprintf("is what %s leave of about %v in every row", screen.List(namesOf(t, r.parts)), r.whole)
	}
	return fmt.Sprintf("seems to be worked out from %s: it follows, to rounding, in %.0f%% of the rows",
		screen.List(namesOf(t, r.parts)), math.Floor(100*r.share))
}

func (r relation) warning(t engine.Table, harm string) engine.Warning {
	name := t[r.column].Name
	return engine.Warningf("derived_column", append([]string{name}, namesOf(t, r.parts)...),
		"Column %q %s. %s Leave it out with option exclude.", name, r.describe(t), harm)
}

// findDerived tries each suspect in turn as a function of other columns.
func findDerived(t engine.Table, suspects []int) (found []relation) {
	if len(suspects) == 0 || len(t) < 2 {
		return nil
	}
	s, derived := newSelector(t), make([]bool, len(t))
	for _, j := range suspects[:min(len(suspects), mostSuspects)] {
		for !derived[j] {
			r, ok := s.explain(j, derived)
			if !ok && found != nil { // A grand total is best seen through its subtotals.
				r, ok = s.explain(j, make([]bool, len(t)))
				ok = ok && !slices.ContainsFunc(r.parts, func(k int) bool { return !derived[k] })
			}
			if !ok || derived[r.column] {
				break
			}
			found, derived[r.column] = append(found, r), true
		}
	}
	return found
}

// explain looks for a relation between column j and others that are not barred.
func (s *selector) explain(j int, barred []bool) (relation, bool) {
	// Holes, rounding and curvature leave this much of a derived column explained, at the least.
	const leastExplained = 0.5
	parts, weights, explained := s.forward(j, barred)
	if explained < leastExplained {
		return relation{}, false
	}
	r, ok := s.formula(j, parts, false)
	if !ok {
		r, ok = s.score(j, parts, weights)
	}
	if !ok {
		r, ok = s.recoding(j, parts[0])
	}
	if !ok {
		r, ok = s.formula(j, parts, true)
	}
	if !ok {
		r, ok = s.closure(j, parts, weights)
	}
	if !ok {
		return r, false
	}
	members := append(slices.Clone(r.parts), j)
	switch {
	case len(r.parts) == 1:
		if r.column = s.copyOf(min(j, r.parts[0]), max(j, r.parts[0])); r.column != j && !r.curved {
			// A year is a rounded line in its square, but the square is no line in the year.
			_, straight := s.formula(r.column, []int{j}, false)
			r.curved = !straight
		}
	case r.curved:
		r.column = slices.Max(members)
	default: // A total has a larger standardised weight than any of its parts.
		largest := 1.0
		for a, k := range parts {
			if w := math.Abs(weights[a]); w > largest && slices.Contains(r.parts, k) {
				r.column, largest = k, w
			}
		}
	}
	r.parts = slices.DeleteFunc(members, func(k int) bool { return k == r.column })
	return r, true
}

// copyOf says which of two equivalent columns was made from the other: a z-score, else the much coarser, else the later.
func (s *selector) copyOf(earlier, later int) int {
	mean, sd, _ := screen.Moments(s.table[earlier].Values)
	levelsOfEarlier, _, _ := variety(s.table[earlier].Values)
	levelsOfLater, _, _ := variety(s.table[later].Values)
	if math.Abs(mean) < 0.02 && math.Abs(sd-1) < 0.02 || 2*levelsOfEarlier < levelsOfLater {
		return earlier
	}
	return later
}
