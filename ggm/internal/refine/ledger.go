package refine

import (
	"math"
	"slices"

	"gems/internal/graph"
)

const (
	// maxFlips freezes a pair that keeps changing, so that the search must end.
	maxFlips = 4
	// sensitivity is how far a pair's z statistic is taken to move, squared, per unit of disturbance at its ends.
	sensitivity = 0.05
)

// ledger remembers what the search has done, so that it rescores only what may have changed.
type ledger struct {
	// stale marks the nodes near which the graph has changed since they were scored.
	stale []bool
	// disturbance sums, for each node, the deviance at stake in the changes at and next to it.
	disturbance []float64
	// quietUntil is the disturbance at its ends up to which a scored pair cannot have become a move.
	quietUntil map[pairKey]float64
	flips      map[pairKey]int
}

// pairKey is a pair in one word, for which Go's maps are several times faster.
type pairKey int64

func key(e graph.Pair) pairKey { return pairKey(e.I)<<32 | pairKey(e.J) }

func newLedger(p int) ledger {
	return ledger{
		stale: slices.Repeat([]bool{true}, p), disturbance: make([]float64, p),
		quietUntil: map[pairKey]float64{}, flips: map[pairKey]int{},
	}
}

func (l *ledger) frozen(e graph.Pair) bool { return l.flips[key(e)] >= maxFlips }
func (l *ledger) freeze(e graph.Pair)      { l.flips[key(e)] = maxFlips }

// due reports whether a pair needs scoring.
func (l *ledger) due(e graph.Pair) bool {
	return (l.stale[e.I] || l.stale[e.J]) && l.disturbance[e.I]+l.disturbance[e.J] >= l.quietUntil[key(e)] && !l.frozen(e)
}

// rest notes that a pair's worth is on the wrong side of the threshold for a move.
func (l *ledger) rest(e graph.Pair, worth, threshold float64) {
	margin := math.Sqrt(worth) - math.Sqrt(threshold)
	l.quietUntil[key(e)] = l.disturbance[e.I] + l.disturbance[e.J] + margin*margin/sensitivity
}

// record notes the moves that led to the graph g.
func (l *ledger) record(g *graph.Graph, moves []graph.Move, price float64) {
	for u, m := range moves {
		size := price + max(m.Gain, 0)
		for _, e := range graph.FlipsOf(moves[u : u+1]) {
			l.flips[key(e)]++
			delete(l.quietUntil, key(e))
			for _, i := range []int{e.I, e.J} {
				l.disturb(i, size)
				for _, j := range g.Neighbours(i) {
					l.disturb(j, size/float64(2*g.Degree(j)))
				}
			}
		}
	}
}

func (l *ledger) disturb(i int, size float64) {
	l.stale[i] = true
	l.disturbance[i] += size
}

func (l *ledger) disturbAll(size float64) {
	for i := range l.stale {
		l.disturb(i, size)
	}
}
