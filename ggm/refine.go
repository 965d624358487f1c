package ggm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// refineSearch scores single edges on the observed likelihood. Each MS-step proposes a batch
// of moves and refits. It keeps the batch only if the observed criterion falls, and else halves it.
type refineSearch struct {
	*fitter
	screener screener
	scorer   scorer
	// stale marks the nodes near which the graph has changed since they were scored.
	stale []bool
	// flips counts the changes of each pair. One that keeps changing, or has failed alone, is left as it is.
	flips   map[pair]int
	settled bool
	// jointFailed records that the joint quadratic model misled, so that it is not asked again.
	jointFailed bool
}

const maxFlips = 4

// move adds or drops an edge, or swaps one for another.
type move struct {
	edge, rival pair
	swap        bool
	// gain is the fall of the criterion that it promises.
	gain float64
}

func newRefineSearch(f *fitter) *refineSearch {
	return &refineSearch{
		fitter: f, screener: screener{fitter: f}, scorer: scorer{fitter: f},
		stale: slices.Repeat([]bool{true}, f.p), flips: map[pair]int{},
	}
}

// Select is the MS-step. When no move is left it is EM to convergence.
func (s *refineSearch) Select(_ context.Context, current *estimate, _ *moments) (*estimate, bool, error) {
	if s.settled {
		return current, false, nil
	}
	var err error
	for thorough := !slices.Contains(s.stale, false); ; thorough = true {
		if current, err = s.synchronise(current); err != nil {
			return nil, false, err
		}
		next, err := s.improve(current)
		if err != nil || next != nil {
			return next, true, err
		}
		if thorough {
			break
		}
		if current, err = s.converge(current, s.candidateSlack(current.k.graph)); err != nil {
			return nil, false, err
		}
		for i := range s.stale {
			s.stale[i] = true
		}
	}
	s.settled, s.stalled = true, false
	current, err = s.converge(current, s.options.Tolerance)
	return current, false, err
}

// synchronise makes the dense W, S and C describe the estimate that it returns.
func (s *refineSearch) synchronise(current *estimate) (*estimate, error) {
	if g := current.k.graph; s.w.g != g {
		next, err := s.step(current, g, s.candidateSlack(g))
		if err != nil && !errors.Is(err, errNoEstimate) {
			return nil, err
		}
		if err == nil && s.value(next) <= s.value(current) {
			current = next
		}
	}
	s.refill(current)
	s.covariance(current)
	return current, nil
}

// improve returns a better estimate with another graph, or nil.
func (s *refineSearch) improve(current *estimate) (*estimate, error) {
	s.scorer.begin(current.k)
	if !s.jointFailed && s.scorer.jointIsCheaper() {
		next, err := s.attempt(current, s.jointMoves())
		if err != nil || next != nil {
			return next, err
		}
		s.jointFailed = true
		if current, err = s.synchronise(current); err != nil {
			return nil, err
		}
		s.scorer.begin(current.k)
	}
	moves, err := s.localMoves(current.k)
	if err != nil {
		return nil, err
	}
	return s.attempt(current, s.compatible(current.k.graph, moves))
}

// entryPrice is the deviance that an absent edge must save. Under the extended BIC it exceeds the
// criterion's price while edges are so few that the best of the absent pairs would pass by chance.
func (s *refineSearch) entryPrice(edges int) float64 {
	pairs := float64(s.p) * float64(s.p-1) / 2
	chance := 2*math.Log(pairs/float64(edges+1)) + knob("GUARD", -2)
	return max(s.price, min(chance, s.price+knob("GCAP", 100)*4**s.options.Gamma))
}

// localMoves scores the edges and the shortlisted pairs at stale nodes, and returns the moves that gain.
func (s *refineSearch) localMoves(k sparse) ([]move, error) {
	shortlist, err := s.screener.shortlist(k, s.s, s.stale)
	if err != nil {
		return nil, err
	}
	var moves []move
	var worths []float64
	for _, e := range slices.Concat(k.edges(), shortlist.edges()) {
		if !s.stale[e.i] && !s.stale[e.j] || s.flips[e] >= maxFlips || s.keep.has(e) {
			continue
		}
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		v, ok := s.scorer.judge(e)
		Judged++
		m := move{edge: e, gain: v.worth - s.price}
		switch {
		case !ok:
			continue
		case k.has(e):
			m.gain = -m.gain
		case v.rivalWorth < s.price && s.flips[v.rival] < maxFlips && knob("SWAP", 1) > 0:
			m.rival, m.swap, m.gain = v.rival, true, v.worth-v.rivalWorth
		case m.gain > 0:
			worths = append(worths, v.worth)
		}
		if m.gain > 0 {
			moves = append(moves, m)
		}
	}
	// The strongest additions count as edges when the entry price of the others is set.
	slices.Sort(worths)
	admitted := len(worths)
	for admitted > 0 && worths[len(worths)-admitted] <= s.entryPrice(k.size()+admitted-1) {
		admitted--
	}
	entry := s.entryPrice(k.size() + admitted - 1)
	clear(s.stale)
	return slices.DeleteFunc(moves, func(m move) bool {
		return !m.swap && !k.has(m.edge) && (admitted == 0 || m.gain+s.price <= entry)
	}), nil
}

var Judged int

// compatible orders the moves by gain and keeps those whose gains should add up: they
// join separate components, or each node has few of them. It marks the rest for rescoring.
func (s *refineSearch) compatible(g *graph, moves []move) []move {
	slices.SortFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(b.gain, a.gain), comparePairs(a.edge, b.edge)) })
	sets := newDisjointSets(s.p)
	for _, e := range g.edges() {
		sets.join(e.i, e.j)
	}
	load, taken := make([]int, s.p), map[pair]bool{}
	free := func(i int) bool { return load[i] <= g.degree(i)/int(knob("LOAD", 8)) }
	kept := moves[:0]
	for _, m := range moves {
		i, j := m.edge.i, m.edge.j
		s.stale[i], s.stale[j] = true, true
		if m.swap && (!free(m.rival.i) || !free(m.rival.j) || taken[m.rival]) || taken[m.edge] {
			continue
		}
		bridge := sets.find(i) != sets.find(j)
		if !(bridge && m.gain > knob("BRIDGE", 0)*s.price) && !(free(i) && free(j) && (bridge || s.w.partOf[i] == s.w.partOf[j])) {
			continue
		}
		sets.join(i, j)
		load[i]++
		load[j]++
		if taken[m.edge] = true; m.swap {
			taken[m.rival] = true
			load[m.rival.i]++
			load[m.rival.j]++
		}
		kept = append(kept, m)
	}
	return kept
}

// maxLoneFailures is how many single moves may fail in one step before the rest are given up.
const maxLoneFailures = 3

// attempt tries the moves together, then ever fewer of the first ones. It returns nil if none helps.
func (s *refineSearch) attempt(current *estimate, moves []move) (*estimate, error) {
	for count, failures := len(moves), 0; count > 0 && failures < maxLoneFailures; {
		var flips []pair
		promised := 0.0
		for _, m := range moves[:count] {
			if flips, promised = append(flips, m.edge), promised+m.gain; m.swap {
				flips = append(flips, m.rival)
			}
		}
		if promised > 0 {
			next, err := s.refit(current, current.k.flipped(flips), promised)
			if debug {
				got := math.NaN()
				if next != nil {
					got = s.value(current) - s.value(next)
				}
				debugf("edges %d moves %d/%d flips %d promised %.1f got %.1f sweeps %d esteps %d judged %d omega %.2f\n", current.k.size(), count, len(moves), len(flips), promised, got, Sweeps, Esteps, Judged, s.w.relaxation)
			}
			if err != nil && !errors.Is(err, errNoEstimate) {
				return nil, err
			}
			if next != nil {
				s.record(next.k.graph, flips)
				return next, nil
			}
		}
		if count > 1 {
			count /= 2
			continue
		}
		s.flips[moves[0].edge] = maxFlips
		moves, failures = moves[1:], failures+1
		count = min(1, len(moves))
	}
	return nil, nil
}

func (s *refineSearch) record(g *graph, flips []pair) {
	for _, e := range flips {
		s.flips[e]++
		for _, i := range []int{e.i, e.j} {
			s.stale[i] = true
			for _, j := range g.neighbours(i) {
				s.stale[j] = true
			}
		}
	}
}

// refit runs EM under g until it has beaten current and slowed down, or plainly cannot beat it.
func (s *refineSearch) refit(current *estimate, g *graph, promised float64) (*estimate, error) {
	const mostSteps = 40
	enough := max(knob("EN0", 0.5), promised*knob("EN1", 0.05))
	slack := max(enough/20, 0.01)
	e, err := s.step(current, g, slack)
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
