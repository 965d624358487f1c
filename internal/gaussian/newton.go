package gaussian

import (
	"math"

	"gems/internal/graph"
	"gems/internal/linalg"
)

const (
	maxNewtonSteps = 60
	// usualNewtonSteps is the work, in steps of Newton's method, that descent gets before it hands over.
	usualNewtonSteps = 4
	fewestSweeps     = 40
)

// sweepsBeforeNewton is how many sweeps of a block cost as much as Newton's method is likely to.
func sweepsBeforeNewton(part *graph.Block, g *graph.Graph) int {
	size, sweep := float64(len(part.Nodes)), 0.0
	m := size
	for _, i := range part.Nodes {
		d := float64(g.Degree(i))
		m, sweep = m+d/2, sweep+d*(d*(d/6+3)+size)+200
	}
	return int(min(fewestSweeps+usualNewtonSteps*m*m*(m/6+4)/sweep, maxSweeps))
}

// newton minimises tr(K S) - ln det K over the entries of one block. Near collinearity slows coordinate descent without
// bound and leaves Newton's method as it is, until the Hessian, whose condition is that of W squared, is lost in rounding.
type newton struct {
	size int
	// K is the sum of theta[u] (e_a e_b' + e_b e_a') over the pairs of slots (a, b) = (first[u], second[u]).
	first, second               []int
	s, theta, trial, step, info []float64
	k, w                        []float64
}

// value is the objective, which is infinite unless K is positive definite. It leaves K's factor in k.
func (n *newton) value(theta []float64) float64 {
	clear(n.k)
	for u, a := range n.first {
		n.k[a*n.size+n.second[u]] += theta[u]
		n.k[n.second[u]*n.size+a] += theta[u]
	}
	if !linalg.Cholesky(n.k, n.size) {
		return math.Inf(1)
	}
	return 2*linalg.Dot(theta, n.s) - linalg.LogDet(n.k, n.size)
}

// fitNewton starts from the precision in raw, and reports whether it came within tolerance. Only then does it change the block.
func (c *completion) fitNewton(part *graph.Block, s graph.Sparse, tolerance float64) (bool, error) {
	size, raw := len(part.Nodes), &c.raw
	n := newton{size: size, k: make([]float64, size*size), w: make([]float64, size*size)}
	add := func(a, b int, s, theta float64) {
		n.first, n.second, n.s, n.theta = append(n.first, a), append(n.second, b), append(n.s, s), append(n.theta, theta)
	}
	for at, i := range part.Nodes {
		add(at, at, s.Diag[i], raw.Diag[i]/2)
	}
	var arcs []int
	for at, i := range part.Nodes {
		for a := s.Start[i]; a < s.Start[i+1] && s.To[a] < i; a++ {
			add(at, c.slots[a], s.Off[a], (raw.Off[a]+raw.Off[s.Reverse[a]])/2)
			arcs = append(arcs, a)
		}
	}
	m := len(n.theta)
	c.hessian = linalg.Resize(c.hessian, m*m)
	n.trial, n.step, n.info = make([]float64, m), make([]float64, m), c.hessian
	if done, err := n.minimise(tolerance, c.tick); !done {
		return false, err
	}
	copy(part.W, n.w)
	for at, i := range part.Nodes {
		raw.Diag[i] = 2 * n.theta[at]
	}
	for u, a := range arcs {
		raw.Off[a], raw.Off[s.Reverse[a]] = n.theta[size+u], n.theta[size+u]
	}
	return true, nil
}

func (n *newton) minimise(tolerance float64, tick Tick) (bool, error) {
	m, value := len(n.theta), n.value(n.theta)
	for ridge := 1e-7; math.IsInf(value, 1) && ridge < 100; ridge *= 4 {
		linalg.Scale(1+ridge, n.theta[:n.size])
		value = n.value(n.theta)
	}
	for steps := 0; steps < maxNewtonSteps && !math.IsInf(value, 1); steps++ {
		if err := tick(m * m * (m/6 + 4)); err != nil {
			return false, err
		}
		linalg.Inverse(n.w, n.k, n.size)
		for u, a := range n.first {
			n.step[u] = n.w[a*n.size+n.second[u]] - n.s[u]
		}
		linalg.PairProducts(n.info, n.w, n.size, n.first, n.second)
		if !linalg.Cholesky(n.info, m) {
			return false, nil
		}
		linalg.SolveLower(n.info, m, n.step)
		// The full step promises this fall. Rounding hides one below about 1e-16 tr K.
		gap, rounding := linalg.Dot(n.step, n.step), 0.0
		for _, half := range n.theta[:n.size] {
			rounding += 1e-15 * half
		}
		if gap <= tolerance {
			return true, nil
		}
		linalg.SolveUpper(n.info, m, n.step)
		for length := 1.0; ; length /= 2 {
			copy(n.trial, n.theta)
			linalg.Axpy(length, n.step, n.trial)
			if next := n.value(n.trial); next < value-length*gap/4 {
				n.theta, n.trial, value = n.trial, n.theta, next
				// Near the minimum a full step squares the gap, so no new Hessian is needed to know it.
				if length == 1 && gap < 0.01 && 4*gap*gap <= tolerance {
					linalg.Inverse(n.w, n.k, n.size)
					return true, nil
				}
				break
			}
			if gap <= 10*rounding || length < 1e-3 {
				return gap <= 10*rounding, nil
			}
		}
	}
	return false, nil
}
