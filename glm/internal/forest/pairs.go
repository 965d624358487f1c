package forest

import (
	"math"
	"slices"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// numberFeatures counts the features of a number z: 1, z and z². A factor has one per level.
// The sums of products of two variables' features are the sufficient statistics of their edge.
const numberFeatures = 3

func featureCount(levels int) int {
	if levels == 0 {
		return numberFeatures
	}
	return levels
}

// block is the statistics of a pair: entry (a, b) pairs feature a of one variable with feature b of the other.
type block struct {
	values           []float64
	rowStep, colStep int
}

func (b block) at(row, col int) float64 { return b.values[row*b.rowStep+col*b.colStep] }

// pairs gives the statistics of any pair of variables, by matrix products.
type pairs struct {
	*Data
	features []float64   // each a run of Rows values
	start    []int       // each variable's first run; the last entry is their number
	totals   [][]float64 // by variable: the sum of each feature
	tally    *Tally      // or nil
	scratch  []float64
}

// newPairs lays out the observed values, with zeros at the holes. A number gets its three features, or z alone.
func newPairs(d *Data, perNumber int) *pairs {
	n, p := d.Rows, len(d.Levels)
	l := &pairs{Data: d, start: make([]int, p+1), totals: make([][]float64, p)}
	for v, levels := range d.Levels {
		if l.start[v+1] = l.start[v] + levels; levels == 0 {
			l.start[v+1] += perNumber
		}
	}
	l.features = make([]float64, l.start[p]*n)
	for v, levels := range d.Levels {
		own, totals := l.features[l.start[v]*n:], make([]float64, featureCount(levels))
		for i := range n {
			switch z := d.values[i*p+v]; {
			case math.IsNaN(z):
			case levels > 0:
				own[int(z)*n+i] = 1
				totals[int(z)]++
			default:
				totals[0], totals[1], totals[2] = totals[0]+1, totals[1]+z, totals[2]+z*z
				if own[i] = z; perNumber == numberFeatures {
					own[i], own[n+i], own[2*n+i] = 1, z, z*z
				}
			}
		}
		l.totals[v] = totals
	}
	return l
}

// observedPairs takes each pair over the rows that have both.
func observedPairs(d *Data) *pairs { return newPairs(d, numberFeatures) }

// expectedPairs takes each pair over all rows, with expectations at the holes. That is exact for present
// edges. For other pairs it leaves out the covariance of two cells that are missing from the same row.
func expectedPairs(t *Tally) *pairs {
	l := newPairs(t.d, 1)
	l.tally = t
	t.eachHole(func(i, v int, expected []float64) {
		for k, value := range expected {
			l.totals[v][k] += value
		}
		if l.Levels[v] == 0 {
			expected = expected[1:2]
		}
		for k, value := range expected {
			l.features[(l.start[v]+k)*l.Rows+i] = value
		}
	})
	return l
}

// span returns the runs of variables from to to-1, and how many they are.
func (l *pairs) span(from, to int) ([]float64, int) {
	return l.features[l.start[from]*l.Rows : l.start[to]*l.Rows], l.start[to] - l.start[from]
}

// block returns the statistics of u by v, given the products of their runs. It is valid until the next call.
func (l *pairs) block(u, v int, products block) block {
	switch {
	case l.tally == nil:
		return products
	case l.tally.f.Nodes[v].Parent == u:
		return block{l.tally.blocks[v], featureCount(l.Levels[v]), 1}
	case l.tally.f.Nodes[u].Parent == v:
		return block{l.tally.blocks[u], 1, featureCount(l.Levels[u])}
	case l.Levels[u] > 0 && l.Levels[v] > 0:
		return products
	case l.Levels[v] > 0:
		b := l.block(v, u, block{products.values, products.colStep, products.rowStep})
		return block{b.values, b.colStep, b.rowStep}
	}
	// Every row counts, so a number's 1 and z² need only the totals.
	out := scratch.Zeroed(&l.scratch, len(l.totals[u])*numberFeatures)
	for k, total := range l.totals[u] {
		if out[k*numberFeatures] = total; l.Levels[u] > 0 {
			out[k*numberFeatures+1] = products.at(k, 0)
		}
	}
	if l.Levels[u] == 0 {
		out[1], out[numberFeatures+1] = l.totals[v][1], products.at(0, 0)
	}
	out[2] = l.totals[v][2] // the levels share one variance, so the first may hold all the squares
	return block{out, numberFeatures, 1}
}

// statistics returns the block of v's parent by v, laid out as in a tally.
func (l *pairs) statistics(parent, v int) []float64 {
	if parent == None {
		return slices.Clone(l.totals[v])
	}
	above, height := l.span(parent, parent+1)
	own, width := l.span(v, v+1)
	products := make([]float64, height*width)
	linalg.MulT(products, above, own, height, width, l.Rows)
	b, columns := l.block(parent, v, block{products, width, 1}), len(l.totals[v])
	out := make([]float64, len(l.totals[parent])*columns)
	for k := range out {
		out[k] = b.at(k/columns, k%columns)
	}
	return out
}
