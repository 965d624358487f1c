package latent

import (
	"math"
	"slices"
)

// What is known of a cell's hidden value.
type kind uint8

const (
	hole kind = iota
	exact
	// A narrow interval acts as a reading with a little noise, which hardly depends on the rest
	// of the row. The narrow cells of a column share that noise, and so need no factorisation.
	narrow
	// A wide interval has a site of its own.
	wide
)

// widestNarrow is in standard deviations. The noise of such an interval is 5% of the variance.
const widestNarrow = 0.8

type cell struct {
	low, high float64
	// value is a position in the column's margin.
	value int32
	kind  kind
}

// site is exp(shift x - precision x^2 / 2) for a wide cell. Of an exact or narrow cell shift
// is the reading, and precision is scratch. A hole has no site, and keeps its conditional mean and precision here.
type site struct{ shift, precision float64 }

// Sample is a table arranged for the E-step.
type Sample struct {
	N, P int
	// Margins is nil for exact values.
	Margins []*Margin
	cells   []cell // by row
	narrows []int  // by column

	// The rest is the state of expectation propagation, which each sweep improves.
	sites []site
	// noises holds the variance of each column's narrow readings.
	noises []float64
	// sharpness is how well the rest of its row predicts a narrow reading, on average: the
	// precision of that prediction over the one in a row of nothing but narrow cells.
	sharpness []float64
}

// NewSample takes columns with NaN in their holes. Without margins, the values are the hidden ones.
func NewSample(columns [][]float64, margins []*Margin) *Sample {
	n, p := len(columns[0]), len(columns)
	s := &Sample{N: n, P: p, Margins: margins, cells: make([]cell, n*p), narrows: make([]int, p)}
	s.sites, s.noises, s.sharpness = make([]site, n*p), make([]float64, p), slices.Repeat([]float64{1}, p)
	for j, column := range columns {
		for i, v := range column {
			switch at := i*p + j; {
			case math.IsNaN(v):
			case margins == nil:
				s.cells[at].kind, s.sites[at].shift = exact, v
			default:
				s.cells[at] = cell{value: int32(margins[j].nearest(v)), kind: wide}
			}
		}
		if margins != nil {
			s.placeCells(j)
			s.startSites(j)
		}
	}
	return s
}

// IndependentDeviance is that of independent columns, each with its observed shares or standardised.
func (s *Sample) IndependentDeviance() (deviance float64) {
	for _, m := range s.Margins {
		observed := float64(m.observed())
		for _, count := range m.counts {
			deviance -= 2 * float64(count) * math.Log(float64(count)/observed)
		}
	}
	for at := range s.cells {
		if s.cells[at].kind == exact {
			deviance += logTwoPi + 1
		}
	}
	return deviance
}

// placeCells gives the cells of a column their intervals.
func (s *Sample) placeCells(j int) {
	m := s.Margins[j]
	lowTail, highTail := m.tails()
	for at := j; at < len(s.cells); at += s.P {
		c := &s.cells[at]
		first, last := int(c.value), int(c.value)
		if first <= lowTail {
			first, last = 0, lowTail
		} else if first >= highTail {
			first, last = highTail, len(m.Cuts)
		}
		c.low, c.high = m.interval(first, last)
	}
}

// startSites sorts the cells of a column into narrow and wide, with the sites that suit independent standard normals.
func (s *Sample) startSites(j int) {
	var cut slice
	normal := standardNormal()
	for at := j; at < len(s.cells); at += s.P {
		c := &s.cells[at]
		if c.kind == hole {
			continue
		}
		normal.between(c.low, c.high, &cut)
		if c.high-c.low > widestNarrow {
			s.sites[at] = site{cut.mean / cut.variance, 1/cut.variance - 1}
			continue
		}
		c.kind, s.sites[at].shift = narrow, cut.mean
		s.noises[j] += cut.variance
		s.narrows[j]++
	}
	left := s.noises[j] / float64(max(s.narrows[j], 1))
	s.noises[j] = left / (1 - left)
	for at := j; at < len(s.cells); at += s.P {
		if s.cells[at].kind == narrow {
			s.sites[at].shift /= 1 - left
		}
	}
}
