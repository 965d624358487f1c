package screen

import (
	"math"
	"math/bits"

	"gems/engine"
)

// Mask is a set of rows, a bit each.
type Mask []uint64

// Observed returns, for each column, the rows in which it has a value.
func Observed(t engine.Table) []Mask {
	words := (t.Rows() + 63) / 64
	all, masks := make(Mask, words*len(t)), make([]Mask, len(t))
	for j, c := range t {
		mask := all[j*words:][:words]
		for w := range mask {
			word, bit := uint64(0), uint64(1)
			for _, v := range c.Values[64*w : min(64*w+64, len(c.Values))] {
				if !math.IsNaN(v) {
					word |= bit
				}
				bit <<= 1
			}
			mask[w] = word
		}
		masks[j] = mask
	}
	return masks
}

// Count is the number of rows in m.
func (m Mask) Count() int { return m.Shared(m) }

// Shared is the number of rows in both masks.
func (m Mask) Shared(other Mask) int {
	count := 0
	for w, word := range m {
		count += bits.OnesCount64(word & other[w])
	}
	return count
}

// Keep removes from m the rows that other lacks.
func (m Mask) Keep(other Mask) {
	for w := range m {
		m[w] &= other[w]
	}
}

// AppendRows appends the rows of m, in order.
func (m Mask) AppendRows(rows []int) []int {
	for w, word := range m {
		for ; word != 0; word &= word - 1 {
			rows = append(rows, w<<6+bits.TrailingZeros64(word))
		}
	}
	return rows
}
