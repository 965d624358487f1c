package gaussian

import (
	"math"

	"gems/engine"
)

// holeMap says where the holes of a table are. It numbers only the incomplete rows,
// and puts those with one pattern of holes next to each other, to share factorisations.
type holeMap struct {
	rows []int // the table's row behind each
	// variable j lacks the rows holeRows[holeStart[j]:holeStart[j+1]].
	holeStart, holeRows []int
	// absent holds the same as a set of rows for each variable, in that many words.
	absent []uint64
	words  int
	// leading is the set of rows that begin a pattern, and patternEnd[row] is where that pattern ends.
	leading    []uint64
	patternEnd []int
	classes    []holeClass
}

// holeClass counts the patterns and rows with so many holes.
type holeClass struct{ holes, patterns, rows int }

// mapHoles takes a table with that many holes. It also returns the complete rows.
func mapHoles(t engine.Table, holes int) (m holeMap, complete []int) {
	patternOf, sizes := findPatterns(t)
	incomplete, next := 0, make([]int, len(sizes))
	for k := 1; k < len(sizes); k++ {
		next[k], incomplete = incomplete, incomplete+sizes[k]
	}
	m.words = (incomplete + 63) / 64
	m.rows, m.patternEnd, m.leading = make([]int, incomplete), make([]int, incomplete), make([]uint64, m.words)
	for k, first := range next[1:] {
		m.leading[first>>6] |= 1 << (first & 63)
		m.patternEnd[first] = first + sizes[k+1]
	}
	complete = make([]int, 0, sizes[0])
	for i, k := range patternOf {
		if k == 0 {
			complete = append(complete, i)
		} else {
			m.rows[next[k]] = i
			next[k]++
		}
	}

	m.holeStart, m.holeRows, m.absent = make([]int, len(t)+1), make([]int, 0, holes), make([]uint64, len(t)*m.words)
	for j, c := range t {
		for row, i := range m.rows {
			if math.IsNaN(c.Values[i]) {
				m.holeRows = append(m.holeRows, row)
				m.absent[j*m.words+row>>6] |= 1 << (row & 63)
			}
		}
		m.holeStart[j+1] = len(m.holeRows)
	}
	m.classify(len(t))
	return m, complete
}

func (m *holeMap) classify(p int) {
	holes, classes := make([]int, len(m.rows)), make([]holeClass, p+1)
	for _, row := range m.holeRows {
		holes[row]++
	}
	for first := 0; first < len(m.rows); first = m.patternEnd[first] {
		class := &classes[holes[first]]
		*class = holeClass{holes[first], class.patterns + 1, class.rows + m.patternEnd[first] - first}
	}
	for _, class := range classes {
		if class.rows > 0 {
			m.classes = append(m.classes, class)
		}
	}
}

// findPatterns numbers each row's pattern of holes, with 0 for none, and counts the rows of each.
func findPatterns(t engine.Table) (patternOf, sizes []int) {
	width := (len(t) + 7) / 8
	keys := make([]byte, t.Rows()*width)
	for j, c := range t {
		for i, v := range c.Values {
			if math.IsNaN(v) {
				keys[i*width+j>>3] |= 1 << (j & 7)
			}
		}
	}
	known := map[string]int{string(make([]byte, width)): 0}
	patternOf, sizes = make([]int, t.Rows()), []int{0}
	for i := range patternOf {
		key := keys[i*width:][:width]
		k, ok := known[string(key)]
		if !ok {
			k, sizes = len(sizes), append(sizes, 0)
			known[string(key)] = k
		}
		patternOf[i] = k
		sizes[k]++
	}
	return patternOf, sizes
}

func (m *holeMap) holesOf(j int) []int { return m.holeRows[m.holeStart[j]:m.holeStart[j+1]] }
