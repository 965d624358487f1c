package chain

import "gems/internal/linalg"

// guide refits the guides and their predictions.
func (c *chain) guide() {
	for r := range c.guides {
		g, prediction := &c.guides[r], c.column(c.firstGuide+r)
		c.fitLinear(g, c.column(1+r), c.everyRow)
		clear(prediction)
		for k, j := range g.columns {
			linalg.Axpy(g.drawn[k], c.column(j), prediction)
		}
	}
	if c.counts != nil {
		c.fitCounts()
	}
}

// addShare adds v's share to the guides' predictions, and to the counts' log means, with that sign.
func (c *chain) addShare(v *variable, sign float64) {
	add := func(g *regression, prediction []float64) {
		for k, j := range g.columns {
			if v.owns(j) {
				linalg.Axpy(sign*g.drawn[k], c.column(j), prediction)
			}
		}
	}
	for r := range c.guides {
		add(&c.guides[r], c.column(c.firstGuide+r))
	}
	if c.counts != nil {
		add(&c.counts.regression, c.counts.eta)
	}
}

// expectEffect gives v's equations a prior on the response and the guides, from the size of effect that the guides expect of v.
//
// If v has slope β in a guide whose residual variance is σ², the response has slope β τ²/σ² in v's equation, whose
// residual variance is τ². That is tiny for a predictor which the others nearly determine, and
// a free slope would turn its sampling error into a large effect.
func (c *chain) expectEffect(v *variable) {
	// Twice the standard deviation that the guides suggest leaves a clear effect all but unshrunk.
	const caution = 4
	variance := 0.0
	for _, g := range c.guides {
		square := g.typical
		for k, j := range g.columns {
			if v.owns(j) {
				square += g.square[k]
			}
		}
		variance += caution * square / (g.noise * g.noise)
	}
	if v.categories != nil {
		variance *= categoryStep * categoryStep
	}
	for _, e := range v.equations {
		prior := min(max(variance*e.noise*e.noise, leastVariance), wideVariance)
		for r := range c.guides {
			e.prior[1+r], e.prior[c.firstGuide+r] = prior, prior
		}
	}
}
