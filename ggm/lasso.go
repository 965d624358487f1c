package ggm

import (
	"errors"
	"math"
	"slices"

	"gems/internal/linalg"
)

const (
	maxLassoSweeps = 200
	// A candidate's graph hardly changes after roughSweeps, so a huge block gets no more.
	roughSweeps = 3
	hugeBlock   = 1500
)

// lasso solves the graphical lasso: it minimises tr(K S) - ln det K + lambda sum |K[i,j]| over
// i != j, by block coordinate descent on W = K^-1 (Friedman, Hastie and Tibshirani, 2008). The
// problem splits exactly by the components of |S| > lambda. Each solve warm-starts the next.
type lasso struct {
	*blocks
	p int
	// allowed says whether a pair may be an edge.
	allowed func(i, j int) bool
	tick    func() error
	// penaliseDiagonal extends the penalty to i = j.
	penaliseDiagonal bool
	// When one component holds most variables, splitting saves less than it costs.
	// Then W is whole, in the order of S, until the penalty is well above wholeAt.
	whole   bool
	wholeAt float64

	// Each variable's lasso regression on the others, and its residual variance.
	terms    [][]term
	residual []float64

	active                activeSet
	target, fitted, zeros []float64
	edges                 []pair
}

// term is a predictor with a slope that is not zero.
type term struct {
	node  int
	slope float64
}

func newLasso(p int, allowed func(i, j int) bool, tick func() error) *lasso {
	return &lasso{
		blocks: identityBlocks(p), p: p, allowed: allowed, tick: tick,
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
	for k := range l.parts {
		part := &l.parts[k]
		err := l.descend(part, s, lambda, tolerance)
		if errors.Is(err, errNoEstimate) {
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
	sets := newDisjointSets(l.p)
	var links []pair
	for i := range l.p {
		row := s[i*l.p:][:i]
		for j := 0; j < i; j++ {
			if j += linalg.FirstApart(row[j:], l.zeros, lambda); j < i && sets.join(i, j) {
				links = append(links, pair{j, i})
			}
		}
	}
	components := newGraph(l.p, links).components()
	l.whole, l.wholeAt = slices.ContainsFunc(components, func(nodes []int) bool { return 4*len(nodes) > 3*l.p }), lambda
	if l.whole {
		components = [][]int{upTo(l.p)}
	}
	l.arrange(components)
	for i, terms := range l.terms {
		if slices.ContainsFunc(terms, func(t term) bool { return l.partOf[t.node] != l.partOf[i] }) {
			l.terms[i] = terms[:0]
		}
	}
}

// restart moves S towards its diagonal by at most lambda. That is positive definite
// and within the dual constraints, which a warm start from another problem need not be.
func (l *lasso) restart(part *block, s []float64, lambda float64) {
	part.load(s, l.p)
	size, top := len(part.nodes), lambda
	for at := range size {
		for _, v := range part.w[at*size:][:at] {
			top = max(top, math.Abs(v))
		}
	}
	linalg.Scale(1-lambda/top, part.w)
	for at, i := range part.nodes {
		part.w[at*size+at] = l.variance(s, i, lambda)
	}
}

func (l *lasso) variance(s []float64, i int, lambda float64) float64 {
	if l.penaliseDiagonal {
		return s[i*l.p+i] + lambda
	}
	return s[i*l.p+i]
}

func (l *lasso) descend(part *block, s []float64, lambda, tolerance float64) error {
	size := len(part.nodes)
	for at, i := range part.nodes {
		part.w[at*size+at] = l.variance(s, i, lambda)
		l.residual[i] = part.w[at*size+at]
	}
	limit := maxLassoSweeps
	if size >= hugeBlock && tolerance >= candidateTolerance {
		limit = roughSweeps
	}
	for sweep, moving := 0, size > 1; moving && sweep < limit; sweep++ {
		if size > slowBlock {
			if err := l.tick(); err != nil {
				return err
			}
		}
		moving = false
		for at, i := range part.nodes {
			row, fitted := part.w[at*size:][:size], l.fitted[:size]
			target := s[i*l.p:][:size]
			if !l.whole {
				target = l.target[:size]
				linalg.Gather(target, s[i*l.p:], part.nodes)
			}
			l.refresh(part, at, at)
			if !l.regress(part, at, target, lambda) {
				l.flush(part, at)
				return errNoEstimate
			}
			fitted[at] = row[at]
			moving = moving || linalg.FirstApart(fitted, row, tolerance) < size
			copy(row, fitted)
			l.commit(part, at)
		}
	}
	return nil
}

// graph has the given edges and those of the last solution.
func (l *lasso) graph(given []pair) *graph {
	edges := append(l.edges[:0], given...)
	for i, terms := range l.terms {
		for _, t := range terms {
			edges = append(edges, pairOf(i, t.node))
		}
	}
	l.edges = edges
	return newGraph(l.p, edges)
}

// precision is the last solution. It averages the two estimates of each entry, which agree at convergence.
func (l *lasso) precision() sparse {
	k := newSparse(l.graph(nil))
	for i, terms := range l.terms {
		k.diag[i] = 1 / l.residual[i]
		for _, t := range terms {
			a, half := k.arc(i, t.node), -t.slope*k.diag[i]/2
			k.off[a] += half
			k.off[k.reverse[a]] += half
		}
	}
	return k
}
