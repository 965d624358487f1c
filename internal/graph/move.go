package graph

import (
	"cmp"
	"slices"
)

// Move adds or drops an edge, or adds one in exchange for its rival.
type Move struct {
	Edge, Rival Pair
	Swap        bool
	// Gain is the fall of the criterion that it promises.
	Gain float64
}

// FlipsOf lists the pairs that the moves change.
func FlipsOf(moves []Move) (flips []Pair) {
	for _, m := range moves {
		if flips = append(flips, m.Edge); m.Swap {
			flips = append(flips, m.Rival)
		}
	}
	return flips
}

// SortMoves puts the best first.
func SortMoves(moves []Move) {
	slices.SortFunc(moves, func(a, b Move) int { return cmp.Or(cmp.Compare(b.Gain, a.Gain), a.Edge.I-b.Edge.I, a.Edge.J-b.Edge.J) })
}

// TotalGain sums what the moves promise.
func TotalGain(moves []Move) (sum float64) {
	for _, m := range moves {
		sum += m.Gain
	}
	return sum
}
