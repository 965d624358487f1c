package latent

import (
	"math"
	"slices"
)

// Margin is the increasing map from a hidden value to the values of a column.
type Margin struct {
	// Values ascend. The hidden value behind Values[k] lies between Cuts[k-1] and Cuts[k].
	Values, Cuts []float64
	// counts holds the rows that have each value. A saved margin has neither these nor the weights.
	counts       []int
	pivotWeights []float64
}

// MarginOf puts the cuts where they give each value its observed share of a standard normal.
func MarginOf(column []float64) *Margin {
	sorted := slices.DeleteFunc(slices.Clone(column), math.IsNaN)
	slices.Sort(sorted)
	m := new(Margin)
	for i, v := range sorted {
		if i == 0 || v != sorted[i-1] {
			if i > 0 {
				m.Cuts = append(m.Cuts, quantile(float64(i)/float64(len(sorted))))
			}
			m.Values, m.counts = append(m.Values, v), append(m.counts, 0)
		}
		m.counts[len(m.counts)-1]++
	}
	m.weighCuts()
	return m
}

// Valid reports whether a margin that was saved is whole.
func (m *Margin) Valid() bool {
	ascends := func(list []float64) bool {
		for k := 1; k < len(list); k++ {
			if !(list[k] > list[k-1]) {
				return false
			}
		}
		return true
	}
	return len(m.Cuts) > 0 && len(m.Values) == len(m.Cuts)+1 && ascends(m.Values) && ascends(m.Cuts) &&
		m.Cuts[0] > -endless/2 && m.Cuts[len(m.Cuts)-1] < endless/2
}

// Value is the column's value for a hidden one.
func (m *Margin) Value(hidden float64) float64 {
	k, _ := slices.BinarySearch(m.Cuts, hidden)
	return m.Values[k]
}

// nearest is the position of the value nearest to v.
func (m *Margin) nearest(v float64) int {
	k, _ := slices.BinarySearch(m.Values, v)
	if k == len(m.Values) || k > 0 && v-m.Values[k-1] < m.Values[k]-v {
		k--
	}
	return k
}

// endless stands for the open end of an interval.
const endless = 1e3

// interval gives the hidden values behind Values[first] to Values[last].
func (m *Margin) interval(first, last int) (low, high float64) {
	low, high = -endless, endless
	if first > 0 {
		low = m.Cuts[first-1]
	}
	if last < len(m.Cuts) {
		high = m.Cuts[last]
	}
	return low, high
}

// tailShare is the part of a column, at each end, whose values count only as "this far out or further".
// Wild rows gather there, and their order would otherwise weigh most.
const tailShare = 0.025

func (m *Margin) observed() (total int) {
	for _, count := range m.counts {
		total += count
	}
	return total
}

// tails gives the last value of the low tail and the first of the high one. A saved margin has no counts, and so no tails.
func (m *Margin) tails() (low, high int) {
	total := m.observed()
	within := func(at func(k int) int) (k int) {
		for sum := 0; k < len(m.counts); k++ {
			if sum += m.counts[at(k)]; float64(sum) > tailShare*float64(total) {
				break
			}
		}
		return max(k-1, 0)
	}
	last := len(m.Values) - 1
	return within(func(k int) int { return k }), last - within(func(k int) int { return last - k })
}

// savedValues is about the most values that a saved margin holds.
const savedValues = 101

// Saved returns the margin for a hidden value of this mean and standard deviation, in standard units.
// On a long scale, neighbouring values merge into their median, in even steps of the hidden value.
func (m *Margin) Saved(mean, sd float64) *Margin {
	step := 0.0
	if len(m.Values) > savedValues {
		step = (m.Cuts[len(m.Cuts)-1] - m.Cuts[0]) / savedValues
	}
	saved, first := new(Margin), 0
	for k := range m.Values {
		// A run ends once it is a step wide, or before a value that is so by itself.
		start, end := m.interval(first, k)
		if k+1 < len(m.Cuts) && end-start < step && m.Cuts[k+1]-end < step {
			continue
		}
		saved.Values, first = append(saved.Values, m.Values[(first+k)/2]), k+1
		if k < len(m.Cuts) {
			saved.Cuts = append(saved.Cuts, (end-mean)/sd)
		}
	}
	return saved
}
