package ggm

import (
	"math"
	"slices"

	"gems/engine"
)

// maxKnots bounds the points of a [Scores] map that a result carries.
const maxKnots = 101

// Scores maps a column's values to normal scores, by straight lines between these points.
// Both lists ascend.
type Scores struct {
	Values []float64 `json:"values"`
	Scores []float64 `json:"scores"`
}

// scoresOf gives each distinct value the normal quantile of rank / (n + 1). Ties share their mean rank.
func scoresOf(values []float64) Scores {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	var m Scores
	for first, last := 0, 0; first < len(sorted); first = last {
		for last < len(sorted) && sorted[last] == sorted[first] {
			last++
		}
		level := float64(first+last+1) / 2 / float64(len(sorted)+1)
		m.Values, m.Scores = append(m.Values, sorted[first]), append(m.Scores, math.Sqrt2*math.Erfinv(2*level-1))
	}
	return m
}

// thinned keeps both ends and knots that are about evenly spaced in score.
func (m Scores) thinned() *Scores {
	last := len(m.Values) - 1
	if last < maxKnots {
		return &m
	}
	var thin Scores
	gap, next := (m.Scores[last]-m.Scores[0])/(maxKnots-2), m.Scores[0]
	for k, score := range m.Scores {
		if score >= next || k == last {
			thin.Values, thin.Scores, next = append(thin.Values, m.Values[k]), append(thin.Scores, score), score+gap
		}
	}
	return &thin
}

// interpolate maps x from one ascending list to another. It holds the end values beyond them.
func interpolate(x float64, from, to []float64) float64 {
	k, found := slices.BinarySearch(from, x)
	switch {
	case math.IsNaN(x):
		return x
	case found || k == 0:
		return to[k]
	case k == len(from):
		return to[k-1]
	}
	return to[k-1] + (to[k]-to[k-1])*((x-from[k-1])/(from[k]-from[k-1]))
}

func (m Scores) apply(values []float64) []float64 {
	scores := make([]float64, len(values))
	for i, v := range values {
		scores[i] = interpolate(v, m.Values, m.Scores)
	}
	return scores
}

// normalScores replaces each column by its scores, and returns the maps that a result carries.
func normalScores(t engine.Table) (engine.Table, map[string]*Scores) {
	out, maps := slices.Clone(t), make(map[string]*Scores, len(t))
	for j, c := range t {
		m := scoresOf(c.Values)
		out[j].Values, maps[c.Name] = m.apply(c.Values), m.thinned()
	}
	return out, maps
}
