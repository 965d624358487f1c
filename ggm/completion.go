package ggm

import (
	"errors"
	"math"

	"gems/internal/linalg"
)

// errNoEstimate marks a graph or penalty under which the likelihood has no maximum.
var errNoEstimate = errors.New("no estimate exists")

const (
	// varianceFloor is the conditional variance, of a standardised variable, that counts as zero.
	varianceFloor = 1e-12
	maxSweeps     = 2000
	// patience is how many sweeps may fall short of S before the warm start is given up.
	patience = 12
)

// completion finds the maximum-likelihood precision K under a graph by neighbourhood
// coordinate descent (Hojsgaard and Lauritzen, arXiv 2112.10388). W = K^-1 must equal S on the
// graph, and its other entries maximise ln det W. Each step regresses a variable on its
// neighbours and rewrites its row of W. W stays from one fit to the next as the warm start.
type completion struct {
	*blocks
	factoriser
	g     *graph
	slots []int // the slot that each arc leads to
	// raw holds each variable's own estimate of its column of K. They agree at convergence.
	raw sparse
	// relaxation, from 1 to 2, overshoots each step. The step maximises a concave
	// quadratic, so this still ascends, and strongly correlated data need far fewer sweeps.
	relaxation float64
	// dense returns all of S, the start that always agrees with S.
	dense func() []float64
	// tick is called between sweeps of a large block, and can end the fit.
	tick func() error

	weights, target, current []float64
}

// fit returns K and ln det K for the covariance s, with tr(K S) - ln det K
// within about tolerance of its minimum.
func (c *completion) fit(s sparse, tolerance float64) (sparse, float64, error) {
	if c.g != s.graph {
		c.adopt(s.graph)
	}
	for range 4 {
		for k := range c.parts {
			part := &c.parts[k]
			if err := c.fitBlock(part, s, tolerance*float64(len(part.nodes))/float64(s.order())); err != nil {
				c.forget()
				return sparse{}, 0, err
			}
		}
		k := newSparse(s.graph)
		copy(k.diag, c.raw.diag)
		for a, back := range s.reverse {
			k.off[a] = (c.raw.off[a] + c.raw.off[back]) / 2
		}
		if logDet, ok := c.logDet(k); ok {
			return k, logDet, nil
		}
		tolerance /= 30
	}
	c.forget()
	return sparse{}, 0, errNoEstimate
}

func (c *completion) adopt(g *graph) {
	c.arrange(g.components())
	c.g, c.raw, c.slots = g, newSparse(g), linalg.Resize(c.slots, len(g.to))
	most := 0
	for i := range g.order() {
		most = max(most, g.degree(i))
	}
	for a, j := range g.to {
		c.slots[a] = c.slot[j]
	}
	c.weights, c.target, c.current = linalg.Resize(c.weights, most+1), linalg.Resize(c.target, most), linalg.Resize(c.current, most)
}

// forget drops a warm start that a failed fit may have left nearly singular.
func (c *completion) forget() {
	for k := range c.parts {
		c.parts[k].load(c.dense(), len(c.slot))
	}
	c.g, c.relaxation = nil, 1
}

func (c *completion) fitBlock(part *block, s sparse, tolerance float64) error {
	if i := part.nodes[0]; len(part.nodes) == 1 {
		if !(s.diag[i] > varianceFloor) {
			return errNoEstimate
		}
		part.w[0], c.raw.diag[i] = s.diag[i], 1/s.diag[i]
		return nil
	}
	err := c.descend(part, s, tolerance)
	if errors.Is(err, errNoEstimate) {
		part.load(c.dense(), s.order())
		err = c.descend(part, s, tolerance)
	}
	return err
}

// descend sweeps until the changes in K, extrapolated at their rate of decay, are within tolerance.
func (c *completion) descend(part *block, s sparse, tolerance float64) error {
	for short, sweeps := true, 0; short; sweeps++ {
		var ok bool
		if _, short, ok = c.sweep(part, s, 0); !ok || sweeps == patience {
			return errNoEstimate
		}
	}
	omega := 1.0
	if len(part.nodes) > 8 {
		omega = max(1, 2-1.1*(2-c.relaxation))
	}
	previous, rate, steady := math.Inf(1), 0.5, 0
	for range maxSweeps {
		if len(part.nodes) >= largeBlock {
			if err := c.tick(); err != nil {
				return err
			}
		}
		change, _, ok := c.sweep(part, s, omega)
		Sweeps++
		if !ok {
			return errNoEstimate
		}
		if steady++; steady > 1 {
			rate = min(math.Sqrt(change/previous), 0.97)
		}
		rate = max(rate, (omega-1)*(omega-1))
		if left := rate / (1 - rate); change*max(left*left, 0.25) <= tolerance || change < 1e-26 || change < 1e-12 && change >= previous {
			break
		}
		// Young's relation gives the best factor from the rate. A sweep visits each entry twice.
		if r := math.Sqrt(rate); steady >= 3 && change < previous && r > math.Pow(omega-1, 0.6) {
			jacobi := (r + omega - 1) / (omega * math.Sqrt(r))
			omega, steady = min(2/(1+math.Sqrt(max(0, 1-jacobi*jacobi))), 1+omega/2), 0
		}
		previous = change
	}
	if len(part.nodes) > 8 {
		c.relaxation = omega
	}
	return nil
}

var Sweeps, Esteps int

// sweep updates each variable of a block once, and returns the squared relative change in K.
// With omega 0, W need not agree with S yet, and short reports that it still does not.
func (c *completion) sweep(part *block, s sparse, omega float64) (change float64, short, ok bool) {
	size, raw := len(part.nodes), &c.raw
	c.pending = 0
	for at, i := range part.nodes {
		first, last := s.start[i], s.start[i+1]
		slots, target, variance := c.slots[first:last], s.off[first:last], s.diag[i]
		m, row := len(slots), part.w[at*size:][:size]
		if c.pending < at {
			c.refresh(part, at, at)
		}
		if !c.factorAmong(part, at, slots) {
			c.flush(part, at)
			return 0, false, false
		}
		beta := c.weights[:m]
		for u, v := range target {
			beta[u] = v
		}
		linalg.SolveLower(c.factor, m, beta)
		residual := variance - linalg.Dot(beta, beta)
		if omega == 0 && residual*raw.diag[i] < 0.5 {
			if t := c.reach(row, at, slots, residual); t < 1 {
				short, variance = true, row[at]+t*(variance-row[at])
				for u, k := range slots {
					c.target[u], beta[u] = row[k]+t*(target[u]-row[k]), c.current[u]+t*(beta[u]-c.current[u])
				}
				target, residual = c.target[:m], variance-linalg.Dot(beta, beta)
			}
		}
		if !(residual > varianceFloor) {
			c.flush(part, at)
			return 0, false, false
		}
		linalg.SolveUpper(c.factor, m, beta)

		precision := 1 / residual
		moved := (precision - raw.diag[i]) * (precision - raw.diag[i]) * residual
		raw.diag[i] = precision
		for u := range slots {
			entry := -beta[u] * precision
			moved += (entry - raw.off[first+u]) * (entry - raw.off[first+u]) / raw.diag[s.to[first+u]]
			raw.off[first+u] = entry
			if omega > 1 {
				beta[u] *= omega
			}
		}
		change += moved * residual / 2

		starts := c.starts
		if omega > 1 {
			starts, c.weights[m] = append(starts, at*size), 1-omega
		}
		linalg.Combine(row, part.w, starts, c.weights)
		for u, k := range slots {
			row[k] = target[u]
		}
		row[at] = variance
		c.commit(part, at)
	}
	return change, short, true
}

// reach returns how far, from 0 to 1, a row of W may move to S and keep W well inside the
// positive definite cone. The conditional variance is concave along the way.
func (c *completion) reach(row []float64, at int, slots []int, residual float64) float64 {
	current := c.current[:len(slots)]
	linalg.Gather(current, row, slots)
	linalg.SolveLower(c.factor, len(slots), current)
	now := row[at] - linalg.Dot(current, current)
	if residual >= 0.1*now {
		return 1
	}
	return 0.9 * now / (now - residual)
}
