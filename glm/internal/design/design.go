package design

import (
	"math"
	"slices"

	"gems/glm/internal/scratch"
)

// Width is the number of columns of a predictor with that many levels, which is 0 for a number.
func Width(levels int) int { return max(levels-1, 1) }

// Predictor is a number, or a factor whose values index its levels. NaN is a hole.
type Predictor struct {
	Levels int
	Values []float64
	// Bulk describes a number.
	Bulk Bulk
	// Holes lists the rows that lack it.
	Holes []int
	// Drawn holds a value for each hole, table after table.
	Drawn []float32
}

// NewPredictor copies a column. A number is measured from its median in units of its spread, which are
// returned. So the ordinary values keep their digits and their scale, however far some others lie.
func NewPredictor(levels int, values []float64) (p Predictor, median, spread float64) {
	p, spread = Predictor{Levels: levels, Values: values}, 1
	if levels == 0 {
		b := BulkOf(values)
		median, spread = b.Median, b.Spread
		p.Values, p.Bulk = make([]float64, len(values)), Bulk{0, 1, (b.Low - median) / spread, (b.High - median) / spread}
		for i, value := range values {
			p.Values[i] = (value - median) / spread
		}
	}
	for i, value := range values {
		if math.IsNaN(value) {
			p.Holes = append(p.Holes, i)
		}
	}
	return p, median, spread
}

// Tamed returns a copy of a number with its far values drawn in, if those hold most of its variance.
// A score statistic on the number itself then speaks only of them, and the copy's speaks of the rest.
func (p *Predictor) Tamed() (tame Predictor, wild bool) {
	if p.Levels > 0 || !Wild(p.Values, p.Bulk) {
		return tame, false
	}
	tame = Predictor{Values: slices.Clone(p.Values), Bulk: p.Bulk, Holes: p.Holes, Drawn: slices.Clone(p.Drawn)}
	for i, value := range tame.Values {
		tame.Values[i] = p.Bulk.Tamed(value)
	}
	for k, value := range tame.Drawn {
		tame.Drawn[k] = float32(p.Bulk.Tamed(float64(value)))
	}
	return tame, true
}

// Width is the number of its columns.
func (p *Predictor) Width() int { return Width(p.Levels) }

// Write sets x to its columns, one after another, with zeros at the holes.
func (p *Predictor) Write(x []float64) {
	n := len(p.Values)
	clear(x[:p.Width()*n])
	for i, value := range p.Values {
		switch {
		case math.IsNaN(value):
		case p.Levels == 0:
			x[i] = value
		case value > 0:
			x[(int(value)-1)*n+i] = 1
		}
	}
}

// Patch writes the draws of table m into the holes of x, which Write has made.
func (p *Predictor) Patch(x []float64, m int) {
	drawn := p.Drawn[m*len(p.Holes):][:len(p.Holes)]
	if p.Levels == 0 {
		for k, i := range p.Holes {
			x[i] = float64(drawn[k])
		}
		return
	}
	for level := 1; level < p.Levels; level++ {
		column := x[(level-1)*len(p.Values):]
		for k, i := range p.Holes {
			if column[i] = 0; int(drawn[k]) == level {
				column[i] = 1
			}
		}
	}
}

// Completed returns the value of row i in table m.
func (p *Predictor) Completed(i, m int) float64 {
	if k, missing := slices.BinarySearch(p.Holes, i); missing {
		return float64(p.Drawn[m*len(p.Holes)+k])
	}
	return p.Values[i]
}

// Design is the predictors of some rows, completed Tables times.
type Design struct {
	Rows, Tables int
	Predictors   []Predictor
	// Order lists the rows in an order that their contents decide. It is set with the draws.
	Order []int
}

// Columns counts the columns of a set of predictors, with the intercept.
func (d *Design) Columns(set []int) int {
	count := 1
	for _, v := range set {
		count += d.Predictors[v].Width()
	}
	return count
}

// View is the intercept and a set's columns, showing one table at a time. The zero value is ready to load.
type View struct {
	// Tables counts those that differ: 1 when the set has no hole.
	Tables int

	design *Design
	set    []int
	x      []float64
	shown  int
}

// Load turns the view to a set of predictors.
func (w *View) Load(d *Design, set []int) {
	w.design, w.set, w.Tables, w.shown = d, set, 1, -1
	x := scratch.Resize(&w.x, d.Columns(set)*d.Rows)
	for i := range d.Rows {
		x[i] = 1
	}
	x = x[d.Rows:]
	for _, v := range set {
		p := &d.Predictors[v]
		if p.Write(x); len(p.Holes) > 0 {
			w.Tables = d.Tables
		}
		x = x[p.Width()*d.Rows:]
	}
}

// Table returns the columns of table m, one after another. They are valid until the next call.
func (w *View) Table(m int) []float64 {
	if m != w.shown {
		x := w.x[w.design.Rows:]
		for _, v := range w.set {
			p := &w.design.Predictors[v]
			p.Patch(x, m)
			x = x[p.Width()*w.design.Rows:]
		}
		w.shown = m
	}
	return w.x
}
