package outcome

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gems/internal/linalg"
)

// infinite marks the parameters that have no finite estimate. It returns nil if the likelihood has a maximum.
//
// Each row asks a few linear functions a'θ not to fall: for a binomial row, η or -η. The likelihood has no
// maximum when some direction lowers none of them and raises one (Albert and Anderson, 1984). That is a matter
// of signs alone, so no estimate is looked at, and a row far from the rest counts like any other.
// Such a direction fits its raised functions perfectly. What the others leave undetermined is infinite.
func (s *Solver) infinite(ctx context.Context, fit *Fit) ([]bool, error) {
	held := slices.Clone(fit.Aliased)
	for j := range held {
		held[j] = held[j] || s.precision(fit, j) > 0
	}
	// More rows only add limits. So if the first table's leave no direction free, the others need no look.
	if s.tables > 1 {
		c := newCone(s.family, s.stacked(1), held)
		if direction, err := c.direction(ctx); err != nil || direction == nil && !slices.Contains(c.undetermined(len(fit.Theta), 0), true) {
			return nil, err
		}
	}
	c := newCone(s.family, s.stacked(s.tables), held)
	all := len(c.limits)
	for len(c.limits) > 0 {
		direction, err := c.direction(ctx)
		if err != nil {
			return nil, err
		}
		if direction == nil || !c.dropRaised(direction) {
			break
		}
	}
	if len(c.limits) == all {
		return nil, nil
	}
	return c.undetermined(len(fit.Theta), 1), nil
}

// stacked returns the first table's rows that have any weight, and those that differ from them in the rest of that many tables.
func (s *Solver) stacked(tables int) (d Data) {
	n, columns := len(s.data.Y), make([][]float64, len(s.starts))
	var first []float64
	for m := range tables {
		if s.load(m); m == 0 {
			first = slices.Clone(s.data.X)
		}
		for i, y := range s.data.Y {
			differs := m == 0
			for at := i; at < len(first) && !differs; at += n {
				differs = s.data.X[at] != first[at]
			}
			if differs && s.data.Weight[i] > 0 {
				d.Y = append(d.Y, y)
				for j := range columns {
					columns[j] = append(columns[j], s.data.X[j*n+i])
				}
			}
		}
	}
	for _, column := range columns {
		d.X = append(d.X, column...)
	}
	return d
}

// limit is the function score[plus] - score[minus] of a row, scaled so that its gradient has about unit length.
// Score 0 is nothing. The others are the linear predictors or, for an ordinal response, η less each cut.
type limit struct {
	row, plus, minus int32
	scale            float64
}

// cone holds the limits of a design whose columns are centred and scaled by their typical values.
type cone struct {
	rows, columns, width, cuts, size int
	x, centre, spread                []float64
	limits                           []limit
	scores                           []float64
}

// level is how far from zero a limit must be, along a direction of unit length, to count as moving.
const level = 1e-9

func newCone(f *Family, d Data, held []bool) *cone {
	c := &cone{rows: len(d.Y), columns: d.columns(), width: f.width}
	_, ordered := f.distribution.(ordinal)
	if ordered {
		c.cuts = f.extras
	}
	c.size, c.scores = c.columns*c.width+c.cuts, make([]float64, (1+c.width+c.cuts)*c.rows)
	squares := c.standardise(d, held)
	for i, y := range d.Y {
		add := func(plus, minus int) {
			c.limits = append(c.limits, limit{int32(i), int32(plus), int32(minus), 1 / math.Sqrt(max(squares[i], 1))})
		}
		switch k := int(y); {
		case f.levels == 0: // a count's mean may not grow, and only that of a zero may vanish
			if add(0, 1); y > 0 {
				add(1, 0)
			}
		case ordered:
			if k > 0 {
				add(k, 0)
			}
			if k <= c.cuts {
				add(0, k+1)
			}
		default:
			for other := range f.levels {
				if other != k {
					add(k, other)
				}
			}
		}
	}
	return c
}

// standardise copies the design, and returns each row's sum of squares.
// Medians keep the ordinary rows apart, however far the others are.
func (c *cone) standardise(d Data, held []bool) []float64 {
	const sampled = 101
	c.x, c.centre, c.spread = make([]float64, len(d.X)), make([]float64, c.columns), make([]float64, c.columns)
	squares := make([]float64, c.rows)
	var sample []float64
	median := func(values []float64) float64 {
		sample = sample[:0]
		for i := 0; i < len(values); i += len(values)/sampled + 1 {
			sample = append(sample, values[i])
		}
		slices.Sort(sample)
		return sample[len(sample)/2]
	}
	for j := range c.columns {
		if held[j] {
			continue
		}
		if j > 0 {
			c.centre[j] = median(d.column(j))
		}
		column := c.x[j*c.rows : (j+1)*c.rows]
		gaps := column[:0]
		for _, x := range d.column(j) {
			if x != c.centre[j] {
				gaps = append(gaps, math.Abs(x-c.centre[j]))
			}
		}
		if len(gaps) == 0 {
			continue
		}
		c.spread[j] = median(gaps)
		for i, x := range d.column(j) {
			column[i] = (x - c.centre[j]) / c.spread[j]
		}
		linalg.AddSquares(1, column, squares)
	}
	return squares
}

// addGradient adds the gradient of a limit to sum.
func (c *cone) addGradient(l limit, sum []float64) {
	for side, score := range [2]int{int(l.plus), int(l.minus)} {
		if score == 0 {
			continue
		}
		scale := l.scale * float64(1-2*side)
		if score > c.width {
			sum[c.columns*c.width+score-2] -= scale
			score = 1
		}
		for j := range c.columns {
			sum[j*c.width+score-1] += scale * c.x[j*c.rows+int(l.row)]
		}
	}
}

// aim sets the rows' scores along a direction, scaled to unit length.
func (c *cone) aim(direction []float64) {
	n, scale := c.rows, 1/math.Sqrt(linalg.Dot(direction, direction))
	clear(c.scores)
	for a, value := range direction[:c.columns*c.width] {
		linalg.Axpy(scale*value, c.x[a/c.width*n:][:n], c.scores[(1+a%c.width)*n:])
	}
	for k, cut := range direction[c.columns*c.width:] {
		for i, eta := range c.scores[n : 2*n] {
			c.scores[(k+2)*n+i] = eta - scale*cut
		}
	}
}

// slope is that of a limit along the last direction aimed in.
func (c *cone) slope(l limit) float64 {
	return l.scale * (c.scores[int(l.plus)*c.rows+int(l.row)] - c.scores[int(l.minus)*c.rows+int(l.row)])
}

// steepest returns the gradient of the limit that falls fastest along a direction, or nil if none falls.
func (c *cone) steepest(direction []float64) []float64 {
	c.aim(direction)
	best, least := -1, -level
	for k, l := range c.limits {
		if slope := c.slope(l); slope < least {
			best, least = k, slope
		}
	}
	if best < 0 {
		return nil
	}
	gradient := make([]float64, c.size)
	c.addGradient(c.limits[best], gradient)
	return gradient
}

// direction returns one that lowers no limit, or nil. It is the shortest sum of the gradients with weights
// of at least 1: if that sum is zero, no direction can raise one limit without lowering another.
// The weights come from the active set method of Lawson and Hanson for non-negative least squares.
func (c *cone) direction(ctx context.Context) ([]float64, error) {
	total := make([]float64, c.size)
	for _, l := range c.limits {
		c.addGradient(l, total)
	}
	var active basis
	var weights []float64
	nothing := 1e-12 * float64(len(c.limits))
	for range 30 * c.size {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum := slices.Clone(total)
		if active.remove(sum); math.Sqrt(linalg.Dot(sum, sum)) < nothing {
			break
		}
		gradient := c.steepest(sum)
		if gradient == nil {
			return sum, nil
		}
		active.add(gradient)
		weights = active.balance(total, append(weights, 0))
	}
	return nil, nil
}

// dropRaised drops the limits that rise along a direction, and reports whether there were any.
func (c *cone) dropRaised(direction []float64) bool {
	c.aim(direction)
	kept := c.limits[:0]
	for _, l := range c.limits {
		if c.slope(l) < 100*level {
			kept = append(kept, l)
		}
	}
	dropped := len(kept) < len(c.limits)
	c.limits = kept
	return dropped
}

// undetermined marks, of that many parameters, those that move along a random direction in which no limit does.
// The limits that are left balance each other, so if one rises another falls. At least leastFree directions are known to be free.
func (c *cone) undetermined(parameters, leastFree int) []bool {
	const moving = 1e-6
	out := make([]bool, parameters)
	rng, direction := rand.New(rand.NewPCG(1, 1)), make([]float64, c.size)
	for a := range direction {
		direction[a] = 1 + rng.Float64()
	}
	var fixed basis
	for len(fixed.q) < c.size-leastFree {
		gradient := c.steepest(direction)
		if gradient == nil {
			break
		}
		fixed.add(gradient)
		fixed.remove(direction)
	}
	for a := c.size - 1; a >= 0; a-- {
		j := a / c.width
		if j < c.columns && c.spread[j] == 0 {
			continue
		}
		if out[a] = math.Abs(direction[a]) > moving; out[a] && j > 0 && j < c.columns {
			direction[a%c.width] -= direction[a] * c.centre[j] / c.spread[j]
		}
	}
	return out
}
