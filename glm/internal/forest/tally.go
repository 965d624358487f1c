package forest

import (
	"math"
	"slices"
)

// Tally holds the expected sufficient statistics of a forest: the E-step's result.
type Tally struct {
	f      *Forest
	d      *Data
	layout *layout
	// blocks[v] sums the products of the features of v's parent (rows; one row of ones for
	// a root) and of v (columns). Between two numbers, terms past the second degree are left out.
	blocks [][]float64
	// holes lists the expected features of the missing cells, in the order of the layout.
	holes []float64
}

// negligible is the weight below which a component is left out of a tally.
const negligible = 1e-14

// Expect sums the statistics of every row given its evidence, which evidence(i) supplies.
func (f *Forest) Expect(d *Data, rows []Posterior, evidence func(i int) *Evidence) *Tally {
	t := &Tally{f: f, d: d, layout: d.layoutUnder(f), blocks: make([][]float64, len(f.Nodes))}
	for v, known := range t.layout.known {
		t.blocks[v] = slices.Clone(known)
	}
	size := 0
	for _, v := range t.layout.missing {
		size += featureCount(d.Levels[v])
	}
	t.holes = make([]float64, size)

	a := adder{Tally: t, at: make([]int, len(f.Nodes))}
	u, next := NewUpdater(f), 0
	for i := range rows {
		p := &rows[i]
		for _, v := range t.layout.lacks(i) {
			a.at[v] = next
			next += featureCount(d.Levels[v])
		}
		if len(p.cells) > 0 {
			a.addRow(u, p, evidence(i))
		}
	}
	return t
}

// adder adds one row's missing cells to a tally.
type adder struct {
	*Tally
	at []int // by node: where its expected features go in holes
}

func (a *adder) addRow(u *Updater, p *Posterior, e *Evidence) {
	u.load(p, e)
	for k := range p.cells {
		if !u.touched[k] {
			a.addCell(p, k, nil, Component{Weight: 1})
		}
	}
	if len(e.Mixture.Slots) == 0 {
		return
	}
	for index, component := range e.Components {
		if component.Weight < negligible {
			continue
		}
		u.clamp(index)
		for k := range u.clamped.cells {
			a.addCell(&u.clamped, k, u.pull, component)
		}
		for k := range p.cells {
			if v := int(p.cells[k].node); u.touched[k] && !math.IsNaN(u.values[v]) {
				a.addAnchor(v, p.Values, u.values, component.Weight)
			}
		}
	}
}

// addAnchor adds a clamped factor, with those of its edges that no free cell has added.
func (a *adder) addAnchor(v int, observed, values []float64, weight float64) {
	a.holes[a.at[v]+int(values[v])] += weight
	if parent := a.f.Nodes[v].Parent; parent == None || !math.IsNaN(values[parent]) {
		a.addKnown(v, values, weight)
	}
	for _, child := range a.f.children[v] {
		if !math.IsNaN(observed[child]) {
			a.addKnown(child, values, weight)
		}
	}
}

// addKnown adds v when it and its parent are known.
func (a *adder) addKnown(v int, values []float64, weight float64) {
	node, z := &a.f.Nodes[v], values[v]
	switch {
	case node.Levels > 0:
		a.blocks[v][a.f.tableRow(v, values)*node.Levels+int(z)] += weight
	case a.f.underNumber(v):
		x := values[node.Parent]
		a.addPair(v, weight, x, x*x, z, z*z, x*z)
	default:
		a.addAtLevel(v, a.f.tableRow(v, values), weight, z, z*z)
	}
}

func (a *adder) addAtLevel(v, level int, weight, z, zz float64) {
	row := a.blocks[v][level*numberFeatures:][:numberFeatures]
	row[0] += weight
	row[1] += weight * z
	row[2] += weight * zz
}

// addPair adds the moments of number v, z, and its numeric parent, x.
func (a *adder) addPair(v int, weight, x, xx, z, zz, xz float64) {
	block := a.blocks[v][:numberFeatures*numberFeatures]
	block[0] += weight
	block[1] += weight * z
	block[2] += weight * zz
	block[3] += weight * x
	block[4] += weight * xz
	block[6] += weight * xx
}

// addCell adds a cell's features, its edge to its parent, and its edges to known children.
func (a *adder) addCell(p *Posterior, k int, pull []float64, component Component) {
	if c := &p.cells[k]; c.anchor == int32(k) {
		a.addFactor(p, c, component.Weight)
	} else {
		a.addNumber(p, k, pull, component)
	}
}

func (a *adder) addFactor(p *Posterior, c *cell, weight float64) {
	v, own := int(c.node), p.own(c)
	features, block := a.holes[a.at[v]:], a.blocks[v]
	for l, probability := range own {
		features[l] += weight * probability
	}
	if c.up == None {
		block = block[a.f.tableRow(v, p.Values)*len(own):]
		for l, probability := range own {
			block[l] += weight * probability
		}
	} else {
		table, below, above := a.f.Nodes[v].Table, p.below(c), p.own(&p.cells[c.up])
		for k, likelihood := range p.message(c) {
			scale := weight * above[k] / likelihood
			for l := range own {
				block[k*len(own)+l] += scale * table[k*len(own)+l] * below[l]
			}
		}
	}
	for _, child := range a.f.children[v] {
		value, levels := p.Values[child], a.f.Nodes[child].Levels
		if math.IsNaN(value) {
			continue
		}
		for l, probability := range own {
			if levels > 0 {
				a.blocks[child][l*levels+int(value)] += weight * probability
			} else {
				a.addAtLevel(child, l, weight*probability, value, value*value)
			}
		}
	}
}

// addNumber relies on a tilted number having no free anchor: the component has fixed it.
func (a *adder) addNumber(p *Posterior, k int, pull []float64, component Component) {
	c := &p.cells[k]
	v, node := int(c.node), &a.f.Nodes[c.node]
	var own, above float64 // the covariances with η of the cell and its parent
	if pull != nil {
		if own = pull[k]; c.up != None {
			above = pull[c.up]
		}
	}
	features := a.holes[a.at[v]:][:numberFeatures]
	for level, z := range p.own(c) {
		weight := component.Weight
		if c.anchor != None {
			weight *= p.own(&p.cells[c.anchor])[level]
		}
		z += own * component.Shift
		zz := z*z + c.variance + own*own*component.Spread
		features[0] += weight
		features[1] += weight * z
		features[2] += weight * zz
		switch numeric := a.f.underNumber(v); {
		case numeric && c.up != None:
			parent := &p.cells[c.up]
			x := p.own(parent)[level] + above*component.Shift
			xx := x*x + parent.variance + above*above*component.Spread
			a.addPair(v, weight, x, xx, z, zz, x*z+c.gain*parent.variance+own*above*component.Spread)
		case numeric:
			x := p.Values[node.Parent]
			a.addPair(v, weight, x, x*x, z, zz, x*z)
		case c.up != None:
			a.addAtLevel(v, level, weight, z, zz)
		default:
			a.addAtLevel(v, a.f.tableRow(v, p.Values), weight, z, zz)
		}
		for _, child := range a.f.children[v] {
			if value := p.Values[child]; !math.IsNaN(value) {
				a.addPair(child, weight, z, zz, value, value*value, z*value)
			}
		}
	}
}

// eachHole passes the expected features of every missing cell to use.
func (t *Tally) eachHole(use func(i, v int, features []float64)) {
	rest := t.holes
	for i := range t.d.Rows {
		for _, v := range t.layout.lacks(i) {
			size := featureCount(t.d.Levels[v])
			use(i, int(v), rest[:size])
			rest = rest[size:]
		}
	}
}

// Fill passes to use the mean of every missing number, and the likeliest level of every missing factor.
func (t *Tally) Fill(use func(i, v int, value float64)) {
	t.eachHole(func(i, v int, features []float64) {
		if t.d.Levels[v] == 0 {
			use(i, v, features[1])
			return
		}
		best := 0
		for l, probability := range features {
			if probability > features[best] {
				best = l
			}
		}
		use(i, v, float64(best))
	})
}
