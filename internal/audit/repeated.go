package audit

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// repeats finds, without an identifier, rows that are copies or that come in groups.
func repeats(t engine.Table, remedy string) []engine.Warning {
	const harm = "The fit takes every row as a new case, so it is too sure, and may select noise."
	var g grouper
	if copies := g.copies(t); copies > 0 {
		return []engine.Warning{engine.Warningf("repeated_rows", nil,
			"%d of the %d rows are copies of others, in every column used. %s Remove the copies, unless they are real cases.", copies, t.Rows(), harm)}
	}
	if groups, shared := g.blocks(t); shared != nil {
		return []engine.Warning{engine.Warningf("repeated_rows", shared,
			"The %d rows come in %d groups that share their values of %s, as visits of one subject do. %s %s",
			t.Rows(), groups, screen.List(shared), harm, remedy)}
	}
	return nil
}

// grouper finds equal values by open hashing, which is several times faster than a map.
type grouper struct{ slots, first []int }

// group sets first[i] to the first row with the value of row i, or to -1 in a hole.
func (g *grouper) group(values []float64) (groups, observed int) {
	width := bits.Len(uint(2 * len(values)))
	if g.slots == nil {
		g.slots, g.first = make([]int, 1<<width), make([]int, len(values))
	}
	clear(g.slots)
	for i, v := range values {
		if g.first[i] = -1; math.IsNaN(v) {
			continue
		}
		at := int(mix(0, v) >> (64 - width))
		for g.slots[at] > 0 && values[g.slots[at]-1] != v {
			at = (at + 1) & (len(g.slots) - 1)
		}
		if g.slots[at] == 0 {
			g.slots[at] = i + 1
			groups++
		}
		g.first[i] = g.slots[at] - 1
		observed++
	}
	return groups, observed
}

func mix(hash uint64, v float64) uint64 {
	hash ^= math.Float64bits(v)
	return (hash ^ hash>>32) * 0x9e3779b97f4a7c15
}

// copies counts the rows that repeat an earlier one and are too detailed to do so by chance. It is 0 if they are too few to matter.
func (g *grouper) copies(t engine.Table) (count int) {
	n := t.Rows()
	hashes, keys := make([]uint64, n), make([]float64, n)
	for _, c := range t {
		for i, v := range c.Values {
			if math.IsNaN(v) {
				v = math.MaxFloat64
			}
			hashes[i] = mix(hashes[i], v)
		}
	}
	for i, hash := range hashes {
		keys[i] = float64(hash >> 11)
	}
	if distinct, _ := g.group(keys); 10*(n-distinct) < n {
		return 0
	}
	original, surprise, counts := slices.Clone(g.first), make([]float64, n), make([]float64, n)
	for _, c := range t {
		_, observed := g.group(c.Values)
		clear(counts)
		for _, first := range g.first {
			if first >= 0 {
				counts[first]++
			}
		}
		for i, first := range g.first {
			if first >= 0 {
				surprise[i] += math.Log(float64(observed) / counts[first])
			}
		}
	}
	clear(counts)
	// With independent columns a surprise of ln n makes a twin unlikely. A multiple of that allows for their dependence.
	unlikely, sure := math.Log(float64(n)), 0
	for i, first := range original {
		// A pattern that comes very often, such as the same answer throughout, is a habit and no copy.
		if counts[first]++; first != i && surprise[i] > 2*unlikely && counts[first] <= 20 {
			if count++; surprise[i] > 3.5*unlikely {
				sure++
			}
		}
	}
	if count < 5 || 10*sure < n && 3*count < n {
		return 0
	}
	return count
}

// blocks looks for a column whose repeated values fix two or more other measures that are no recodings of it.
func (g *grouper) blocks(t engine.Table) (groups int, shared []string) {
	const leastGroups = 15
	// Among 6 √n random rows, groups of two give 18 ties. Most columns have none there, or too few values.
	var keys, rows []int
	n, random := t.Rows(), rand.New(rand.NewPCG(0, 0))
	for i := range n {
		if random.Float64()*math.Sqrt(float64(n)) < 6 {
			rows = append(rows, i)
		}
	}
	var sampler grouper
	sample := make([]float64, len(rows))
	for j, c := range t {
		linalg.Gather(sample, c.Values, rows)
		if count, observed := sampler.group(sample); count == observed || count < leastGroups/2 {
			continue
		}
		if count, observed := g.group(c.Values); count >= leastGroups && 3*count <= 2*observed && 2*observed >= t.Rows() {
			keys = append(keys, j)
		}
	}
	for _, key := range keys {
		count, _ := g.group(t[key].Values)
		names := []string{t[key].Name}
		for _, j := range keys {
			if j != key && !t[j].Categorical() && g.fixes(t[j].Values) && math.Abs(pairOf(t[key].Values, t[j].Values).r) < 0.8 {
				names = append(names, t[j].Name)
			}
		}
		if len(names) > 2 && count > groups {
			groups, shared = count, names
		}
	}
	return groups, shared
}

// fixes reports whether the values are all but constant within the present groups, and not just mostly one value.
func (g *grouper) fixes(values []float64) bool {
	same, different := 0, 0
	for i, first := range g.first {
		switch {
		case first < 0 || first == i || math.IsNaN(values[i]+values[first]):
		case values[i] == values[first]:
			same++
		default:
			if different++; different > 3+same/20 {
				return false
			}
		}
	}
	_, _, most := variety(values)
	return 5*same >= len(values) && 4*most < 3*len(values)
}
