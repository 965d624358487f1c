package chain

import (
	"context"
	"math"
	"slices"

	"gems/glm/internal/fast"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// donors sorts the rows that have a number by their class and then, roughly, by their fitted values.
type donors struct {
	// residuals is in that order, and before counts the donors ahead of each bin.
	residuals    []float64
	before, bins []int

	// The rest serves drawCategory.
	target     []float64
	rows, open []int
}

// drawNumber gives each wanted row its prediction plus the residual of a row with a similar fitted value.
func (c *chain) drawNumber(v *variable) {
	const pool = 12
	r := &v.equations[0]
	c.describeCluster(v, v.values, v.seen)
	c.fitLinear(r, v.values, v.seen)

	count, classes, reach := len(v.seen), 1, leastVariance
	if c.classes != nil {
		classes = slices.Max(c.classes) + 1
		// Residuals from a row's own class would bring back what the prior took from the response's slope.
		removeSpan(c.residual, c.x[:(1+c.responses)*count])
	}
	for _, fitted := range c.fitted {
		reach += math.Abs(fitted) / float64(count)
	}
	// An odd number of bins keeps 0, where fitted values may gather, off an edge.
	each := count/classes | 1
	bin := func(i int, fitted float64) int {
		at := int(float64(each) * (0.5 + 0.4999*fitted/(reach+math.Abs(fitted))))
		if classes > 1 {
			at += each * c.classes[i]
		}
		return at
	}
	before, bins := scratch.Zeroed(&c.before, classes*each+2), scratch.Resize(&c.bins, count)
	for k, i := range v.seen {
		bins[k] = bin(i, c.fitted[k])
		before[bins[k]+2]++
	}
	for at := 2; at < len(before); at++ {
		before[at] += before[at-1]
	}
	residuals := scratch.Resize(&c.residuals, count)
	for k, at := range bins {
		residuals[before[at+1]] = c.residual[k]
		before[at+1]++
	}

	for k, prediction := range c.predict(&c.fitted, c.gather(r, v.wanted), r.drawn) {
		at := bin(v.wanted[k], prediction)
		low, high := before[at-at%each], before[at-at%each+each]
		if high-low < pool/2 {
			low, high = 0, count
		}
		size := min(max(pool, before[at+1]-before[at]), high-low)
		first := min(max((before[at]+before[at+1]-size)/2, low), high-size)
		c.set(v, v.wanted[k], prediction+residuals[first+c.rng.IntN(size)])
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

// drawCategory decides for each category in turn whether a row is in it, given that it is in no earlier one.
func (c *chain) drawCategory(ctx context.Context, v *variable) error {
	target := scratch.Resize(&c.target, c.n)
	c.rows, c.open = append(c.rows[:0], v.seen...), append(c.open[:0], v.wanted...)
	for k := range v.equations {
		if k > 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		r, category := &v.equations[k], float64(k)
		for _, i := range c.rows {
			target[i] = max(1+category-v.values[i], 0)
		}
		c.describeCluster(v, target, c.rows)
		c.fitLogistic(r, target, c.rows)
		left := c.open[:0]
		for at, eta := range c.predict(&c.fitted, c.gather(r, c.open), r.drawn) {
			if i := c.open[at]; c.rng.Float64()*(1+fast.Exp(-eta)) < 1 {
				c.set(v, i, category)
			} else {
				left = append(left, i)
			}
		}
		c.open, c.rows = left, slices.DeleteFunc(c.rows, func(i int) bool { return target[i] == 1 })
	}
	for _, i := range c.open {
		c.set(v, i, float64(v.width))
	}
	return nil
}
