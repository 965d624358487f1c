package forest

import "math"

// Data is a table of predictors, stored by rows, with NaN for a hole.
type Data struct {
	// Levels is the number of levels of each variable: 0 for a number.
	Levels []int
	Rows   int

	values []float64
	shares [][]float64 // of each factor's levels, smoothed
	start  []int       // each variable's first feature; the last entry is their number
}

// numberFeatures counts the features of a number z: 1, z and z². A factor has one per level.
const numberFeatures = 3

// NewData copies columns of the given length into rows.
func NewData(levels []int, columns [][]float64, rows int) *Data {
	p := len(levels)
	d := &Data{Levels: levels, Rows: rows, values: make([]float64, rows*p), shares: make([][]float64, p), start: make([]int, p+1)}
	for v, column := range columns {
		for i, value := range column {
			d.values[i*p+v] = value
		}
		d.start[v+1] = d.start[v] + featureCount(levels[v])
		if levels[v] == 0 {
			continue
		}
		d.shares[v] = make([]float64, levels[v])
		for l := range d.shares[v] {
			d.shares[v][l] = 0.5
		}
		for _, value := range column {
			if !math.IsNaN(value) {
				d.shares[v][int(value)]++
			}
		}
		normalise(d.shares[v])
	}
	return d
}

// Row returns the values of row i, which must not be changed.
func (d *Data) Row(i int) []float64 {
	p := len(d.Levels)
	return d.values[i*p : (i+1)*p]
}

// Slice returns the rows from from to to-1, sharing their memory.
func (d *Data) Slice(from, to int) *Data {
	part := *d
	part.Rows, part.values = to-from, d.values[from*len(d.Levels):to*len(d.Levels)]
	return &part
}

func featureCount(levels int) int {
	if levels == 0 {
		return numberFeatures
	}
	return levels
}

// edgePrice is the extended BIC's charge for an edge: ln n for each parameter,
// and ln of the number of pairs for having chosen among them.
func (d *Data) edgePrice(u, v int) float64 {
	p := float64(len(d.Levels))
	parameters := max(d.Levels[u]-1, 1) * max(d.Levels[v]-1, 1)
	return float64(parameters)*math.Log(float64(d.Rows)) + math.Log(p*(p-1)/2)
}

// observedFeatures returns the features, each a run of Rows values, with zeros at the holes.
// The cross-products of two variables' features are the sufficient statistics of their edge.
func (d *Data) observedFeatures() []float64 {
	n, p := d.Rows, len(d.Levels)
	features := make([]float64, d.start[p]*n)
	for v, levels := range d.Levels {
		own := features[d.start[v]*n : d.start[v+1]*n]
		for i := range n {
			switch value := d.values[i*p+v]; {
			case math.IsNaN(value):
			case levels > 0:
				own[int(value)*n+i] = 1
			default:
				own[i], own[n+i], own[2*n+i] = 1, value, value*value
			}
		}
	}
	return features
}
