package lasso

import (
	"math"

	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
)

// activeSet is one variable's lasso regression while it is being solved: the first
// count entries of each list belong to the predictors that may be non-zero.
type activeSet struct {
	count                 int
	slots, starts         []int
	signs, beta, solution []float64
	violators             []graph.Ranked
	// member keeps out an active predictor that rounding makes look like a violator.
	member []bool
}

func newActiveSet(p int) activeSet {
	return activeSet{
		slots: make([]int, p), starts: make([]int, p), member: make([]bool, p),
		signs: make([]float64, p), beta: make([]float64, p), solution: make([]float64, p),
	}
}

func (a *activeSet) add(slot int, beta, sign float64) {
	a.slots[a.count], a.beta[a.count], a.signs[a.count] = slot, beta, math.Copysign(1, sign)
	a.count++
}

// A factorisation for each drop is dear in an active set past hastyCount, so the first rounds there are hasty.
const hastyCount, hastyRounds = 24, 4

// regress minimises b'Wb/2 - b'target + lambda |b| for the variable in slot at, and leaves W b in
// fitted. It solves exactly on an active set, then admits the worst violators of optimality.
func (l *lasso) regress(part *graph.Block, at int, target []float64, lambda float64) bool {
	i, size, set := part.Nodes[at], len(part.Nodes), &l.active
	fitted := l.fitted[:size]
	set.count = 0
	for _, t := range l.terms[i] {
		set.add(l.Slot[t.node], t.slope, t.slope)
	}
	for round := 0; ; round++ {
		if !l.solveActive(part, at, target, lambda, round < hastyRounds && set.count > hastyCount) {
			l.terms[i] = l.terms[i][:0]
			return false
		}
		linalg.Combine(fitted, part.W, set.starts[:set.count], set.beta)
		fitted[at] = target[at]
		first := linalg.FirstApart(target, fitted, lambda*(1+1e-9))
		if first == size || round == size+10 || !l.admit(part, i, target, lambda, first) {
			break
		}
	}
	if cap(l.terms[i]) < set.count {
		l.terms[i] = make([]term, 2*set.count+4)
	}
	terms, residual := l.terms[i][:set.count], part.W[at*size+at]
	for u, k := range set.slots[:set.count] {
		terms[u] = term{part.Nodes[k], set.beta[u]}
		residual -= set.beta[u] * fitted[k]
	}
	l.terms[i], l.residual[i] = terms, residual
	return residual > gaussian.VarianceFloor
}

// admit adds the worst violators, from slot first on, to the active set of i. It reports whether there were any.
func (l *lasso) admit(part *graph.Block, i int, target []float64, lambda float64, first int) bool {
	set, size := &l.active, len(part.Nodes)
	for _, k := range set.slots[:set.count] {
		set.member[k] = true
	}
	worst := set.violators[:0]
	for k := first; k < size; k += 1 + linalg.FirstApart(target[k+1:], l.fitted[k+1:], lambda*(1+1e-9)) {
		if !set.member[k] && l.allowed(i, part.Nodes[k]) {
			worst = graph.KeepStrongest(worst, graph.Ranked{Node: k, Strength: math.Abs(target[k] - l.fitted[k])}, 4+set.count/2)
		}
	}
	for _, k := range set.slots[:set.count] {
		set.member[k] = false
	}
	for _, v := range worst {
		set.add(v.Node, 0, target[v.Node]-l.fitted[v.Node])
	}
	set.violators = worst
	return len(worst) > 0
}

// solveActive moves the coefficients towards the solution with the present signs,
// and drops each that reaches zero on the way. Every drop costs a factorisation, so in haste
// it drops all that change sign at once. That may be wrong, and the next round then readmits them.
func (l *lasso) solveActive(part *graph.Block, at int, target []float64, lambda float64, haste bool) bool {
	for set := &l.active; ; {
		slots, solution := set.slots[:set.count], set.solution[:set.count]
		for u, k := range slots {
			solution[u], set.starts[u] = target[k]-lambda*set.signs[u], k*len(part.Nodes)
		}
		if !l.SolveAmong(part, at, slots, solution) {
			return false
		}
		crossed := false
		for u, v := range solution {
			crossed = crossed || v*set.signs[u] < 0
		}
		if !crossed {
			set.beta, set.solution = set.solution, set.beta
			return true
		}
		set.dropCrossed(haste)
	}
}

// dropCrossed steps towards the solution as far as the first coefficient to reach zero, or in haste all the way.
func (a *activeSet) dropCrossed(haste bool) {
	solution, step := a.solution[:a.count], 1.0
	crossing := func(u int) float64 { return a.beta[u] / (a.beta[u] - solution[u]) }
	for u, v := range solution {
		if !haste && v*a.signs[u] < 0 && crossing(u) < step {
			step = crossing(u)
		}
	}
	a.count = 0
	for u, v := range solution {
		if v*a.signs[u] >= 0 || crossing(u) > step {
			a.add(a.slots[u], a.beta[u]+step*(v-a.beta[u]), a.signs[u])
		}
	}
}
