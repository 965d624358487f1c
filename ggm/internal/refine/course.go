package refine

import (
	"errors"

	"gems/engine"
	"gems/ggm/internal/task"
	"gems/internal/gaussian"
)

// course leads the search. It spares a tall table most of its E-steps by rounds: each runs the whole search on a
// stand-in for the likelihood, and then checks the result on the table. After a round that fails, the exact search
// takes over. When fits stall, it tries the chordal graphs.
type course struct {
	task  *task.Task
	exact *search
	// misled is set once a round has failed, and settled once one has gained next to nothing.
	misled, settled bool
	// chordalWon says that the best chordal graph, once tried, was better than the search's.
	chordalTried, chordalWon bool
}

// mostOverpromise is how many times its true gain a round may promise.
const mostOverpromise = 4

// New returns the search.
func New(t *task.Task) task.Search {
	return (&course{task: t, exact: newSearch(t)}).advance
}

func (c *course) advance(current *gaussian.Estimate) (next *gaussian.Estimate, moved bool, err error) {
	t := c.task
	if !c.misled && t.Fit.StandInPays(current) {
		if next, moved, err = c.tryRound(current); err != nil || !c.misled {
			return next, moved, err
		}
	}
	if t.Fit.Stalls() == 0 || c.chordalTried {
		if current, moved, err = c.exact.advance(current); err != nil || moved {
			return current, moved, err
		}
	}
	if t.Fit.Stalls() > 0 && !c.chordalTried {
		return c.tryChordal(current)
	}
	if c.exact.stalled() {
		c.explainStall()
	}
	return current, false, nil
}

func (c *course) tryRound(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) {
	t := c.task
	if c.settled {
		return current, false, nil
	}
	next, promised, err := c.round(current)
	if errors.Is(err, gaussian.ErrNoEstimate) {
		c.misled = true
		return current, false, nil
	} else if err != nil {
		return nil, false, err
	}
	gained, little := t.Value(current)-t.Value(next), t.Price*(1+negligible*float64(current.K.Size()))
	c.settled = max(promised/mostOverpromise, gained, -gained) < little
	c.misled = t.Fit.Stalls() > 0 || !c.settled && gained < promised/mostOverpromise
	if gained > 0 && !c.misled {
		return next, true, nil
	}
	return current, false, nil
}

func (c *course) tryChordal(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) {
	best, err := bestChordal(c.task, current)
	if err != nil && !errors.Is(err, gaussian.ErrNoEstimate) {
		return nil, false, err
	}
	c.chordalTried, c.exact = true, newSearch(c.task)
	if c.chordalWon = c.task.Value(best) < c.task.Value(current); c.chordalWon {
		return best, true, nil
	}
	return c.advance(current)
}

func (c *course) explainStall() {
	const remedy = "Leave out columns that others nearly determine, or fit differences between neighbouring columns."
	if !c.chordalWon {
		c.task.FallShort("The table is so nearly singular that the search gave up. " + remedy)
		return
	}
	c.task.Warnings = append(c.task.Warnings, engine.Warningf("near_singular", nil,
		"The table is so nearly singular that few graphs with an unbridged cycle could be fitted, so some edges may be there only to bridge one. "+remedy))
}

// round returns where the search ends on a stand-in at current, and the fall of the criterion that this promised.
func (c *course) round(current *gaussian.Estimate) (_ *gaussian.Estimate, promised float64, err error) {
	cheap := *c.task
	var start *gaussian.Estimate
	if cheap.Fit, start, err = c.task.Fit.StandIn(current); err != nil {
		return nil, 0, err
	}
	s, e := newSearch(&cheap), start
	for moved := true; moved; {
		if e, moved, err = s.advance(e); err != nil {
			return nil, 0, err
		}
	}
	promised = cheap.Value(start) - cheap.Value(e)
	if e, _, err = cheap.Fit.Converge(e, (promised+1)/100); err != nil {
		return nil, 0, err
	}
	promised = cheap.Value(start) - cheap.Value(e)
	e, err = c.task.Fit.Adopt(e)
	return e, promised, err
}
