package gaussian

import (
	"errors"
	"slices"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// ErrNoEstimate marks a graph or penalty under which the likelihood has no maximum.
var ErrNoEstimate = errors.New("no estimate exists")

// VarianceFloor is the conditional variance, of a standardised variable, that counts as zero.
const VarianceFloor = 1e-12

// completion finds the maximum-likelihood precision K under a graph by neighbourhood
// coordinate descent (Hojsgaard and Lauritzen, arXiv 2112.10388). W = K^-1 must equal S on the
// graph, and its other entries maximise ln det W. Each step regresses a variable on its
// neighbours and rewrites its row of W. W stays from one fit to the next as the warm start.
type completion struct {
	*graph.Blocks
	graph.Factoriser
	g     *graph.Graph
	slots []int // the slot that each arc leads to
	// raw holds each variable's own estimate of its column of K. They agree at convergence.
	raw graph.Sparse
	// probe is a vector that varies like a row of the data.
	probe []float64
	// dense returns all of S, the start that always agrees with S.
	dense func() []float64
	// stalls counts the fits of a block that ended short of their tolerance.
	stalls int
	// tick is called between sweeps, and can end the fit.
	tick Tick

	// stiff marks the blocks that needed Newton's method under the present graph, which then comes first.
	stiff []bool

	weights, target, current, probes, hessian []float64
	starts, ordering, rank, arcs, parents     []int
}

// fit returns K and ln det K for the covariance s, with tr(K S) - ln det K
// within about tolerance of its minimum.
func (c *completion) fit(s graph.Sparse, tolerance float64) (graph.Sparse, float64, error) {
	// After much growth, what the new edges change takes many sweeps to cross a large block, and S is the nearer start.
	grown := c.g != nil && 5*s.Size() > 6*c.g.Size()
	if c.g != s.Graph {
		c.adopt(s.Graph)
	}
	// K is seldom positive definite until the gap is this small.
	tolerance = min(tolerance, 0.2)
	const attempts = 4
	wanted, stalls := tolerance, c.stalls
	for attempt := 1; attempt <= attempts; attempt++ {
		for k := range c.Parts {
			part := &c.Parts[k]
			share := float64(len(part.Nodes)) / float64(s.Order())
			if err := c.fitBlock(part, s, tolerance*share, grown && !part.Cached()); err != nil {
				c.forget()
				return graph.Sparse{}, 0, err
			}
		}
		k := graph.NewSparse(s.Graph)
		copy(k.Diag, c.raw.Diag)
		for a, back := range s.Reverse {
			k.Off[a] = (c.raw.Off[a] + c.raw.Off[back]) / 2
		}
		if logDet, ok := c.LogDet(k); ok && (attempt == attempts || c.stalls > stalls || !c.gapExceeds(k, logDet, wanted)) {
			return k, logDet, nil
		}
		tolerance, grown = tolerance/30, false
	}
	c.forget()
	return graph.Sparse{}, 0, ErrNoEstimate
}

// gapExceeds checks the duality gap, -ln det K - ln det W, where its estimate from one probe may be far too low:
// under near collinearity it lies in a few directions, which the probe can miss.
func (c *completion) gapExceeds(k graph.Sparse, logDet, tolerance float64) bool {
	const collinear = 100
	largest, gap := slices.Max(k.Diag), -logDet
	if largest < collinear {
		return false
	}
	for _, part := range c.Parts {
		if !part.Cached() {
			return false
		}
		c.hessian = append(c.hessian[:0], part.W...)
		if !linalg.Cholesky(c.hessian, len(part.Nodes)) {
			return false
		}
		gap -= linalg.LogDet(c.hessian, len(part.Nodes))
	}
	return gap > 3*tolerance+1e-13*largest*float64(k.Order())
}

func (c *completion) adopt(g *graph.Graph) {
	c.Arrange(g.Components())
	c.g, c.raw, c.slots = g, graph.NewSparse(g), linalg.Resize(c.slots, len(g.To))
	c.stiff = linalg.Resize(c.stiff, len(c.Parts))
	clear(c.stiff)
	most := g.LargestDegree()
	for a, j := range g.To {
		c.slots[a] = c.Slot[j]
	}
	c.weights, c.target, c.current = linalg.Resize(c.weights, most+1), linalg.Resize(c.target, most), linalg.Resize(c.current, most)
	c.starts = linalg.Resize(c.starts, most+1)
}

// forget drops a warm start that a failed fit may have left nearly singular.
func (c *completion) forget() {
	for k := range c.Parts {
		c.Parts[k].Load(c.dense(), len(c.Slot))
	}
	c.g = nil
}

// fitBlock starts from S if asked to, or if the warm start fails.
func (c *completion) fitBlock(part *graph.Block, s graph.Sparse, tolerance float64, fromS bool) error {
	if order := c.perfectOrder(part); order != nil {
		return c.fitChordal(part, s, order)
	}
	if c.stiff[c.PartOf[part.Nodes[0]]] {
		if done, err := c.fitNewton(part, s, tolerance); done || err != nil {
			return err
		}
	}
	if !fromS {
		if err := c.descend(part, s, tolerance); !errors.Is(err, ErrNoEstimate) {
			return err
		}
	}
	part.Load(c.dense(), s.Order())
	return c.descend(part, s, tolerance)
}
