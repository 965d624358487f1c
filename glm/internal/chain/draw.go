package chain

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// donors sorts the rows of the latest linear fit by their class and then, roughly, by their fitted values.
type donors struct {
	// residuals is in that order, and before counts the donors ahead of each bin.
	residuals    []float64
	before, bins []int
	// A class has each bins, which span fitted values of about reach.
	each  int
	reach float64
}

func (d *donors) bin(class int, fitted float64) int {
	return d.each*class + int(float64(d.each)*(0.5+0.4999*fitted/(d.reach+math.Abs(fitted))))
}

// classOf returns a row's class, which is 0 if there are none.
func classOf(classes []int, i int) int {
	if classes == nil {
		return 0
	}
	return classes[i]
}

func (c *chain) sortDonors(rows, classes []int) {
	count := 1
	if classes != nil {
		count = slices.Max(classes) + 1
	}
	// An odd number of bins keeps 0, where fitted values may gather, off an edge.
	c.each, c.reach = len(rows)/count|1, leastVariance
	for _, fitted := range c.fitted {
		c.reach += math.Abs(fitted) / float64(len(rows))
	}
	before, bins := scratch.Zeroed(&c.before, count*c.each+2), scratch.Resize(&c.bins, len(rows))
	for k, i := range rows {
		bins[k] = c.bin(classOf(classes, i), c.fitted[k])
		before[bins[k]+2]++
	}
	for at := 2; at < len(before); at++ {
		before[at] += before[at-1]
	}
	residuals := scratch.Resize(&c.residuals, len(rows))
	for k, at := range bins {
		residuals[before[at+1]] = c.residual[k]
		before[at+1]++
	}
}

// nearest returns the residuals of about pool donors with a fitted value like this one, from that class if it has enough.
func (d *donors) nearest(class int, fitted float64, pool int) []float64 {
	at, low, high := d.bin(class, fitted), d.before[class*d.each], d.before[(class+1)*d.each]
	if high-low < pool/2 {
		low, high = 0, len(d.residuals)
	}
	size := min(max(pool, d.before[at+1]-d.before[at]), high-low)
	first := min(max((d.before[at]+d.before[at+1]-size)/2, low), high-size)
	return d.residuals[first : first+size]
}

// drawNumber gives each wanted row its prediction plus the residual of a row with a similar fitted value.
func (c *chain) drawNumber(v *variable) {
	const pool = 12
	r := &v.equations[0]
	c.describeCluster(v, v.values, v.seen)
	if c.fitLinear(r, v.values, v.seen); c.classes != nil {
		// Residuals from a row's own class would bring back what the prior took from the response's slope.
		removeSpan(c.residual, c.x[:(1+c.responses)*len(v.seen)])
	}
	c.sortDonors(v.seen, c.classes)
	for k, prediction := range c.predict(&c.fitted, c.gather(r, v.wanted), r.drawn) {
		near := c.nearest(classOf(c.classes, v.wanted[k]), prediction, pool)
		c.set(v, v.wanted[k], prediction+near[c.rng.IntN(len(near))])
	}
}

// removeSpan leaves of values what some columns of the same length do not explain. It overwrites the columns.
func removeSpan(values, columns []float64) {
	for n := len(values); len(columns) > 0; columns = columns[n:] {
		column := columns[:n]
		squares := linalg.Dot(column, column) + leastVariance
		for later := range slices.Chunk(columns[n:], n) {
			linalg.Axpy(-linalg.Dot(column, later)/squares, column, later)
		}
		linalg.Axpy(-linalg.Dot(column, values)/squares, column, values)
	}
}

// fitCategory fits whether a row of c.rows is in that category, given that it is in no earlier one. It then drops those that are.
func (c *chain) fitCategory(v *variable, category int) *regression {
	r, target := &v.equations[category], scratch.Resize(&c.target, c.n)
	for _, i := range c.rows {
		target[i] = max(1+float64(category)-v.values[i], 0)
	}
	c.describeCluster(v, target, c.rows)
	c.fitLogistic(r, target, c.rows)
	c.rows = slices.DeleteFunc(c.rows, func(i int) bool { return target[i] == 1 })
	return r
}

// drawCategory decides for each category in turn whether a row is in it.
func (c *chain) drawCategory(ctx context.Context, v *variable) error {
	c.rows, c.open = append(c.rows[:0], v.seen...), append(c.open[:0], v.wanted...)
	for category := range v.equations {
		if category > 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		r, left := c.fitCategory(v, category), c.open[:0]
		for at, eta := range c.predict(&c.fitted, c.gather(r, c.open), r.drawn) {
			if i := c.open[at]; c.rng.Float64()*(1+fast.Exp(-eta)) < 1 {
				c.set(v, i, float64(category))
			} else {
				left = append(left, i)
			}
		}
		c.open = left
	}
	for _, i := range c.open {
		c.set(v, i, float64(v.width))
	}
	return nil
}
