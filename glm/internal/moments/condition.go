package moments

import (
	"math"
	"math/rand/v2"
	"slices"

	"gems/glm/internal/scratch"
	"gems/internal/linalg"
)

// Model conditions one row at a time. It is not safe for concurrent use.
type Model struct {
	Summary
	precision []float64 // of the standardised columns

	// These describe the latest row: its holes, the Cholesky factor of their precision, and their standardised means.
	holes         []int
	factor, means []float64

	z, whitened, gaps, weights []float64
}

// New returns the model of a summary of that many columns, or nil if the summary is not valid.
func New(s Summary, size int) *Model {
	const largest = 1e100
	if len(s.Low) != size || len(s.High) != size || len(s.Mean) != size || len(s.SD) != size || len(s.Correlation) != size*(size-1)/2 {
		return nil
	}
	factor, rest := make([]float64, size*size), s.Correlation
	for j := range size {
		if !(s.SD[j] > 1/largest && s.SD[j] < largest && -largest < s.Low[j] && s.Low[j] <= s.High[j] && s.High[j] < largest && math.Abs(s.Mean[j]) < largest) {
			return nil
		}
		copy(factor[j*size:], rest[:j])
		factor[j*size+j], rest = 1+1e-9, rest[j:]
	}
	m := &Model{Summary: s, precision: make([]float64, size*size)}
	if !linalg.Cholesky(factor, size) {
		return nil
	}
	linalg.Inverse(m.precision, factor, size)
	return m
}

// Condition replaces the holes of a row, which are NaN, by their best linear predictions.
func (m *Model) Condition(row []float64) {
	size := len(row)
	z, holes := scratch.Zeroed(&m.z, size), m.holes[:0]
	for j, value := range row {
		if math.IsNaN(value) {
			holes = append(holes, j)
		} else {
			z[j] = (min(max(value, m.Low[j]), m.High[j]) - m.Mean[j]) / m.SD[j]
		}
	}
	count := len(holes)
	if m.holes = holes; count == 0 {
		return
	}
	factor, means := scratch.Resize(&m.factor, count*count), scratch.Resize(&m.means, count)
	linalg.GatherSymmetric(factor, m.precision, size, holes)
	linalg.Cholesky(factor, count) // part of a positive definite matrix
	for k, j := range holes {
		means[k] = -linalg.Dot(z, m.precision[j*size:])
	}
	linalg.Solve(factor, count, means)
	for k, j := range holes {
		row[j] = m.Mean[j] + m.SD[j]*means[k]
	}
}

// Covariance sets out to that of some linear combinations of the latest row. Slopes has a run for each.
func (m *Model) Covariance(out, slopes []float64) {
	size, count := len(m.Mean), len(m.holes)
	if clear(out); count == 0 {
		return
	}
	combinations := len(slopes) / size
	whitened := scratch.Resize(&m.whitened, combinations*count)
	for c := range combinations {
		for k, j := range m.holes {
			whitened[c*count+k] = slopes[c*size+j] * m.SD[j]
		}
		linalg.SolveLower(m.factor, count, whitened[c*count:])
	}
	linalg.Gram(out, whitened, combinations, count)
}

// A factor's level follows from the normal model as in discriminant analysis: its probability is its share,
// times the density of its columns given the row, over their density given nothing.

// logPrior is the part of that which does not depend on the row, for a factor whose columns start at first.
func (m *Model) logPrior(first, width, level int) float64 {
	share := 1.0
	for _, mean := range m.Mean[first:][:width] {
		share -= mean
	}
	if level > 0 {
		share = m.Mean[first+level-1]
	}
	share = max(share, 1e-9)
	return math.Log(share) + 0.5/share
}

// gap is how far a level puts the standardised column j from its mean given the row, where it is hole k.
func (m *Model) gap(j, k int, marked bool) float64 {
	value := -m.Mean[j]
	if marked {
		value++
	}
	return value/m.SD[j] - m.means[k]
}

// Likeliest returns the likeliest level of a factor that the latest row lacks.
func (m *Model) Likeliest(first, width int) int {
	size, at := len(m.Mean), slices.Index(m.holes, first)
	slopes, factor, gaps := make([]float64, width*size), make([]float64, width*width), scratch.Resize(&m.gaps, width)
	for c := range width {
		slopes[c*size+first+c] = 1 / m.SD[first+c]
	}
	m.Covariance(factor, slopes)
	linalg.Cholesky(factor, width)
	best, top := 0, math.Inf(-1)
	for level := range width + 1 {
		for c := range gaps {
			gaps[c] = m.gap(first+c, at+c, level == c+1)
		}
		linalg.SolveLower(factor, width, gaps)
		if value := m.logPrior(first, width, level) - linalg.Dot(gaps, gaps)/2; value > top {
			best, top = level, value
		}
	}
	return best
}

// Draw draws the holes of the latest row into row. Starts gives, for a column of a factor, the factor's first; else -1.
// With precision L L', the vector L' gaps is standard normal, so the holes are drawn from the last to the first.
func (m *Model) Draw(row []float64, starts []int, rng *rand.Rand) {
	count := len(m.holes)
	// pulls is L' gaps, over the holes drawn so far.
	pulls := scratch.Zeroed(&m.whitened, count)
	settle := func(k int, gap float64) { linalg.Axpy(gap, m.factor[k*count:][:k+1], pulls) }
	for k := count - 1; k >= 0; k-- {
		j := m.holes[k]
		if starts[j] < 0 {
			gap := (rng.NormFloat64() - pulls[k]) / m.factor[k*count+k]
			row[j] = m.Mean[j] + m.SD[j]*(m.means[k]+gap)
			settle(k, gap)
			continue
		}
		first, width := starts[j], j+1-starts[j]
		k -= width - 1
		// The largest of the log weights, each plus a Gumbel variable, is a draw.
		chosen, top := 0, math.Inf(-1)
		for level := range width + 1 {
			own := append(m.weights[:0], pulls[k:k+width]...)
			for c := range width {
				linalg.Axpy(m.gap(first+c, k+c, level == c+1), m.factor[(k+c)*count+k:][:c+1], own)
			}
			if value := m.logPrior(first, width, level) - linalg.Dot(own, own)/2 - math.Log(rng.ExpFloat64()); value > top {
				chosen, top = level, value
			}
			m.weights = own
		}
		for c := range width {
			if row[first+c] = 0; chosen == c+1 {
				row[first+c] = 1
			}
			settle(k+c, m.gap(first+c, k+c, chosen == c+1))
		}
	}
}
