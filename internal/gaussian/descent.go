package gaussian

import (
	"math"

	"gems/internal/graph"
	"gems/internal/linalg"
)

const (
	maxSweeps = 1000
	// patience is how many sweeps may fall short of S before the warm start is given up.
	patience = 12
	// keptVariance is the least share of its conditional variance that a variable keeps in one step.
	keptVariance = 0.1
)

// descend sweeps until the duality gap is within tolerance, or down to rounding. If that takes too long it hands over to Newton's method.
func (c *completion) descend(part *graph.Block, s graph.Sparse, tolerance float64) error {
	for short, sweeps := true, 0; short; sweeps++ {
		var ok bool
		if short, ok = c.sweep(part, s, 0); !ok || sweeps == patience {
			return ErrNoEstimate
		}
	}
	omega, previous, steady := c.relaxation(part, s), math.Inf(1), 0
	limit := fewestSweeps
	for sweeps := 0; sweeps < limit; sweeps++ {
		gap := c.gap(part)
		if gap <= tolerance || gap < 1e-9 && gap >= previous && steady > 3 {
			return nil
		}
		if sweeps == fewestSweeps-1 {
			limit = sweepsBeforeNewton(part, s.Graph)
		}
		// If the gap falls slowly, Young's relation gives a better factor. The gap
		// is a square and a sweep visits each entry twice, hence the fourth root.
		steady++
		if r := math.Sqrt(math.Sqrt(gap / previous)); steady > 4 && r < 1 && r*r > omega-1 {
			jacobi := (r + omega - 1) / (omega * math.Sqrt(r))
			omega, steady = min(2/(1+math.Sqrt(max(0, 1-jacobi*jacobi))), 1+omega/2), 0
		}
		previous = gap
		if err := c.tick(len(part.Nodes) * len(part.Nodes)); err != nil {
			return err
		}
		if _, ok := c.sweep(part, s, omega); !ok {
			return ErrNoEstimate
		}
	}
	if limit < maxSweeps {
		done, err := c.fitNewton(part, s, tolerance)
		if c.stiff[c.PartOf[part.Nodes[0]]] = done; done || err != nil {
			return err
		}
	}
	c.stalls++
	return nil
}

// relaxation is the factor, from 1 to 2, by which steps overshoot at first. A step maximises a concave
// quadratic, so it still ascends. The more that neighbours explain, the more this helps.
func (c *completion) relaxation(part *graph.Block, s graph.Sparse) float64 {
	explained, arcs, size := 0.0, 0, len(part.Nodes)
	for _, i := range part.Nodes {
		explained += 1 - 1/(c.raw.Diag[i]*s.Diag[i])
		arcs += s.Degree(i)
	}
	free := 1 - float64(arcs+2*size)/float64(size*size)
	return 1 + 0.7*max(0, free)*explained/float64(size)
}

// gap estimates the duality gap tr(K W) - ln det(K W) - p, which bounds the distance from the optimum.
// It is close to half the mean of r' K r, where r = x - W K x and x ~ N(0, W).
func (c *completion) gap(part *graph.Block) float64 {
	size, raw := len(part.Nodes), &c.raw
	c.probes = linalg.Resize(c.probes, 3*size)
	x, kx, r := c.probes[:size], c.probes[size:2*size], c.probes[2*size:]
	linalg.Gather(x, c.probe, part.Nodes)
	applyK := func(v []float64) {
		for at, i := range part.Nodes {
			sum := 0.0
			for a := raw.Start[i]; a < raw.Start[i+1]; a++ {
				sum += (raw.Off[a] + raw.Off[raw.Reverse[a]]) * v[c.slots[a]]
			}
			kx[at] = raw.Diag[i]*v[at] + sum/2
		}
	}
	applyK(x)
	for at := range r {
		r[at] = x[at] - linalg.Dot(kx, part.W[at*size:])
	}
	applyK(r)
	return math.Abs(linalg.Dot(r, kx)) / 2
}

// sweep updates each variable of a block once, overshooting by the factor omega.
// With omega 0, W need not agree with S yet, and short reports that it still does not.
func (c *completion) sweep(part *graph.Block, s graph.Sparse, omega float64) (short, ok bool) {
	size, raw, overshoot := len(part.Nodes), &c.raw, max(omega, 1)
	for at, i := range part.Nodes {
		first, last := s.Start[i], s.Start[i+1]
		slots, target, variance := c.slots[first:last], s.Off[first:last], s.Diag[i]
		m, row := len(slots), part.W[at*size:][:size]
		beta, starts := c.weights[:m], c.starts[:m]
		for u, k := range slots {
			beta[u], starts[u] = target[u], k*size
		}
		c.Refresh(part, at, at)
		if !c.SolveAmong(part, at, slots, beta) {
			c.Flush(part, at)
			return false, false
		}
		residual := variance
		for u, b := range beta {
			residual -= b * target[u]
		}
		if omega == 0 && residual < keptVariance*row[at] && residual*raw.Diag[i] < 0.5 {
			if t := c.reach(part, at, slots, residual); t < 1 {
				short, variance = true, row[at]+t*(variance-row[at])
				for u, k := range slots {
					c.target[u], beta[u] = row[k]+t*(target[u]-row[k]), c.current[u]+t*(beta[u]-c.current[u])
				}
				target = c.target[:m]
				residual = variance - linalg.Dot(beta, target)
			}
		}
		if !(residual > VarianceFloor) {
			c.Flush(part, at)
			return false, false
		}

		precision := 1 / residual
		raw.Diag[i] = precision
		for u, b := range beta {
			raw.Off[first+u], beta[u] = -b*precision, b*overshoot
		}
		if omega > 1 {
			starts, c.starts[m], c.weights[m] = c.starts[:m+1], at*size, 1-omega
		}
		linalg.Combine(row, part.W, starts, c.weights)
		for u, k := range slots {
			row[k] = target[u]
		}
		row[at] = variance
		c.Commit(part, at)
	}
	return short, true
}

// reach returns how far, from 0 to 1, row at of W may move to S and keep W well inside the positive
// definite cone. The conditional variance is concave along the way. It leaves the row's own slopes in current.
func (c *completion) reach(part *graph.Block, at int, slots []int, residual float64) float64 {
	row, own := part.W[at*len(part.Nodes):], c.target[:len(slots)]
	linalg.Gather(own, row, slots)
	copy(c.current, own)
	c.SolveAmong(part, at, slots, c.current)
	now := row[at] - linalg.Dot(own, c.current)
	if residual >= keptVariance*now {
		return 1
	}
	return (1 - keptVariance) * now / (now - residual)
}
