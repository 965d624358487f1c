package dense

import (
	"gems/internal/graph"
)

// selector adds and drops edges, each at its price, with no penalty on their size.
type selector struct {
	*fitter
	// budget is the most moves that one change may make, and made lists those of the last.
	budget int
	made   []graph.Pair
	// refuted holds the moves that were tried alone on the true likelihood, and failed.
	refuted map[graph.Pair]bool
}

// unshrink keeps those edges of a shrunken network that pay their price, and frees them.
func (c *selector) unshrink(s *standIn, from *estimate) (*point, error) {
	var edges []graph.Pair
	for u, e := range c.evidence.pairs {
		if r := c.evidence.readings[u]; r.Present || from.k.Has(e) && r.Value*r.Value > c.price*r.Variance {
			edges = append(edges, e)
		}
	}
	clear(c.evidence.stiffness)
	at, err := s.regraph(from.point, graph.New(s.p, edges))
	if err != nil {
		return nil, err
	}
	return s.refit(at, c.roughly(), c.tick)
}

// change makes batches of moves that share no node, until none promises a gain.
func (c *selector) change(s *standIn, from *estimate) (at *point, err error) {
	// Moves are judged against the best fit of the graph that they start from.
	if at, err = s.refit(from.point, c.price/2, c.tick); err != nil {
		return nil, err
	}
	c.made = nil
	moved := map[graph.Pair]bool{}
	for {
		c.evidence.read(s, at, from.moments.Seen, 1)
		batch := c.bestBatch(at.k.Graph, moved)
		if len(batch) == 0 {
			break
		}
		if at, err = c.try(s, at, batch); err != nil {
			return nil, err
		}
	}
	return s.refit(at, c.Tolerance, c.tick)
}

// leeway is the share of a price by which a move may fall short on the stand-in, and still go to the true likelihood.
const leeway = 0.25

// try halves a batch until the stand-in bears it out. The readings overstate
// the gains where answers nearly determine each other, and would fill the graph.
func (c *selector) try(s *standIn, at *point, batch []graph.Pair) (*point, error) {
	criterion := func(of *point) float64 { return s.deviance + of.charge(s.barrier) + c.price*float64(of.k.Size()) }
	before := criterion(at)
	for ; len(batch) > 0; batch = batch[:len(batch)/2] {
		next, err := s.regraph(at, at.k.Flipped(batch))
		if err == nil {
			next, err = s.refit(next, c.price/2, c.tick)
		}
		if err != nil {
			return nil, err
		}
		if criterion(next) < before+leeway*c.price*float64(len(batch)) {
			c.made = append(c.made, batch...)
			return next, nil
		}
	}
	s.evaluate(at)
	s.differentiate(at)
	return at, nil
}

// bestBatch adds its pairs to moved, so that no change undoes its own moves.
func (c *selector) bestBatch(g *graph.Graph, moved map[graph.Pair]bool) (batch []graph.Pair) {
	var moves []graph.Move
	for u, e := range c.evidence.pairs {
		r := c.evidence.readings[u]
		gain := r.Value*r.Value/r.Variance - c.price
		if g.Has(e) {
			gain = -gain
		}
		if gain > 0 && !r.Present && !moved[e] && !c.refuted[e] {
			moves = append(moves, graph.Move{Edge: e, Gain: gain})
		}
	}
	graph.SortMoves(moves)
	busy := make([]bool, g.Order())
	for _, m := range moves {
		if e := m.Edge; !busy[e.I] && !busy[e.J] && len(c.made)+len(batch) < c.budget {
			busy[e.I], busy[e.J], moved[e], batch = true, true, true, append(batch, e)
		}
	}
	return batch
}

// step returns an estimate with a lower criterion if it finds one. Moves that the true likelihood refutes are halved.
func (c *selector) step(current *estimate) (next *estimate, moved bool, err error) {
	for {
		if next, err = c.round(current, c.change); err != nil {
			return nil, false, err
		}
		if len(c.made) == 0 {
			if c.stumbled(current, next) {
				return c.polish(current)
			}
			return next, false, nil
		}
		if c.criterion(next) < c.criterion(current) {
			c.budget = max(c.budget, 2*len(c.made))
			return next, true, nil
		}
		if c.budget = max(len(c.made)/2, 1); len(c.made) == 1 {
			c.refuted[c.made[0]] = true
		}
	}
}
