package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gems/engine"
	"gems/internal/screen"
)

const (
	// mostSplit bounds the columns whose pairs are compared.
	mostSplit = 60
	// leastShared is how many rows it takes to bound a pair's correlation.
	leastShared = 8
	// leastGap is the angle, in radians, by which a contradiction must pass its sampling error.
	leastGap = 0.1

	splitRemedy = "The groups of rows may differ, or a column may be coded the other way in one of them. " +
		"Check the coding, fit the groups apart, or leave out one of the columns with option exclude."
)

// splitColumns lists the columns that are seen together with some other much less often than chance would have it.
// Only such holes let pairs come from different populations.
func splitColumns(t engine.Table) []int {
	observed, counts, deficit := screen.Observed(t), make([]float64, len(t)), make([]float64, len(t))
	var holed []int
	n := float64(t.Rows())
	for j := range t {
		if counts[j] = float64(observed[j].Count()); counts[j] <= 0.9*n {
			holed = append(holed, j)
		}
	}
	// The largest of m normal scores is about √(2 ln m), and m is half the square of the count.
	chance := 0.3 + math.Sqrt(4*math.Log(float64(len(holed))))
	for at, j := range holed {
		for _, k := range holed[:at] {
			expected := counts[j] * counts[k] / n
			z := (expected - float64(observed[j].Shared(observed[k]))) / math.Sqrt(expected*(1-counts[j]/n)*(1-counts[k]/n))
			if z > chance {
				deficit[j], deficit[k] = deficit[j]+z, deficit[k]+z
			}
		}
	}
	split := slices.DeleteFunc(holed, func(j int) bool { return deficit[j] == 0 })
	slices.SortFunc(split, falling(deficit))
	return split
}

// contradictory looks for a cycle of correlations that no population can have. A correlation is the cosine of
// an angle between two columns, and no angle can exceed the sum of those along another path between them.
// Nodes 2a and 2a + 1 of the search for shortest paths are column a and its negative.
func contradictory(t engine.Table) []engine.Warning {
	split := splitColumns(t)
	split = split[:min(len(split), mostSplit)]
	m := 2 * len(split)
	// most and least bound each angle by two standard errors. next is the first step of the shortest path.
	most, least, next := slices.Repeat([]float64{math.Inf(1)}, m*m), make([]float64, m*m), make([]int, m*m)
	for a := range split {
		for b := range a {
			p := pairOf(t[split[a]].Values, t[split[b]].Values)
			if p.n < leastShared || p.sdX == 0 || p.sdY == 0 {
				continue
			}
			for signs := range 4 {
				u, v, angle := 2*a+signs/2, 2*b+signs%2, math.Acos(p.r)
				if (u+v)%2 == 1 {
					angle = math.Pi - angle
				}
				slack := 2 * math.Sin(angle) / math.Sqrt(float64(p.n-3))
				most[u*m+v], least[u*m+v], next[u*m+v] = angle+slack, angle-slack, v
				most[v*m+u], least[v*m+u], next[v*m+u] = angle+slack, angle-slack, u
			}
		}
	}
	for via := range m {
		for u := range m {
			for v, onward := range most[via*m:][:m] {
				if length := most[u*m+via] + onward; length < most[u*m+v] {
					most[u*m+v], next[u*m+v] = length, next[u*m+via]
				}
			}
		}
	}
	worst, gap := -1, leastGap
	for at := range most {
		if least[at]-most[at] > gap {
			worst, gap = at, least[at]-most[at]
		}
	}
	if worst < 0 {
		return nil
	}
	cycle := []int{split[worst/m/2]}
	for u, v := worst/m, worst%m; u != v && len(cycle) <= m; {
		u = next[u*m+v]
		cycle = append(cycle, split[u/2])
	}
	var pairs []string
	for at, j := range cycle {
		k := cycle[(at+1)%len(cycle)]
		pairs = append(pairs, fmt.Sprintf("%.2f for %q and %q", pairOf(t[j].Values, t[k].Values).r, t[j].Name, t[k].Name))
	}
	return []engine.Warning{engine.Warningf("contradictory_pairs", namesOf(t, cycle),
		"These correlations come from different rows and contradict each other: %s. No population has them all, so the fit's relations among these columns mean nothing. %s",
		strings.Join(pairs, "; "), splitRemedy)}
}

// unsupported finds contradictions that take more than a cycle to show, by their effect: the network has a node all
// but determined by its neighbours, though no rows have them together and no one of them comes close.
func (net Network) unsupported() []engine.Warning {
	const mostLeft = 0.03
	t := net.Table
	if slices.Max(net.R2) < 1-mostLeft {
		return nil
	}
	observed := screen.Observed(t)
	var columns []int
	for _, j := range splitColumns(t) {
		together, closest := slices.Clone(observed[j]), 0.0
		for _, k := range net.Neighbours[j] {
			together.Keep(observed[k])
			closest = max(closest, math.Abs(pairOf(t[j].Values, t[k].Values).r))
		}
		if 1-net.R2[j] < min(mostLeft, (1-closest*closest)/10) && together.Count() < len(net.Neighbours[j])+2 {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		return nil
	}
	names := namesOf(t, columns)
	return []engine.Warning{engine.Warningf("contradictory_pairs", names,
		"The network has %s all but determined by neighbours that are hardly ever observed together. "+
			"That happens when pairs seen in different rows contradict each other, and makes these edges far too strong. %s", screen.List(names), splitRemedy)}
}
