package forest

import "math"

// None stands for no parent, or for no cell.
const None = -1

const (
	// MinVariance keeps the density finite when a number is a function of its parent.
	MinVariance = 1e-8
	// levelPrior is the number of pseudo-rows added to each row of a probability table.
	levelPrior = 1.0
	// meanPrior is the precision of the normal prior on a number's mean at a level.
	meanPrior = 0.25
)

// Node is the distribution of one variable given its parent.
type Node struct {
	// Levels is the number of levels of a factor, and 0 for a number.
	Levels int
	Parent int
	// Table has a row per level of a factor parent, else one row. A factor's row holds
	// its probabilities and a number's row its intercept.
	Table []float64
	// Slope is a number's coefficient on a numeric parent, and Variance its residual variance.
	Slope, Variance float64
}

// Forest is a joint distribution. It never changes once made.
type Forest struct {
	Nodes []Node

	order    []int // parents before children
	rank     []int // the inverse of order
	children [][]int
	logTable [][]float64 // of factors
	logScale []float64   // of numbers: the log of the density at the mean
}

// New returns the forest of the nodes, or nil when their parents form a cycle.
func New(nodes []Node) *Forest {
	p := len(nodes)
	f := &Forest{
		Nodes: nodes, order: make([]int, 0, p), rank: make([]int, p),
		children: make([][]int, p), logTable: make([][]float64, p), logScale: make([]float64, p),
	}
	for v, node := range nodes {
		if node.Parent == None {
			f.order = append(f.order, v)
		} else {
			f.children[node.Parent] = append(f.children[node.Parent], v)
		}
		if node.Levels == 0 {
			f.logScale[v] = -0.5 * math.Log(2*math.Pi*node.Variance)
			continue
		}
		f.logTable[v] = make([]float64, len(node.Table))
		for k, probability := range node.Table {
			f.logTable[v][k] = math.Log(probability)
		}
	}
	for k := 0; k < len(f.order); k++ {
		f.rank[f.order[k]] = k
		f.order = append(f.order, f.children[f.order[k]]...)
	}
	if len(f.order) < p {
		return nil
	}
	return f
}

// Children lists the nodes whose parent is v.
func (f *Forest) Children(v int) []int { return f.children[v] }

// SameEdges reports whether g has the structure of f.
func (f *Forest) SameEdges(g *Forest) bool {
	for v := range f.Nodes {
		if f.Nodes[v].Parent != g.Nodes[v].Parent {
			return false
		}
	}
	return true
}

// underNumber reports whether the parent of v is a number.
func (f *Forest) underNumber(v int) bool {
	parent := f.Nodes[v].Parent
	return parent != None && f.Nodes[parent].Levels == 0
}

// tableRow is the row of v's table that applies, when its parent is known or absent.
func (f *Forest) tableRow(v int, values []float64) int {
	parent := f.Nodes[v].Parent
	if parent == None || f.Nodes[parent].Levels == 0 {
		return 0
	}
	return int(values[parent])
}

// expected is the mean of number v, when its parent is known or absent.
func (f *Forest) expected(v int, values []float64) float64 {
	node := &f.Nodes[v]
	if f.underNumber(v) {
		return node.Table[0] + node.Slope*values[node.Parent]
	}
	return node.Table[f.tableRow(v, values)]
}

// Penalty is what the forest adds to -2 log-likelihood in the criterion that GEMS lowers:
// the price of its edges, and -2 log of the smoothing prior.
func (f *Forest) Penalty(d *Data) float64 {
	total := 0.0
	for v, node := range f.Nodes {
		if node.Parent != None {
			total += d.edgePrice(v, node.Parent)
		}
		if node.Levels > 0 {
			for k, logProbability := range f.logTable[v] {
				share := d.shares[v][k%node.Levels]
				total -= 2 * levelPrior * share * (logProbability - math.Log(share))
			}
		} else if node.Parent != None && !f.underNumber(v) {
			for _, mean := range node.Table {
				total += meanPrior * mean * mean
			}
		}
	}
	return total
}

// coordinates lists the parameters on scales that have no bounds.
func (f *Forest) coordinates() []float64 {
	var out []float64
	for v, node := range f.Nodes {
		if node.Levels > 0 {
			out = append(out, f.logTable[v]...)
		} else {
			out = append(append(out, node.Table...), node.Slope, math.Log(node.Variance))
		}
	}
	return out
}

// Extrapolate jumps ahead from three successive EM iterates on one structure, by the squared
// method of Varadhan and Roland (2008). Each node takes its own step length, since nodes converge
// as slowly as they are often missing. The result may be worse than third: the caller checks.
func Extrapolate(first, second, third *Forest) *Forest {
	const longestStep, lowestLog = 16, -30
	a, b, c := first.coordinates(), second.coordinates(), third.coordinates()
	nodes := make([]Node, len(first.Nodes))
	for v, node := range first.Nodes {
		size := len(node.Table)
		if node.Levels == 0 {
			size += 2
		}
		var speed, bend float64
		for k := range size {
			r, s := b[k]-a[k], c[k]-2*b[k]+a[k]
			speed, bend = speed+r*r, bend+s*s
		}
		step := 1.0
		if bend > 0 {
			step = min(max(math.Sqrt(speed/bend), 1), longestStep)
		}
		jump := make([]float64, size)
		for k := range jump {
			jump[k] = a[k] + 2*step*(b[k]-a[k]) + step*step*(c[k]-2*b[k]+a[k])
		}
		a, b, c = a[size:], b[size:], c[size:]

		node.Table = jump[:len(node.Table)]
		if node.Levels == 0 {
			node.Slope, node.Variance = jump[size-2], max(math.Exp(min(jump[size-1], -lowestLog)), MinVariance)
		} else {
			for k, value := range jump {
				jump[k] = math.Exp(min(max(value, lowestLog), -lowestLog))
			}
			for k := 0; k < size; k += node.Levels {
				normalise(jump[k : k+node.Levels])
			}
		}
		nodes[v] = node
	}
	return New(nodes)
}

func normalise(weights []float64) {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	for k := range weights {
		weights[k] /= total
	}
}
