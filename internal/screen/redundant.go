package screen

import (
	"cmp"
	"math"
	"slices"

	"gems/engine"
)

// Redundant sets aside each column that repeats another or is an exact linear function of
// others, such as a total. Either would make the likelihood unbounded. A protected column
// is never the one to go. The columns must have passed [Usable].
//
// Which column of a set goes does not depend on their order or units.
func Redundant(t engine.Table, protected []string) (engine.Table, []engine.Warning) {
	var numbers, factors engine.Table
	for _, c := range t {
		if c.Categorical() {
			factors = append(factors, c)
		} else {
			numbers = append(numbers, c)
		}
	}
	byName := func(a, b engine.Column) int { return cmp.Compare(a.Name, b.Name) }
	slices.SortFunc(numbers, byName)
	slices.SortFunc(factors, byName)

	gone := map[string]bool{}
	var warnings []engine.Warning
	// resolve takes a dependent set, the best column to lose first, and returns the position of the one lost.
	resolve := func(set []string) int {
		victim := slices.IndexFunc(set, func(name string) bool { return !slices.Contains(protected, name) })
		verdict := "It was set aside."
		if victim < 0 {
			verdict = "It stays, because an option names it."
		} else {
			gone[set[victim]] = true
		}
		at := max(victim, 0)
		others := slices.Delete(slices.Clone(set), at, at+1)
		slices.Sort(others)
		relation := "is an exact sum or combination of"
		if len(others) == 1 {
			relation = "duplicates"
		}
		warnings = append(warnings, engine.Warningf("redundant_column", append([]string{set[at]}, others...),
			"Column %q %s %s. %s", set[at], relation, List(others), verdict))
		return victim
	}
	findRelations(numbers, resolve)
	for j, b := range factors {
		for _, a := range factors[:j] {
			if gone[a.Name] || gone[b.Name] || !sameGroups(a, b) {
				continue
			}
			set := []string{b.Name, a.Name}
			if a.Missing() > b.Missing() {
				slices.Reverse(set)
			}
			resolve(set)
		}
	}
	return slices.DeleteFunc(slices.Clone(t), func(c engine.Column) bool { return gone[c.Name] }), warnings
}

// sameGroups reports whether two factors split the rows that they share alike, on enough rows to mean it.
func sameGroups(a, b engine.Column) bool {
	partnerOfA, partnerOfB := make([]int, len(a.Levels)), make([]int, len(b.Levels))
	shared, groups := 0, 0
	for i, x := range a.Values {
		y := b.Values[i]
		if math.IsNaN(x) || math.IsNaN(y) {
			continue
		}
		u, v := int(x), int(y)
		if partnerOfA[u] == 0 && partnerOfB[v] == 0 {
			partnerOfA[u], partnerOfB[v] = v+1, u+1
			groups++
		}
		if partnerOfA[u] != v+1 {
			return false
		}
		shared++
	}
	return groups > 1 && shared >= groups+spareRows && 2*shared >= len(a.Values)-max(a.Missing(), b.Missing())
}
