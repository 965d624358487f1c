package forest

import "math"

// Data is a table of predictors, stored by rows, with NaN for a hole. It is not safe for concurrent use.
type Data struct {
	// Levels is the number of levels of each variable: 0 for a number.
	Levels []int
	Rows   int

	values []float64
	shares [][]float64 // of each factor's levels, smoothed
	// An edge pays these for each parameter, and for being chosen.
	logRows, logPairs float64
	layouts           [2]*layout // the latest first
}

// NewData copies columns of the given length into rows.
func NewData(levels []int, columns [][]float64, rows int) *Data {
	p := len(levels)
	d := &Data{Levels: levels, Rows: rows, values: make([]float64, rows*p), shares: make([][]float64, p)}
	d.logRows, d.logPairs = math.Log(float64(rows)), math.Log(float64(p*(p-1)/2))
	for v, column := range columns {
		for i, value := range column {
			d.values[i*p+v] = value
		}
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
	part.layouts = [2]*layout{}
	return &part
}

func (d *Data) holes() (count int) {
	for _, value := range d.values {
		if math.IsNaN(value) {
			count++
		}
	}
	return count
}

// seenTogether reports whether any row has both variables.
func (d *Data) seenTogether(u, v int) bool {
	for at := 0; at < len(d.values); at += len(d.Levels) {
		if !math.IsNaN(d.values[at+u]) && !math.IsNaN(d.values[at+v]) {
			return true
		}
	}
	return false
}

// edgePrice is the extended BIC's charge for an edge: ln n for each parameter,
// and ln of the number of pairs for having chosen among them.
func (d *Data) edgePrice(u, v int) float64 {
	parameters := max(d.Levels[u]-1, 1) * max(d.Levels[v]-1, 1)
	return float64(parameters)*d.logRows + d.logPairs
}
