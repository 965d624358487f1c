package exhaustive

import (
	"cmp"
	"errors"
	"math"

	"gems/engine"
	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
)

// maxExhaustive is the most variables that the exhaustive search takes: 32,768 graphs.
const maxExhaustive = 6

// mostStalls ends the search on a nearly singular table, where fits stall and bound nothing.
const mostStalls = 200

// exhaustiveSearch is the original E-MS (Jiang, Nguyen and Rao, 2015): its MS-step minimises Q
// over all graphs. Q favours the current graph, so E-MS can stop short of the best one.
// When it stops, a last step therefore compares all graphs on the observed criterion.
type exhaustiveSearch struct {
	task     *task.Task
	fit      *gaussian.Fitter
	data     *gaussian.Sample
	compared bool
}

// New returns the search, or an error if the variables are too many.
func New(t *task.Task) (task.Search, error) {
	if t.Data.P > maxExhaustive {
		return nil, engine.Errorf(engine.CodeTooLarge, `Search "exhaustive" tries every graph and takes at most %d columns, not %d. Use search "refine".`,
			maxExhaustive, t.Data.P)
	}
	return (&exhaustiveSearch{task: t, fit: t.Fit, data: t.Data}).advance, nil
}

func (s *exhaustiveSearch) advance(current *gaussian.Estimate) (*gaussian.Estimate, bool, error) {
	if s.compared {
		return current, false, nil
	}
	s.fit.Covariance(current) // each graph then reads its entries from the dense matrix
	best, err := s.bestOfAll(current, s.task.Charged(s.fit.ExpectedDeviance(current, current.Expected.S), current)+1e-3, func(g *graph.Graph) (*gaussian.Estimate, float64, error) {
		e, q, err := s.task.LowestExpected(current, g, 1e-6)
		return e, q, cmp.Or(s.task.Tick(s.data.P*s.data.P*s.data.P), err)
	})
	if err != nil {
		return nil, false, err
	}
	if best != nil && !best.K.Equal(current.K.Graph) && s.fit.Expect(best) == nil && s.task.Value(best) < s.task.Value(current) {
		return best, true, nil
	}

	s.compared = true
	best, err = s.bestOfAll(current, s.task.Value(current), func(g *graph.Graph) (*gaussian.Estimate, float64, error) {
		e, err := s.fit.FitUnder(current, g, 1e-3)
		if err != nil {
			return nil, 0, err
		}
		return e, s.task.Value(e), nil
	})
	if err != nil {
		return nil, false, err
	}
	if s.fit.Stalls() > 0 {
		s.task.FallShort("The table is so nearly singular that the search gave up before it had compared every graph. " +
			"Leave out columns that others nearly determine.")
	}
	best = cmp.Or(best, current)
	return best, !best.K.Equal(current.K.Graph), nil
}

// bestOfAll finds the allowed graph with the lowest criterion, if that is below lowest, by branch and bound.
// It drops edges from the fullest graph, since no subgraph fits better. The
// largest branches drop the current graph's strongest edges, so they end soonest.
func (s *exhaustiveSearch) bestOfAll(current *gaussian.Estimate, lowest float64, judge func(*graph.Graph) (*gaussian.Estimate, float64, error)) (*gaussian.Estimate, error) {
	var drops []graph.Move
	for j := range s.data.P {
		for i := range j {
			if e := (graph.Pair{I: i, J: j}); s.task.Allowed(i, j) && !s.task.Keep.Has(e) {
				drops = append(drops, graph.Move{Edge: e})
				if a := current.K.Arc(i, j); a >= 0 {
					drops[len(drops)-1].Gain = math.Abs(current.K.PartialCorrelation(i, a))
				}
			}
		}
	}
	graph.SortMoves(drops)
	free := graph.FlipsOf(drops)
	var best *gaussian.Estimate
	var visit func(g *graph.Graph, next int) error
	visit = func(g *graph.Graph, next int) error {
		stalls := s.fit.Stalls()
		e, value, err := judge(g)
		switch {
		case errors.Is(err, gaussian.ErrNoEstimate) || err == nil && s.fit.Stalls() > stalls:
			value = math.Inf(-1)
		case err != nil:
			return err
		case value < lowest:
			best, lowest = e, value
		}
		for k := next; k < len(free) && s.fit.Stalls() < mostStalls && value-s.task.Price*float64(len(free)-k) < lowest; k++ {
			if err := visit(g.Flipped(free[k:k+1]), k+1); err != nil {
				return err
			}
		}
		return nil
	}
	err := visit(s.task.Keep.Flipped(free), 0)
	return best, err
}
