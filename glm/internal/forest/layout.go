package forest

import (
	"math"

	"gems/internal/linalg"
)

// layout is what a table and a forest's edges decide, whatever the parameters.
// With it, a step of EM visits only the holes.
type layout struct {
	// edges is any forest with those edges.
	edges *Forest
	// missing lists the nodes that each row lacks, parents first. Row i's are from start[i] to start[i+1].
	missing []int32
	start   []int
	// cellOf has the shape of the table, and gives each hole's place in its row's list.
	cellOf []int32
	// known is the tally of each node over the rows that have both it and its parent.
	known [][]float64
}

// layoutUnder remembers two layouts, since a search goes back and forth between a forest and a rival.
func (d *Data) layoutUnder(f *Forest) *layout {
	fits := func(l *layout) bool { return l != nil && l.edges.SameEdges(f) }
	if !fits(d.layouts[0]) {
		if d.layouts[0], d.layouts[1] = d.layouts[1], d.layouts[0]; !fits(d.layouts[0]) {
			d.layouts[0] = newLayout(d, f)
		}
	}
	return d.layouts[0]
}

func newLayout(d *Data, f *Forest) *layout {
	l := &layout{edges: f, missing: make([]int32, 0, d.holes()), start: make([]int, d.Rows+1), cellOf: make([]int32, len(d.values))}
	l.known = make([][]float64, len(f.Nodes))
	for v, node := range f.Nodes {
		height := 1
		if node.Parent != None {
			height = featureCount(f.Nodes[node.Parent].Levels)
		}
		l.known[v] = make([]float64, height*featureCount(node.Levels))
	}
	a := adder{Tally: &Tally{f: f, blocks: l.known}}
	for i := range d.Rows {
		values, cellOf := d.Row(i), l.cellOf[i*len(f.Nodes):]
		for _, v := range f.order {
			if math.IsNaN(values[v]) {
				cellOf[v], l.missing = int32(len(l.missing)-l.start[i]), append(l.missing, int32(v))
			} else if parent := f.Nodes[v].Parent; parent == None || !math.IsNaN(values[parent]) {
				a.addKnown(v, values, 1)
			}
		}
		l.start[i+1] = len(l.missing)
	}
	return l
}

// lacks lists the nodes that row i lacks, parents first.
func (l *layout) lacks(i int) []int32 { return l.missing[l.start[i]:l.start[i+1]] }

// logLikelihood is that of the known nodes given their known parents.
func (l *layout) logLikelihood(f *Forest) (total float64) {
	for v, block := range l.known {
		node := &f.Nodes[v]
		if node.Levels > 0 {
			total += linalg.Dot(block, f.logTable[v])
			continue
		}
		var count, squares float64
		for level, mean := range node.Table {
			row := block[level*numberFeatures:]
			count, squares = count+row[0], squares+row[2]-mean*(2*row[1]-mean*row[0])
		}
		if f.underNumber(v) {
			squares += node.Slope * (node.Slope*block[6] + 2*(node.Table[0]*block[3]-block[4]))
		}
		total += count*f.logScale[v] - 0.5*squares/node.Variance
	}
	return total
}
