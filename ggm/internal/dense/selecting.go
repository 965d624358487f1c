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
	at, c.made = from.point, nil
	s.differentiate(at)
	moved := map[graph.Pair]bool{}
	for {
		c.evidence.read(s, at, from.moments.Seen, 1)
		batch := c.bestBatch(at.k.Graph, moved)
		if len(batch) == 0 {
			break
		}
		c.made = append(c.made, batch...)
		if at, err = s.regraph(at, at.k.Flipped(batch)); err != nil {
			return nil, err
		}
		if at, err = s.refit(at, c.roughly(), c.tick); err != nil {
			return nil, err
		}
	}
	return s.refit(at, c.Tolerance, c.tick)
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
		if next, err = c.round(current, c.change); err != nil || len(c.made) == 0 {
			return next, false, err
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
