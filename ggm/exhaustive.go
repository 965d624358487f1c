package ggm

import (
	"cmp"
	"errors"
	"math"

	"gems/engine"
)

// maxExhaustive is the most variables that the exhaustive search takes: 32,768 graphs.
const maxExhaustive = 6

// sweepBudget ends the search on a nearly singular table, where fits are slow and bound nothing.
const sweepBudget = 500_000

// exhaustiveSearch is the original E-MS (Jiang, Nguyen and Rao, 2015): its MS-step minimises Q
// over all graphs. Q favours the current graph, so E-MS can stop short of the best one.
// When it stops, a last step therefore compares all graphs on the observed criterion.
type exhaustiveSearch struct {
	*fitter
	compared bool
}

func newExhaustiveSearch(f *fitter) (search, error) {
	if f.p > maxExhaustive {
		return nil, engine.Errorf(engine.CodeTooLarge, `Search "exhaustive" tries every graph and takes at most %d columns, not %d. Use search "refine".`,
			maxExhaustive, f.p)
	}
	return (&exhaustiveSearch{fitter: f}).advance, nil
}

func (s *exhaustiveSearch) advance(current *estimate) (*estimate, bool, error) {
	if s.compared {
		return current, false, nil
	}
	s.covariance(current) // each graph then reads its entries from the dense matrix
	best, err := s.bestOfAll(current, s.expectedCriterion(current, current.expected.s)+1e-3, func(g *graph) (*estimate, float64, error) {
		e, q, err := s.lowestExpected(current, g, 1e-6)
		return e, q, cmp.Or(s.poll(), err)
	})
	if err != nil {
		return nil, false, err
	}
	if best != nil && !best.k.equal(current.k.graph) && s.expect(best) == nil && s.value(best) < s.value(current) {
		return best, true, nil
	}

	s.compared = true
	best, err = s.bestOfAll(current, s.value(current), func(g *graph) (*estimate, float64, error) {
		e, err := s.fitUnder(current, g, 1e-3)
		if err != nil {
			return nil, 0, err
		}
		return e, s.value(e), nil
	})
	if err != nil {
		return nil, false, err
	}
	if s.w.sweeps >= sweepBudget {
		s.fallShort("The table is so nearly singular that the search gave up before it had compared every graph. " +
			"Leave out columns that others nearly determine.")
	}
	best = cmp.Or(best, current)
	return best, !best.k.equal(current.k.graph), nil
}

// bestOfAll finds the allowed graph with the lowest criterion, if that is below lowest, by branch and bound.
// It drops edges from the fullest graph, since no subgraph fits better. The
// largest branches drop the current graph's strongest edges, so they end soonest.
func (s *exhaustiveSearch) bestOfAll(current *estimate, lowest float64, judge func(*graph) (*estimate, float64, error)) (*estimate, error) {
	var drops []move
	for j := range s.p {
		for i := range j {
			if e := (pair{i, j}); s.allowed(i, j) && !s.keep.has(e) {
				drops = append(drops, move{edge: e})
				if a := current.k.arc(i, j); a >= 0 {
					drops[len(drops)-1].gain = math.Abs(current.k.partialCorrelation(i, a))
				}
			}
		}
	}
	sortMoves(drops)
	free := flipsOf(drops)
	var best *estimate
	var visit func(g *graph, next int) error
	visit = func(g *graph, next int) error {
		e, value, err := judge(g)
		switch {
		case errors.Is(err, errNoEstimate):
			value = math.Inf(-1)
		case err != nil:
			return err
		case value < lowest:
			best, lowest = e, value
		}
		for k := next; k < len(free) && s.w.sweeps < sweepBudget && value-s.price*float64(len(free)-k) < lowest; k++ {
			if err := visit(g.flipped(free[k:k+1]), k+1); err != nil {
				return err
			}
		}
		return nil
	}
	err := visit(s.keep.flipped(free), 0)
	return best, err
}
