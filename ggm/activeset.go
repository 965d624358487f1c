package ggm

import (
	"math"

	"gems/internal/linalg"
)

// regress minimises b'Wb/2 - b'target + lambda |b| for the variable in slot at, and leaves W b in
// fitted. It solves exactly on an active set, then admits the worst violators of optimality.
func (l *lasso) regress(part *block, at int, target []float64, lambda float64) bool {
	i, size := part.nodes[at], len(part.nodes)
	fitted := l.fitted[:size]
	l.slots, l.signs = l.slots[:0], l.signs[:0]
	for u, j := range l.active[i] {
		l.slots, l.signs = append(l.slots, l.slot[j]), append(l.signs, math.Copysign(1, l.beta[i][u]))
	}
	for round := range size + 10 {
		if !l.solveActive(part, at, target, lambda, round < 4 && len(l.slots) > 24) {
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
func (l *lasso) solveActive(part *block, at int, target []float64, lambda float64, haste bool) bool {
	i := part.nodes[at]
	for {
		m, beta := len(l.slots), l.beta[i]
		solution, signs := l.solution[:m], l.signs
		l.starts = l.starts[:m]
		for u, k := range l.slots {
			solution[u], l.starts[u] = target[k]-lambda*signs[u], k*len(part.nodes)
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
