package ggm

import (
	"errors"

	"gems/internal/linalg"
)

// errNoEstimate marks a graph or penalty under which the likelihood has no maximum.
var errNoEstimate = errors.New("no estimate exists")

// varianceFloor is the conditional variance, of a standardised variable, that counts as zero.
const varianceFloor = 1e-12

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
	// probe is a vector that varies like a row of the data.
	probe []float64
	// dense returns all of S, the start that always agrees with S.
	dense func() []float64
	// sweeps counts them over all fits.
	sweeps int
	// tick is called between sweeps, and can end the fit.
	tick func() error

	weights, target, current, probes []float64
	starts                           []int
}

// fit returns K and ln det K for the covariance s, with tr(K S) - ln det K
// within about tolerance of its minimum.
func (c *completion) fit(s sparse, tolerance float64) (sparse, float64, error) {
	// After much growth, what the new edges change takes many sweeps to cross a large block, and S is the nearer start.
	grown := c.g != nil && 5*s.size() > 6*c.g.size()
	if c.g != s.graph {
		c.adopt(s.graph)
	}
	// K is seldom positive definite until the gap is this small.
	tolerance = min(tolerance, 0.2)
	for range 4 {
		for k := range c.parts {
			part := &c.parts[k]
			share := float64(len(part.nodes)) / float64(s.order())
			if err := c.fitBlock(part, s, tolerance*share, grown && len(part.nodes) >= largeBlock); err != nil {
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
		tolerance, grown = tolerance/30, false
	}
	c.forget()
	return sparse{}, 0, errNoEstimate
}

func (c *completion) adopt(g *graph) {
	c.arrange(g.components())
	c.g, c.raw, c.slots = g, newSparse(g), linalg.Resize(c.slots, len(g.to))
	most := g.largestDegree()
	for a, j := range g.to {
		c.slots[a] = c.slot[j]
	}
	c.weights, c.target, c.current = linalg.Resize(c.weights, most+1), linalg.Resize(c.target, most), linalg.Resize(c.current, most)
	c.starts = linalg.Resize(c.starts, most+1)
}

// forget drops a warm start that a failed fit may have left nearly singular.
func (c *completion) forget() {
	for k := range c.parts {
		c.parts[k].load(c.dense(), len(c.slot))
	}
	c.g = nil
}

// fitBlock starts from S if asked to, or if the warm start fails.
func (c *completion) fitBlock(part *block, s sparse, tolerance float64, fromS bool) error {
	arcs := 0
	for _, i := range part.nodes {
		arcs += s.degree(i)
	}
	if arcs == 2*(len(part.nodes)-1) {
		return c.fitTree(part, s)
	}
	if !fromS {
		if err := c.descend(part, s, tolerance); !errors.Is(err, errNoEstimate) {
			return err
		}
	}
	part.load(c.dense(), s.order())
	return c.descend(part, s, tolerance)
}

// fitTree is the closed form for a tree. In breadth-first order each
// variable depends on the earlier ones through its parent alone.
func (c *completion) fitTree(part *block, s sparse) error {
	size, raw := len(part.nodes), &c.raw
	for at, i := range part.nodes {
		row, residual := part.w[at*size:][:at+1], s.diag[i]
		for a := s.start[i]; a < s.start[i+1]; a++ {
			if j, parent := s.to[a], c.slots[a]; parent < at {
				slope := s.off[a] / s.diag[j]
				if residual -= slope * s.off[a]; residual > varianceFloor {
					raw.off[a], raw.off[s.reverse[a]] = -slope/residual, -slope/residual
					raw.diag[j] += slope * slope / residual
				}
				c.starts[0], c.weights[0] = parent*size, slope
				linalg.Combine(row[:at], part.w, c.starts[:1], c.weights)
			}
		}
		if !(residual > varianceFloor) {
			return errNoEstimate
		}
		row[at], raw.diag[i] = s.diag[i], 1/residual
		linalg.Scatter(part.w[at:], size, row)
	}
	return nil
}
