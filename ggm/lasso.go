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

	// Each variable's lasso regression on the others, and its residual variance.
	active   [][]int
	beta     [][]float64
	residual []float64

	target, fitted, zeros, signs, solution []float64
	slots, starts                          []int
	violators                              []ranked
}

// ranked is a node with the strength that it is ranked by.
type ranked struct {
	node     int
	strength float64
}

// keepStrongest inserts item into a list sorted by falling strength, of at most limit items.
func keepStrongest(list []ranked, item ranked, limit int) []ranked {
	if len(list) < limit {
		list = append(list, item)
	} else if item.strength <= list[limit-1].strength {
		return list
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].strength < item.strength; at-- {
		list[at] = list[at-1]
	}
	list[at] = item
	return list
}

func newLasso(p int, allowed func(i, j int) bool, tick func() error) *lasso {
	return &lasso{
		blocks: identityBlocks(p), p: p, allowed: allowed, tick: tick,
		active: make([][]int, p), beta: make([][]float64, p), residual: make([]float64, p),
		target: make([]float64, p), fitted: make([]float64, p), zeros: make([]float64, p),
		solution: make([]float64, p), starts: make([]int, p),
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

// solve returns K, sweeping until no entry of W moves by more than tolerance.
func (l *lasso) solve(s []float64, lambda, tolerance float64) (sparse, error) {
	l.split(s, lambda)
	for k := range l.parts {
		part := &l.parts[k]
		err := l.descend(part, s, lambda, tolerance)
		if errors.Is(err, errNoEstimate) {
			l.restart(part, s, lambda)
			err = l.descend(part, s, lambda, tolerance)
		}
		if err != nil {
			return sparse{}, err
		}
	}
	return l.precision(), nil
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
	l.arrange(newGraph(l.p, links).components())
	for i, active := range l.active {
		if slices.ContainsFunc(active, func(j int) bool { return l.partOf[j] != l.partOf[i] }) {
			l.active[i], l.beta[i] = active[:0], l.beta[i][:0]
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
			linalg.Gather(l.target, s[i*l.p:], part.nodes)
			l.refresh(part, at, at)
			if !l.regress(part, at, lambda) {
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

// regress minimises b'Wb/2 - b's + lambda |b| for the variable in slot at, and leaves W b in
// fitted. It solves exactly on an active set, then admits the worst violators of optimality.
func (l *lasso) regress(part *block, at int, lambda float64) bool {
	i, size := part.nodes[at], len(part.nodes)
	target, fitted := l.target[:size], l.fitted[:size]
	l.slots, l.signs = l.slots[:0], l.signs[:0]
	for u, j := range l.active[i] {
		l.slots, l.signs = append(l.slots, l.slot[j]), append(l.signs, math.Copysign(1, l.beta[i][u]))
	}
	for round := range size + 10 {
		if !l.solveActive(part, at, lambda, round < 4 && len(l.slots) > 24) {
			return false
		}
		linalg.Combine(fitted, part.w, l.starts, l.beta[i])
		fitted[at], l.violators = target[at], l.violators[:0]
		for k := 0; k < size; k++ {
			if k += linalg.FirstApart(target[k:], fitted[k:], lambda*(1+1e-9)); k < size && l.allowed(i, part.nodes[k]) {
				l.violators = keepStrongest(l.violators, ranked{k, math.Abs(target[k] - fitted[k])}, 4+len(l.slots)/2)
			}
		}
		if len(l.violators) == 0 {
			break
		}
		for _, v := range l.violators {
			l.slots, l.signs = append(l.slots, v.node), append(l.signs, math.Copysign(1, target[v.node]-fitted[v.node]))
			l.beta[i] = append(l.beta[i], 0)
		}
	}
	l.active[i], l.residual[i] = l.active[i][:0], part.w[at*size+at]
	for u, k := range l.slots {
		l.active[i] = append(l.active[i], part.nodes[k])
		l.residual[i] -= l.beta[i][u] * fitted[k]
	}
	return l.residual[i] > varianceFloor
}

// solveActive moves the coefficients towards the solution with the present signs,
// and drops each that reaches zero on the way. Every drop costs a factorisation, so in haste
// it drops all that change sign at once. That may be wrong, and the next round then readmits them.
func (l *lasso) solveActive(part *block, at int, lambda float64, haste bool) bool {
	i := part.nodes[at]
	for {
		m, beta := len(l.slots), l.beta[i]
		solution, signs := l.solution[:m], l.signs
		l.starts = l.starts[:m]
		for u, k := range l.slots {
			solution[u], l.starts[u] = l.target[k]-lambda*signs[u], k*len(part.nodes)
		}
		if !l.solveAmong(part, at, l.slots, solution) {
			l.active[i], l.beta[i] = l.active[i][:0], beta[:0]
			return false
		}
		step := 1.0
		crossing := func(u int) float64 { return beta[u] / (beta[u] - solution[u]) }
		for u, v := range solution {
			if !haste && v*signs[u] < 0 && crossing(u) < step {
				step = crossing(u)
			}
		}
		kept := 0
		for u, v := range solution {
			if v*signs[u] < 0 && crossing(u) <= step {
				continue
			}
			l.slots[kept], signs[kept], beta[kept] = l.slots[u], signs[u], beta[u]+step*(v-beta[u])
			kept++
		}
		if kept == m {
			return true
		}
		l.slots, l.signs, l.beta[i] = l.slots[:kept], signs[:kept], beta[:kept]
	}
}

// precision averages the two estimates of each entry, which agree at convergence.
func (l *lasso) precision() sparse {
	var edges []pair
	for i, active := range l.active {
		for _, j := range active {
			edges = append(edges, pairOf(i, j))
		}
	}
	k := newSparse(newGraph(l.p, edges))
	for i, active := range l.active {
		k.diag[i] = 1 / l.residual[i]
		for u, j := range active {
			a, half := k.arc(i, j), -l.beta[i][u]*k.diag[i]/2
			k.off[a] += half
			k.off[k.reverse[a]] += half
		}
	}
	return k
}
