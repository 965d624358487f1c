package lasso

import (
	"errors"
	"math"
	"slices"

	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

const (
	maxLassoSweeps = 200
	// A candidate's graph hardly changes after roughSweeps, so a huge block gets no more.
	roughSweeps = 3
	hugeBlock   = 1500
	// One component with more than this share of the variables is not worth splitting off.
	wholeShare = 0.75
)

// lasso solves the graphical lasso: it minimises tr(K S) - ln det K + lambda sum |K[i,j]| over
// i != j, by block coordinate descent on W = K^-1 (Friedman, Hastie and Tibshirani, 2008). The
// problem splits exactly by the components of |S| > lambda. Each solve warm-starts the next.
type lasso struct {
	*graph.Blocks
	p int
	// allowed says whether a pair may be an edge.
	allowed func(i, j int) bool
	tick    gaussian.Tick
	// penaliseDiagonal extends the penalty to i = j.
	penaliseDiagonal bool
	// When one component holds most variables, splitting saves less than it costs.
	// Then W is whole, in the order of S, until the penalty is well above wholeAt.
	whole   bool
	wholeAt float64

	// Each variable's lasso regression on the others, and its residual variance.
	terms    [][]term
	residual []float64

	factoriser            graph.Factoriser
	active                activeSet
	target, fitted, zeros []float64
	edges                 []graph.Pair
}

// term is a predictor with a slope that is not zero.
type term struct {
	node  int
	slope float64
}

func newLasso(p int, allowed func(i, j int) bool, tick gaussian.Tick) *lasso {
	return &lasso{
		Blocks: graph.IdentityBlocks(p), p: p, allowed: allowed, tick: tick,
		terms: make([][]term, p), residual: make([]float64, p), active: newActiveSet(p),
		target: make([]float64, p), fitted: make([]float64, p), zeros: make([]float64, p),
	}
}

// largestPenalty is the smallest lambda that gives the empty graph.
func (l *lasso) largestPenalty(s []float64) float64 {
	top := 0.0
	for i := range l.p {
		row := s[i*l.p:][:i]
		for j := 0; j < i; j++ {
			if j += linalg.FirstApart(row[j:], l.zeros, top); j < i && l.allowed(j, i) {
				top = math.Abs(row[j])
			}
		}
	}
	return top
}

// solve sweeps until no entry of W moves by more than tolerance.
func (l *lasso) solve(s []float64, lambda, tolerance float64) error {
	if !l.whole || lambda > 1.3*l.wholeAt {
		l.split(s, lambda)
	}
	for k := range l.Parts {
		part := &l.Parts[k]
		err := l.descend(part, s, lambda, tolerance)
		if errors.Is(err, gaussian.ErrNoEstimate) {
			l.restart(part, s, lambda)
			err = l.descend(part, s, lambda, tolerance)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *lasso) split(s []float64, lambda float64) {
	sets := graph.NewSets(l.p)
	var links []graph.Pair
	for i := range l.p {
		row := s[i*l.p:][:i]
		for j := 0; j < i; j++ {
			if j += linalg.FirstApart(row[j:], l.zeros, lambda); j < i && sets.Join(i, j) {
				links = append(links, graph.Pair{I: j, J: i})
			}
		}
	}
	components := graph.New(l.p, links).Components()
	l.whole, l.wholeAt = slices.ContainsFunc(components, func(nodes []int) bool { return float64(len(nodes)) > wholeShare*float64(l.p) }), lambda
	if l.whole {
		components = [][]int{graph.UpTo(l.p)}
	}
	l.Arrange(components)
	for i, terms := range l.terms {
		if slices.ContainsFunc(terms, func(t term) bool { return l.PartOf[t.node] != l.PartOf[i] }) {
			l.terms[i] = terms[:0]
		}
	}
}

// restart moves S towards its diagonal by at most lambda. That is positive definite
// and within the dual constraints, which a warm start from another problem need not be.
func (l *lasso) restart(part *graph.Block, s []float64, lambda float64) {
	part.Load(s, l.p)
	size, top := len(part.Nodes), lambda
	for at := range size {
		for _, v := range part.W[at*size:][:at] {
			top = max(top, math.Abs(v))
		}
	}
	linalg.Scale(1-lambda/top, part.W)
	for at, i := range part.Nodes {
		part.W[at*size+at] = l.variance(s, i, lambda)
	}
}

func (l *lasso) variance(s []float64, i int, lambda float64) float64 {
	if l.penaliseDiagonal {
		return s[i*l.p+i] + lambda
	}
	return s[i*l.p+i]
}

func (l *lasso) descend(part *graph.Block, s []float64, lambda, tolerance float64) error {
	size := len(part.Nodes)
	for at, i := range part.Nodes {
		part.W[at*size+at] = l.variance(s, i, lambda)
		l.residual[i] = part.W[at*size+at]
	}
	limit := maxLassoSweeps
	if size >= hugeBlock && tolerance >= candidateTolerance {
		limit = roughSweeps
	}
	for sweep, moving := 0, size > 1; moving && sweep < limit; sweep++ {
		if err := l.tick(size * size); err != nil {
			return err
		}
		moving = false
		for at, i := range part.Nodes {
			row, fitted := part.W[at*size:][:size], l.fitted[:size]
			target := s[i*l.p:][:size]
			if !l.whole {
				target = l.target[:size]
				linalg.Gather(target, s[i*l.p:], part.Nodes)
			}
			l.Refresh(part, at, at)
			if !l.regress(part, at, target, lambda) {
				l.Flush(part, at)
				return gaussian.ErrNoEstimate
			}
			fitted[at] = row[at]
			moving = moving || linalg.FirstApart(fitted, row, tolerance) < size
			copy(row, fitted)
			l.Commit(part, at)
		}
	}
	return nil
}

// graph has the given edges and those of the last solution.
func (l *lasso) graph(given []graph.Pair) *graph.Graph {
	edges := append(l.edges[:0], given...)
	for i, terms := range l.terms {
		for _, t := range terms {
			edges = append(edges, graph.PairOf(i, t.node))
		}
	}
	l.edges = edges
	return graph.New(l.p, edges)
}

// precision is the last solution. It averages the two estimates of each entry, which agree at convergence.
func (l *lasso) precision() graph.Sparse {
	k := graph.NewSparse(l.graph(nil))
	for i, terms := range l.terms {
		k.Diag[i] = 1 / l.residual[i]
		for _, t := range terms {
			a, half := k.Arc(i, t.node), -t.slope*k.Diag[i]/2
			k.Off[a] += half
			k.Off[k.Reverse[a]] += half
		}
	}
	return k
}

// estimate solves the graphical lasso, more exactly if need be to make K positive definite.
func (l *lasso) estimate(mean, s []float64, lambda, tolerance float64) (*gaussian.Estimate, error) {
	for range 3 {
		if err := l.solve(s, lambda, tolerance); err != nil {
			return nil, err
		}
		k := l.precision()
		if logDet, ok := l.factoriser.LogDet(k); ok {
			variance := make([]float64, l.p)
			for i := range variance {
				variance[i] = l.At(i, i)
			}
			return &gaussian.Estimate{Mean: mean, K: k, LogDet: logDet, Variance: variance}, nil
		}
		tolerance /= 10
	}
	return nil, gaussian.ErrNoEstimate
}
