package ggm

import (
	"errors"
	"slices"
)

// refineSearch scores single edges on the observed likelihood. Each MS-step proposes a batch
// of moves and refits. It keeps the batch only if the observed criterion falls, and else halves it.
type refineSearch struct {
	*fitter
	screener screener
	scorer   scorer
	ledger   ledger
	// unscreened counts the flips since the dense S, which only the screener reads, was computed.
	unscreened int
	// The search passes from the joint model, if it applies, to local scores, then to exact refits.
	jointSpent, scoresSpent bool
}

func newRefineSearch(f *fitter) search {
	s := &refineSearch{fitter: f, screener: screener{fitter: f}, scorer: scorer{patch: patch{fitter: f}}, ledger: newLedger(f.p)}
	return s.advance
}

func (s *refineSearch) advance(current *estimate) (next *estimate, moved bool, err error) {
	if !s.scoresSpent {
		if current, moved, err = s.followScores(current); err != nil || moved {
			return current, moved, err
		}
		s.scoresSpent = true
	}
	if s.p <= maxVerified {
		return s.verify(current)
	}
	return current, false, nil
}

// followScores makes one batch of moves. Before it gives up, it fits more closely and looks at every node.
func (s *refineSearch) followScores(current *estimate) (next *estimate, moved bool, err error) {
	for thorough := !slices.Contains(s.ledger.stale, false); ; thorough = true {
		if current, err = s.synchronise(current); err != nil {
			return nil, false, err
		}
		if next, err = s.improve(current); err != nil || next != nil {
			return next, true, err
		}
		if thorough {
			return current, false, nil
		}
		if current, err = s.converge(current, candidateSlack(current.k.graph)); err != nil {
			return nil, false, err
		}
		s.unscreened *= 10
		s.ledger.disturbAll(s.price / 3)
	}
}

// synchronise makes W and the conditioner describe the estimate that it returns.
func (s *refineSearch) synchronise(current *estimate) (*estimate, error) {
	if g := current.k.graph; s.w.g != g {
		next, err := s.step(current, g, candidateSlack(g))
		if err != nil && !errors.Is(err, errNoEstimate) {
			return nil, err
		}
		if err == nil && s.value(next) <= s.value(current) {
			current = next
		}
	}
	s.refill(current)
	// The graph affects S only through the holes.
	if s.sOf == nil || s.missingShare()*float64(s.unscreened) > 0.02*float64(current.k.size()) {
		s.covariance(current)
		s.unscreened = 0
	}
	return current, nil
}

// negligible ends the search: a whole batch promises less than one edge's price per thousand edges.
const negligible = 0.001

// improve returns a better estimate with another graph, or nil.
func (s *refineSearch) improve(current *estimate) (*estimate, error) {
	s.scorer.begin(current)
	if !s.jointSpent && s.scorer.jointPays() {
		next, err := s.attempt(current, s.jointMoves())
		if err != nil || next != nil {
			return next, err
		}
		s.jointSpent = true
		if current, err = s.synchronise(current); err != nil {
			return nil, err
		}
		s.scorer.begin(current)
	}
	moves, err := s.localMoves(current.k)
	if err != nil {
		return nil, err
	}
	moves = s.compatible(current.k.graph, moves)
	if totalGain(moves) < s.price*float64(current.k.size())*negligible {
		return nil, nil
	}
	return s.attempt(current, moves)
}

// maxLoneFailures is how many marginal moves may fail alone in one step before the rest are given up.
const maxLoneFailures = 3

// attempt tries the moves together, then ever fewer of the first ones. It returns nil if none helps.
func (s *refineSearch) attempt(current *estimate, moves []move) (*estimate, error) {
	for count, failures := len(moves), 0; count > 0 && failures < maxLoneFailures; {
		if promised := totalGain(moves[:count]); promised > 0 {
			flips := flipsOf(moves[:count])
			next, err := s.refit(current, current.k.flipped(flips), promised)
			if err != nil && !errors.Is(err, errNoEstimate) {
				return nil, err
			}
			if next != nil {
				s.ledger.record(next.k.graph, moves[:count], s.price)
				s.unscreened += len(flips)
				return next, nil
			}
		}
		if count > 1 {
			count /= 2
			continue
		}
		// A move that promised much has failed for its own reasons, such as a graph with no estimate.
		s.ledger.freeze(moves[0].edge)
		if count = len(moves) - 1; moves[0].gain < s.price {
			count, failures = min(count, 1), failures+1
		}
		moves = moves[1:]
	}
	return nil, nil
}

// refit runs EM under g until it has beaten current and slowed down, or plainly cannot beat it.
func (s *refineSearch) refit(current *estimate, g *graph, promised float64) (*estimate, error) {
	const mostSteps = 40
	enough := max(0.5, promised/20)
	slack := max(promised/30, 0.03)
	e, err := s.step(current, g, slack)
	// The first step gains all but the square of the share of a pair's information that is missing.
	if share := s.missingShare(); err == nil && s.value(e) < s.value(current) && promised*share*share < enough {
		return e, nil
	}
	for steps := 1; err == nil && steps < mostSteps && s.holes > 0; steps++ {
		var next *estimate
		if next, err = s.step(e, g, slack); err != nil {
			break
		}
		fall, behind := s.value(e)-s.value(next), s.value(next)-s.value(current)
		if e = next; fall < enough && behind < 0 || behind > 5*fall {
			break
		}
	}
	if err != nil || s.value(e) >= s.value(current) {
		return nil, err
	}
	return e, nil
}
