package forest

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/scratch"
)

// Evidence is what a row's response says about its missing predictors. The response sees them only
// through a linear predictor η, so it reweights the components of their mixture and, within each,
// tilts the numbers along their covariance with η.
type Evidence struct {
	// Mixture covers the predictors in η that the row lacks. It has no slots when the response says nothing.
	Mixture *Mixture
	// Slopes holds the coefficient in η of each slot: 0 for a factor.
	Slopes []float64
	// Components describes each component given the response.
	Components []Component
	// Variance is that of η within a component, before the response is seen.
	Variance float64
}

// Component is one component of a mixture, given the response.
type Component struct {
	Weight float64
	// Mean is that of η before the response is seen.
	Mean float64
	// Shift and Spread are the first two derivatives, in Mean, of the log-likelihood of the response.
	// Numbers whose covariance with η is s gain s Shift in mean and s sᵀ Spread in covariance.
	Shift, Spread float64
}

// Updater conditions rows on their responses. It is not safe for concurrent use.
type Updater struct {
	*propagator
	evidence *Evidence
	row      *Posterior

	values  []float64 // the row, with the anchors set to a component's levels
	touched []bool    // by cell of the row: whether its hole holds a slot
	free    []int32   // the touched nodes other than the anchors
	clamped Posterior // of the free nodes
	pull    []float64 // by cell of clamped: the covariance with η

	wanted        []bool // by node, or nil for all
	skip          []bool // by cell of the row: whether drawing leaves it out or to the clamped posterior
	draw, weights []float64
	picks         []int
}

// NewUpdater returns an updater for posteriors under f.
func NewUpdater(f *Forest) *Updater {
	return &Updater{propagator: newPropagator(f), values: make([]float64, len(f.Nodes)), draw: make([]float64, len(f.Nodes))}
}

// Want lets later draws leave out all but these nodes, their parents and the slots.
func (u *Updater) Want(nodes []int) {
	u.wanted = make([]bool, len(u.f.Nodes))
	for _, v := range nodes {
		if u.wanted[v] = true; u.f.Nodes[v].Parent != None {
			u.wanted[u.f.Nodes[v].Parent] = true
		}
	}
}

// load finds the holes that the evidence touches.
func (u *Updater) load(p *Posterior, e *Evidence) {
	u.row, u.evidence, u.free = p, e, u.free[:0]
	touched := scratch.Zeroed(&u.touched, len(p.cells))
	if len(e.Mixture.Slots) == 0 {
		return
	}
	copy(u.values, p.Values)
	for _, slot := range e.Mixture.Slots {
		touched[p.cells[p.cellOf[slot.Node]].hole] = true
		if slot.anchor != None {
			u.values[slot.anchor] = 0
		}
	}
	for k := range p.cells {
		c := &p.cells[k]
		if touched[k] = touched[c.hole]; touched[k] && math.IsNaN(u.values[c.node]) {
			u.free = append(u.free, c.node)
		}
	}
}

// clamp conditions the touched holes on the levels of component k.
func (u *Updater) clamp(k int) {
	mixture := u.evidence.Mixture
	for s, slot := range mixture.Slots {
		if slot.anchor != None {
			u.values[slot.anchor] = float64(mixture.Levels[k*len(mixture.Slots)+s])
		}
	}
	u.propagate(u.values, u.free, &u.clamped)
	// Write η as a sum over the cells' independent noises, then pass their covariances down.
	cells, pull := u.clamped.cells, scratch.Zeroed(&u.pull, len(u.free))
	for s, slot := range mixture.Slots {
		if slot.Means != nil {
			pull[u.cellOf[slot.Node]] = u.evidence.Slopes[s]
		}
	}
	for k := len(cells) - 1; k >= 0; k-- {
		if cells[k].up != None {
			pull[cells[k].up] += cells[k].gain * pull[k]
		}
	}
	for k := range cells {
		if pull[k] *= cells[k].noise; cells[k].up != None {
			pull[k] += cells[k].gain * pull[cells[k].up]
		}
	}
}

// Draw makes count independent draws of a row's missing values given the evidence, and passes each
// completed row to use with its index, in no fixed order. Linear draws η given the response, from
// a component with that mean. Nothing is rejected here, so a surprising response costs no more.
func (u *Updater) Draw(p *Posterior, e *Evidence, count int, rng *rand.Rand, linear func(mean float64) float64, use func(index int, values []float64)) {
	u.load(p, e)
	u.markSkipped()
	copy(u.draw, p.Values)
	if len(e.Mixture.Slots) == 0 {
		for index := range count {
			u.drawCells(p, u.skip, rng)
			use(index, u.draw)
		}
		return
	}
	weights, picks := scratch.Zeroed(&u.weights, len(e.Components)), scratch.Zeroed(&u.picks, count)
	for k, component := range e.Components {
		weights[k] = component.Weight
	}
	for index := range picks {
		picks[index] = pick(weights, rng.Float64())
	}
	for first, k := range picks {
		if k == None {
			continue
		}
		u.clamp(k)
		copy(u.draw, u.values)
		for index := first; index < count; index++ {
			if picks[index] == k {
				picks[index] = None
				u.drawCells(p, u.skip, rng)
				u.drawCells(&u.clamped, nil, rng)
				if e.Variance > 0 {
					u.moveTo(linear(e.Components[k].Mean) - e.Components[k].Mean)
				}
				use(index, u.draw)
			}
		}
	}
}

// markSkipped keeps, of the cells that the evidence does not touch, the wanted ones and those above them.
func (u *Updater) markSkipped() {
	cells, skip := u.row.cells, scratch.Resize(&u.skip, len(u.row.cells))
	for k := range cells {
		skip[k] = u.touched[k] || u.wanted != nil && !u.wanted[cells[k].node]
	}
	for k := len(cells) - 1; k >= 0; k-- {
		if up := cells[k].up; !skip[k] && up != None {
			skip[up] = false
		}
	}
}

// drawCells draws the cells of p, other than those to skip, from the top down.
func (u *Updater) drawCells(p *Posterior, skip []bool, rng *rand.Rand) {
	for k := range p.cells {
		if skip != nil && skip[k] {
			continue
		}
		c := &p.cells[k]
		if c.anchor == int32(k) {
			above := 0
			if c.up != None {
				above = int(u.draw[p.cells[c.up].node])
			}
			u.draw[c.node] = float64(p.drawLevel(u.f, c, above, rng.Float64()))
			continue
		}
		level := 0
		if c.anchor != None {
			level = int(u.draw[p.cells[c.anchor].node])
		}
		value := p.own(c)[level] + math.Sqrt(c.noise)*rng.NormFloat64()
		if c.gain != 0 {
			parent := &p.cells[c.up]
			value += c.gain * (u.draw[parent.node] - p.own(parent)[level])
		}
		u.draw[c.node] = value
	}
}

// moveTo turns the draw into one given that η departs from its mean by target. For Gaussians,
// adding the regression on η of the shortfall does this exactly.
func (u *Updater) moveTo(target float64) {
	for s, slot := range u.evidence.Mixture.Slots {
		if slot.Means != nil {
			target -= u.evidence.Slopes[s] * (u.draw[slot.Node] - u.clamped.own(&u.clamped.cells[u.cellOf[slot.Node]])[0])
		}
	}
	for k, pull := range u.pull {
		u.draw[u.free[k]] += pull * target / u.evidence.Variance
	}
}
