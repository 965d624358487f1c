package refine

import (
	"errors"
	"slices"

	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
)

// search scores single edges on the observed likelihood. Each MS-step proposes a batch
// of moves and refits. It keeps the batch only if the observed criterion falls, and else halves it.
type search struct {
	task     *task.Task
	fit      *gaussian.Fitter
	data     *gaussian.Sample
	screener screener
	scorer   scorer
	ledger   ledger
	// covariance is the dense S, which only the screener reads, and unscreened counts the flips since it was computed.
	covariance []float64
	unscreened int
	// The search passes from the joint model, if it applies, to local scores, then to exact refits.
	stallsBefore                   int
	leapt, jointSpent, scoresSpent bool
}

func newSearch(t *task.Task) *search {
	return &search{task: t, fit: t.Fit, data: t.Data, screener: screener{task: t, data: t.Data}, scorer: scorer{patch: patch{task: t, fit: t.Fit, data: t.Data}}, ledger: newLedger(t.Data.P), stallsBefore: t.Fit.Stalls()}
}

// mostStalls is how many fits may stall before a search gives up.
const mostStalls = 8

func (s *search) stalled() bool { return s.fit.Stalls() >= s.stallsBefore+mostStalls }

func (s *search) advance(current *gaussian.Estimate) (next *gaussian.Estimate, moved bool, err error) {
	if !s.scoresSpent {
		if current, moved, err = s.followScores(current); err != nil || moved {
			return current, moved, err
		}
		s.scoresSpent = true
	}
	if s.data.P <= maxVerified && !s.stalled() {
		return s.verify(current)
	}
	return current, false, nil
}

// followScores makes one batch of moves. Before it gives up, it fits more closely and looks at every node.
func (s *search) followScores(current *gaussian.Estimate) (next *gaussian.Estimate, moved bool, err error) {
	for thorough := !slices.Contains(s.ledger.stale, false); ; thorough = true {
		if current, err = s.synchronise(current); err != nil {
			return nil, false, err
		}
		if next, err = s.improve(current); err != nil || next != nil {
			return next, true, err
		}
		if thorough || s.scoresSpent || s.stalled() {
			return current, false, nil
		}
		if current, _, err = s.fit.Converge(current, gaussian.CandidateSlack(current.K.Graph)); err != nil {
			return nil, false, err
		}
		s.unscreened *= 10
		s.ledger.disturbAll(s.task.Price / 3)
	}
}

// synchronise makes W and the conditioner describe the estimate that it returns.
func (s *search) synchronise(current *gaussian.Estimate) (*gaussian.Estimate, error) {
	g := current.K.Graph
	if _, fitted := s.fit.Fitted(); fitted != g {
		next, err := s.fit.Step(current, g, gaussian.CandidateSlack(g))
		if err != nil && !errors.Is(err, gaussian.ErrNoEstimate) {
			return nil, err
		}
		if err == nil && s.task.Value(next) <= s.task.Value(current) {
			current = next
		}
	}
	s.fit.Hold(current)
	// The graph affects S only through the holes.
	if s.covariance == nil || s.data.MissingShare()*float64(s.unscreened) > 0.02*float64(current.K.Size()) {
		s.covariance, s.unscreened = s.fit.Covariance(current), 0
	}
	return current, nil
}

// negligible ends the search: a whole batch promises less than one edge's price per thousand edges.
const negligible = 0.001

// nearlyDone is the gain, in prices of an edge, below which a batch of the joint model is its last.
const nearlyDone = 4

// improve returns a better estimate with another graph, or nil.
func (s *search) improve(current *gaussian.Estimate) (*gaussian.Estimate, error) {
	s.scorer.begin(current)
	if !s.jointSpent && s.scorer.jointPays() {
		if !s.leapt {
			s.leapt = true
			if next, err := s.fromSaturated(current); err != nil || next != nil {
				return next, err
			}
			return s.resume(current)
		}
		moves, ok := s.jointMoves()
		next, err := s.attempt(current, moves)
		// The model is exact enough for changes this small, so a new one would find no more.
		s.scoresSpent = ok && (next != nil || len(moves) == 0) && graph.TotalGain(moves) < nearlyDone*s.task.Price
		if err != nil || next != nil || ok && len(moves) == 0 {
			return next, err
		}
		s.jointSpent = true
		return s.resume(current)
	}
	moves, err := s.localMoves(current.K)
	if err != nil {
		return nil, err
	}
	moves = s.compatible(current.K.Graph, moves)
	if graph.TotalGain(moves) < s.task.Price*float64(current.K.Size())*negligible {
		return nil, nil
	}
	return s.attempt(current, moves)
}

// resume improves after a failed refit has left the fitter at another graph.
func (s *search) resume(current *gaussian.Estimate) (*gaussian.Estimate, error) {
	current, err := s.synchronise(current)
	if err != nil {
		return nil, err
	}
	return s.improve(current)
}

// maxLoneFailures is how many marginal moves may fail alone in one step before the rest are given up.
const maxLoneFailures = 3

// attempt tries the moves together, then ever fewer of the first ones. It returns nil if none helps.
func (s *search) attempt(current *gaussian.Estimate, moves []graph.Move) (*gaussian.Estimate, error) {
	for count, failures := len(moves), 0; count > 0 && failures < maxLoneFailures && !s.stalled(); {
		if promised := graph.TotalGain(moves[:count]); promised > 0 {
			flips := graph.FlipsOf(moves[:count])
			next, err := s.refit(current, current.K.Flipped(flips), promised)
			if err != nil && !errors.Is(err, gaussian.ErrNoEstimate) {
				return nil, err
			}
			if next != nil {
				s.note(next, moves[:count])
				return next, nil
			}
		}
		if count > 1 {
			count /= 2
			continue
		}
		// A move that promised much has failed for its own reasons, such as a graph with no estimate.
		s.ledger.freeze(moves[0].Edge)
		if count = len(moves) - 1; moves[0].Gain < s.task.Price {
			count, failures = min(count, 1), failures+1
		}
		moves = moves[1:]
	}
	return nil, nil
}

func (s *search) movable(e graph.Pair) bool {
	return s.task.Allowed(e.I, e.J) && !s.task.Keep.Has(e) && !s.ledger.frozen(e)
}

// note records the moves that led to an estimate.
func (s *search) note(next *gaussian.Estimate, moves []graph.Move) {
	s.ledger.record(next.K.Graph, moves, s.task.Price)
	s.unscreened += len(graph.FlipsOf(moves))
}

// refit runs EM under g until it has beaten current and slowed down, or plainly cannot beat it. A graph whose fit stalls has no estimate.
func (s *search) refit(current *gaussian.Estimate, g *graph.Graph, promised float64) (*gaussian.Estimate, error) {
	const mostSteps = 40
	enough := max(0.5, promised/20)
	slack := max(promised/30, 0.03)
	step := func(from *gaussian.Estimate) (*gaussian.Estimate, error) {
		stalls := s.fit.Stalls()
		e, err := s.fit.Step(from, g, slack)
		if err == nil && s.fit.Stalls() > stalls {
			err = gaussian.ErrNoEstimate
		}
		return e, err
	}
	e, err := step(current)
	// The first step gains all but the square of the share of a pair's information that is missing.
	if share := s.data.MissingShare(); err == nil && s.task.Value(e) < s.task.Value(current) && promised*share*share < enough {
		return e, nil
	}
	for steps := 1; err == nil && steps < mostSteps && s.data.Holes > 0; steps++ {
		var next *gaussian.Estimate
		if next, err = step(e); err != nil {
			break
		}
		fall, behind := s.task.Value(e)-s.task.Value(next), s.task.Value(next)-s.task.Value(current)
		if e = next; fall < enough && behind < 0 || behind > 5*fall {
			break
		}
	}
	if err != nil || s.task.Value(e) >= s.task.Value(current) {
		return nil, err
	}
	return e, nil
}
