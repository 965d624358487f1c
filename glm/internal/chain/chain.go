package chain

import (
	"context"
	"math/rand/v2"

	"gems/glm/internal/design"
)

// Known is what every row has, and every equation uses.
type Known struct {
	// Responses are one or more columns that describe the response and are roughly linear in the predictors.
	Responses [][]float64
	// Linear says that the response is Gaussian. Far values then count in full, as they do in its regression.
	// Otherwise they are drawn in, lest they decide every equation.
	Linear bool
	// Counts is the response itself if it is a count, and otherwise nil. Offset may be nil too.
	Counts, Offset []float64
	// Classes is nil, or each row's class of response. A row takes residuals only from its own class.
	Classes []int
	// Clusters is nil, or each row's cluster, numbered from 0.
	Clusters []int
}

// warmUp is the number of tables that are drawn before the first is kept.
const warmUp = 8

type chain struct {
	*frame
	rng *rand.Rand
	// guides[r] regresses response r on the predictors. Its prediction, less a predictor's own share, is one
	// column of that predictor's equations. It stands for all that the response ties the predictor to.
	guides []regression
	// counts is nil unless the response is a count.
	counts *counts
	workspace
	donors
}

// Complete draws d.Tables completions of the holes. It tells onSweep of each pass over the predictors.
func Complete(ctx context.Context, d *design.Design, known Known, seed uint64, onSweep func(done int)) error {
	c := &chain{frame: newFrame(d, known), rng: rand.New(rand.NewPCG(seed, 3))}
	if err := c.chooseColumns(ctx); err != nil {
		return err
	}
	stride := 1
	if known.Counts != nil {
		// Equations that learn from their own draws forget them more slowly.
		c.counts, stride = c.newCounts(known, d.Order), 2
	}
	for sweep := range stride * (warmUp + d.Tables) {
		c.guide()
		for k := range c.variables {
			v := &c.variables[k]
			if len(v.Holes) == 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			c.addShare(v, -1)
			c.expectEffect(v)
			if err := c.draw(ctx, v, sweep); err != nil {
				return err
			}
			c.spread(v)
			c.addShare(v, 1)
			if m := sweep/stride - warmUp; m >= 0 && sweep%stride == stride-1 {
				c.keep(v, m, d.Tables)
			}
		}
		onSweep(sweep + 1)
	}
	return nil
}

func (c *chain) draw(ctx context.Context, v *variable, sweep int) error {
	switch {
	// The rows that share a value are not independent, so their likelihoods cannot weigh it.
	case c.counts != nil && sweep >= linearSweeps && !v.shared:
		return c.weigh(ctx, v)
	case v.categories != nil:
		return c.drawCategory(ctx, v)
	}
	c.drawNumber(v)
	return nil
}

// keep stores v's present draws as table m.
func (c *chain) keep(v *variable, m, tables int) {
	if m == 0 {
		v.Drawn = make([]float32, tables*len(v.Holes))
	}
	drawn := v.Drawn[m*len(v.Holes):]
	for k, i := range v.Holes {
		drawn[k] = float32(v.decoded(v.values[c.place[i]]))
	}
}
