package gaussian

import (
	"math/rand/v2"
	"slices"

	"gems/internal/graph"
)

// Filler fills the holes of a sample from one normal distribution.
type Filler struct {
	holes conditioner
	means []float64
}

// NewFiller puts in each hole its conditional mean under N(mean, K^-1), in
// standard units. It reports false if K is not positive definite.
func NewFiller(data *Sample, mean []float64, k graph.Sparse) (*Filler, bool) {
	f := &Filler{holes: conditioner{Sample: data}}
	_, ok := f.holes.fill(mean, k)
	f.means = slices.Clone(data.z)
	return f, ok
}

// Draw puts a new draw from the conditional distribution in the holes.
func (f *Filler) Draw(noise *rand.Rand) {
	copy(f.holes.z, f.means)
	f.holes.addNoise(noise)
}

// Column returns the table's incomplete rows and variable j's values in them, as filled now.
func (f *Filler) Column(j int) (rows []int, values []float64) {
	return f.holes.rows, f.holes.variable(j)
}
