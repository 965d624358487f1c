package forest

import (
	"math"

	"gems/glm/internal/fast"
)

// cell is a missing value. A hole is a connected set of cells; holes are independent.
type cell struct {
	node int32
	// up is the cell of the node's parent, and hole the topmost cell connected to this one.
	up, hole int32
	// anchor is the factor cell whose level decides this cell: itself for a factor, else the one
	// that a chain of missing numbers hangs from, if any.
	anchor int32
	// at locates the cell's vectors in the store. A factor has its probabilities, the likelihood
	// of the evidence below it, and that likelihood by level of a missing parent. A number has its
	// mean for each level of its anchor, or one mean.
	at, size int32
	// Given the evidence and the anchor, a number is gain times its missing numeric parent, plus
	// a constant, plus noise of variance noise. Its own variance is variance.
	gain, noise, variance float64
}

// Posterior is the distribution of the missing values of one row given the others.
type Posterior struct {
	// Values is the row.
	Values []float64
	cells  []cell // parents before children
	store  []float64
	cellOf []int32 // by node
}

// own is a factor's probabilities, or a number's means.
func (p *Posterior) own(c *cell) []float64 { return p.store[c.at : c.at+c.size] }

// below is the likelihood, up to a constant, of the evidence under each level of a factor.
func (p *Posterior) below(c *cell) []float64 { return p.store[c.at+c.size : c.at+2*c.size] }

// message is that likelihood under each level of the factor's missing parent.
func (p *Posterior) message(c *cell) []float64 {
	return p.store[c.at+2*c.size : c.at+2*c.size+p.cells[c.up].size]
}

// mean is the mean of a number over the levels of its anchor.
func (p *Posterior) mean(c *cell) float64 {
	if c.anchor == None {
		return p.store[c.at]
	}
	total := 0.0
	for l, probability := range p.own(&p.cells[c.anchor]) {
		total += probability * p.store[int(c.at)+l]
	}
	return total
}

// Moments returns the mean of missing number v, or the probabilities of missing factor v.
func (p *Posterior) Moments(v int) (mean float64, probabilities []float64) {
	k := p.cellOf[v]
	c := &p.cells[k]
	if c.anchor == k {
		return 0, p.own(c)
	}
	return p.mean(c), nil
}

// propagator holds the scratch space of propagation.
type propagator struct {
	f      *Forest
	cellOf []int32 // by node
	// The evidence below number cell k has log-likelihood -precision[k] z²/2 + shift[k] z.
	precision, shift []float64
	// product holds factors of the likelihood whose logarithm has not been taken yet.
	product float64
}

func newPropagator(f *Forest) *propagator {
	p := len(f.Nodes)
	return &propagator{f: f, cellOf: make([]int32, p), precision: make([]float64, p), shift: make([]float64, p), product: 1}
}

// include puts a probability in the product. It returns the log of the product, and starts it anew, before it can underflow.
func (g *propagator) include(probability float64) (logConstant float64) {
	if g.product *= probability; g.product < 1e-100 {
		logConstant, g.product = fast.Log(g.product), 1
	}
	return logConstant
}

// Condition returns the posterior of every row, and the log-likelihood of the observed values.
func (f *Forest) Condition(d *Data) (rows []Posterior, logLikelihood float64) {
	const block = 1024
	g, l := newPropagator(f), d.layoutUnder(f)
	rows, logLikelihood = make([]Posterior, d.Rows), l.logLikelihood(f)
	var latest Posterior
	var cells []cell
	var store []float64
	for i := range rows {
		values := d.Row(i)
		logLikelihood += g.propagate(values, l.lacks(i), &latest)
		// Rows share blocks of memory, to spare the collector.
		if len(cells) < len(latest.cells) {
			cells = make([]cell, len(latest.cells)+block)
		}
		if len(store) < len(latest.store) {
			store = make([]float64, len(latest.store)+4*block)
		}
		a, b := copy(cells, latest.cells), copy(store, latest.store)
		rows[i] = Posterior{values, cells[:a], store[:b], l.cellOf[i*len(values):]}
		cells, store = cells[a:], store[b:]
	}
	return rows, logLikelihood + math.Log(g.product)
}

// propagate puts in p the posterior of the missing nodes, which are whole holes listed parents
// first. It returns the log of the integral of all the factors that involve them, less
// what it leaves in the product.
func (g *propagator) propagate(values []float64, missing []int32, p *Posterior) float64 {
	g.layOut(values, missing, p)
	total := 0.0
	for k := len(p.cells) - 1; k >= 0; k-- {
		if g.f.Nodes[missing[k]].Levels > 0 {
			total += g.collectFactor(p, &p.cells[k])
		} else {
			total += g.collectNumber(p, k)
		}
	}
	for k := range p.cells {
		if p.cells[k].up != None {
			g.distribute(p, &p.cells[k])
		}
	}
	return total
}

func (g *propagator) layOut(values []float64, missing []int32, p *Posterior) {
	p.Values, p.cells = values, p.cells[:0]
	at := int32(0)
	for k, v := range missing {
		node := &g.f.Nodes[v]
		c := cell{node: v, up: None, hole: int32(k), anchor: None, at: at, size: 1}
		if node.Parent != None && math.IsNaN(values[node.Parent]) {
			c.up = g.cellOf[node.Parent]
			parent := &p.cells[c.up]
			c.hole, c.anchor, c.size = parent.hole, parent.anchor, parent.size
		}
		at += c.size
		if node.Levels > 0 {
			c.anchor, c.size = int32(k), int32(node.Levels)
			at += 2 * c.size
		}
		g.cellOf[v], g.precision[k], g.shift[k] = int32(k), 0, 0
		p.cells = append(p.cells, c)
	}
	if cap(p.store) < int(at) {
		p.store = make([]float64, 2*at)
	}
	p.store = p.store[:at]
	clear(p.store)
}

// collectFactor gathers the evidence below a factor, on the log scale, and passes it up.
func (g *propagator) collectFactor(p *Posterior, c *cell) (logConstant float64) {
	f, below := g.f, p.below(c)
	for _, u := range f.children[c.node] {
		value, child := p.Values[u], &f.Nodes[u]
		switch {
		case math.IsNaN(value):
		case child.Levels > 0:
			column := f.logTable[u][int(value):]
			for l := range below {
				below[l] += column[l*child.Levels]
			}
		default:
			logConstant += f.logScale[u]
			for l, mean := range child.Table {
				below[l] -= 0.5 * (value - mean) * (value - mean) / child.Variance
			}
		}
	}
	top := below[0]
	for _, value := range below {
		if value > top {
			top = value
		}
	}
	for l, value := range below {
		if below[l] = 1; value != top {
			below[l] = fast.Exp(value - top)
		}
	}
	table := f.Nodes[c.node].Table
	if c.up == None {
		own, total := p.own(c), 0.0
		table = table[f.tableRow(int(c.node), p.Values)*len(own):]
		for l := range own {
			own[l] = table[l] * below[l]
			total += own[l]
		}
		for l := range own {
			own[l] /= total
		}
		return logConstant + top + g.include(total)
	}
	message, above := p.message(c), p.below(&p.cells[c.up])
	for k := range message {
		for l, likelihood := range below {
			message[k] += table[k*len(below)+l] * likelihood
		}
		above[k] += fast.Log(message[k])
	}
	return logConstant + top
}

// collectNumber gathers the evidence below number cell k, integrates the number out, and passes
// the result up. It leaves in the store the number's mean given its parent's level, or its
// intercept on a missing numeric parent.
func (g *propagator) collectNumber(p *Posterior, k int) (logConstant float64) {
	f, c := g.f, &p.cells[k]
	precision, shift := g.precision[k], g.shift[k]
	for _, u := range f.children[c.node] {
		if child := &f.Nodes[u]; !math.IsNaN(p.Values[u]) {
			residual := p.Values[u] - child.Table[0]
			precision += child.Slope * child.Slope / child.Variance
			shift += child.Slope * residual / child.Variance
			logConstant += f.logScale[u] - 0.5*residual*residual/child.Variance
		}
	}
	node, own := &f.Nodes[c.node], p.own(c)
	shrink := 1 / (1 + node.Variance*precision)
	c.noise = node.Variance * shrink
	c.variance = c.noise
	if precision > 0 {
		logConstant += g.include(math.Sqrt(shrink)) + 0.5*c.noise*shift*shift
	}
	if c.up != None && !f.underNumber(int(c.node)) {
		above := p.below(&p.cells[c.up])
		for l, mean := range node.Table {
			above[l] += shrink * mean * (shift - 0.5*precision*mean)
			own[l] = shrink*mean + c.noise*shift
		}
		return logConstant
	}
	mean := node.Table[0]
	if c.up == None {
		mean = f.expected(int(c.node), p.Values)
	} else {
		c.gain = node.Slope * shrink
		g.precision[c.up] += c.gain * node.Slope * precision
		g.shift[c.up] += c.gain * (shift - precision*mean)
	}
	for l := range own {
		own[l] = shrink*mean + c.noise*shift
	}
	return logConstant + shrink*mean*(shift-0.5*precision*mean)
}

// distribute completes a cell from its missing parent, which is already complete.
func (g *propagator) distribute(p *Posterior, c *cell) {
	node, parent := &g.f.Nodes[c.node], &p.cells[c.up]
	own, above := p.own(c), p.own(parent)
	if node.Levels > 0 {
		below := p.below(c)
		for k, likelihood := range p.message(c) {
			weight, table := above[k]/likelihood, node.Table[k*len(own):]
			for l := range own {
				own[l] += weight * table[l] * below[l]
			}
		}
	} else if g.f.underNumber(int(c.node)) {
		for l := range own {
			own[l] += c.gain * above[l]
		}
		c.variance += c.gain * c.gain * parent.variance
	}
}

// covariance is that of two number cells given their anchors.
func (p *Posterior) covariance(a, b int32) float64 {
	product := 1.0
	for a != b {
		if a < b {
			a, b = b, a
		}
		if product *= p.cells[a].gain; product == 0 {
			return 0
		}
		a = p.cells[a].up
	}
	return product * p.cells[a].variance
}
