package lasso

import "math"

// Penalties fall from the largest useful one by a constant ratio, over at most three decades.
const (
	penaltiesPerDecade = 20
	lastPenalty        = 3 * penaltiesPerDecade
)

func penalty(top float64, index int) float64 {
	return top * math.Pow(10, -float64(index)/penaltiesPerDecade)
}

// wellAbove is a rise of the criterion, in prices of an edge, that is more than noise.
const wellAbove = 5

// turn follows a criterion along a path of penalties and says when it has clearly turned
// upwards: after two penalties with values well above the best, or six just above.
type turn struct {
	best    float64
	misses  int
	started bool
}

// improved records a value that stands for so many penalties, and reports whether it is the lowest so far.
func (t *turn) improved(value, price float64, penalties int) bool {
	switch {
	case !t.started || value < t.best:
		t.best, t.misses, t.started = value, 0, true
		return true
	case value > t.best+wellAbove*price:
		t.misses += 3 * penalties
	case value > t.best:
		t.misses += penalties
	}
	return false
}

func (t *turn) over() bool { return t.misses >= 6 }
