package likelihood

import (
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// This file keeps a few far values of a number from hiding what its ordinary ones say.

// findWild sets Tamed and spreads. A Gaussian likelihood is quadratic, so far values mislead none of its approximations.
func (p *Problem) findWild() {
	n, count := p.Data.Rows, len(p.Data.Levels)
	p.Tamed, p.spreads = make([][]float64, count), slices.Repeat([]float64{1}, count)
	values := make([]float64, n)
	for v, levels := range p.Data.Levels {
		if levels > 0 || p.Family.Dispersed() || len(p.holes[v]) == n {
			continue
		}
		copy(values, p.design[p.Start[v]*n:])
		for _, i := range p.holes[v] {
			values[i] = math.NaN()
		}
		if bulk := design.BulkOf(values); design.Wild(values, bulk) {
			p.Tamed[v], p.spreads[v] = make([]float64, n), bulk.Spread
			for i, value := range values {
				if p.Tamed[v][i] = bulk.Median; !math.IsNaN(value) {
					p.Tamed[v][i] = bulk.Tamed(value)
				}
			}
		}
	}
}

// creeping reports whether a step moves a far row too much for its predicted gain to be trusted. Such a row
// has an exponential tail, along which each step adds 1 to its η and hides what the other rows have to gain.
func (p *Problem) creeping(fit *Fit, step []float64) bool {
	const far = 0.5
	if !slices.ContainsFunc(fit.Set, func(v int) bool { return p.Tamed[v] != nil }) {
		return false
	}
	n := len(p.Y)
	shift := scratch.Zeroed(&p.known, n)
	for j := range fit.Beta {
		linalg.Axpy(step[j], p.x[j*n:][:n], shift)
	}
	return max(slices.Max(shift), -slices.Min(shift)) > far
}
