package dense

import "math"

// The barrier pulls a network toward independence. Its weights are in rows.
const (
	// slightBarrier keeps an unshrunken correlation off 1, where two short scales can have their best likelihood.
	slightBarrier = 0.02
	// shrinkingBarrier keeps an estimate finite when edges outnumber rows.
	shrinkingBarrier = 3
	// Past this inflation, all but the slight weight acts on its logarithm. It would otherwise blur close relations as noise does.
	largeInflation = 5
)

// barrierAt is what a variable adds to the deviance, with its slope, for its variance inflation K[i,i] K^-1[i,i].
func barrierAt(weight, inflation float64) (height, slope float64) {
	excess := weight - slightBarrier
	if inflation <= largeInflation || excess <= 0 {
		return weight * (inflation - 1), weight
	}
	bent := largeInflation*(1+math.Log(inflation/largeInflation)) - 1
	return slightBarrier*(inflation-1) + excess*bent, slightBarrier + excess*largeInflation/inflation
}
