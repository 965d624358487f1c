package ggm

import (
	"math/rand/v2"

	"gems/internal/linalg"
)

// conditioner fills the holes of a sample from N(mean, K^-1). Given a row's observed part o,
// its missing part m has covariance K[m,m]^-1 and mean mean[m] - K[m,m]^-1 K[m,o] (x[o] - mean[o]).
// K[m,m] splits into the components of the graph among m, which are tiny in a sparse graph.
type conditioner struct {
	*sample
	// spread, unless nil, receives the sum over rows of the conditional covariances.
	spread []float64
	// noise, unless nil, turns conditional means into draws.
	noise *rand.Rand

	k       sparse
	shift   []float64 // K mean
	slot    []int     // observedSlot, waitingSlot, or the position in its component
	members []int
	logDet  linalg.LogSum

	block, inverse, pull []float64
}

const (
	observedSlot = -1
	waitingSlot  = -2
)

// fill returns the sum over rows of ln det K[m,m], or false if K is not positive definite.
func (c *conditioner) fill(mean []float64, k sparse) (float64, bool) {
	c.k, c.logDet = k, linalg.LogSum{}
	c.shift, c.slot = linalg.Resize(c.shift, c.p), linalg.Resize(c.slot, c.p)
	c.members, c.pull = linalg.Resize(c.members, c.p), linalg.Resize(c.pull, c.p)
	slot, start, to, off := c.slot, k.start, k.to, k.off
	for j := range slot {
		slot[j], c.shift[j] = observedSlot, k.diag[j]*mean[j]
		for a := start[j]; a < start[j+1]; a++ {
			c.shift[j] += off[a] * mean[to[a]]
		}
	}
	clear(c.spread)
	for _, pat := range c.patterns {
		for _, j := range pat.missing {
			slot[j] = waitingSlot
		}
		if !c.fillPattern(pat) {
			return 0, false
		}
		for _, j := range pat.missing {
			slot[j] = observedSlot
		}
	}
	return c.logDet.Value(), true
}

// fillPattern takes the components of a pattern in turn. Most have one
// or two members and a single row, so those are done in place by formula.
func (c *conditioner) fillPattern(pat pattern) bool {
	slot, members, pull, shift := c.slot, c.members, c.pull, c.shift
	start, to, off, diag := c.k.start, c.k.to, c.k.off, c.k.diag
	z, stride, spread, p := c.z[pat.first:], len(c.rows), c.spread, c.p
	direct := pat.last == pat.first+1 && spread != nil
	for _, root := range pat.missing {
		if slot[root] != waitingSlot {
			continue
		}
		// One walk finds the component and the first row's K mean - K[m,o] x[o].
		m, link := 1, 0.0
		members[0], slot[root] = root, 0
		for at := 0; at < m; at++ {
			j := members[at]
			sum := shift[j]
			for a, end := start[j], start[j+1]; a < end; a++ {
				if other := to[a]; slot[other] == observedSlot {
					sum -= off[a] * z[other*stride]
				} else if slot[other] == waitingSlot {
					slot[other], members[m], link = m, other, off[a]
					m++
				}
			}
			pull[at] = sum
		}
		switch other := members[m-1]; {
		case direct && m == 1:
			variance := 1 / diag[root]
			z[root*stride] = pull[0] * variance
			spread[root*p+root] += variance
			c.logDet.Add(diag[root])
		case direct && m == 2:
			det := diag[root]*diag[other] - link*link
			first, second, both := diag[other]/det, diag[root]/det, -link/det
			z[root*stride], z[other*stride] = first*pull[0]+both*pull[1], both*pull[0]+second*pull[1]
			spread[root*p+root] += first
			spread[other*p+other] += second
			spread[root*p+other] += both
			spread[other*p+root] += both
			c.logDet.Add(det)
		case !c.fillComponent(members[:m], pat):
			return false
		}
	}
	return true
}

// fillComponent fills the members in each row of a pattern. pull is ready for the first.
func (c *conditioner) fillComponent(members []int, pat pattern) bool {
	if !c.factorise(members, pat.last-pat.first) {
		return false
	}
	slot, start, to, off := c.slot, c.k.start, c.k.to, c.k.off
	m, z, stride, pull := len(members), c.z, len(c.rows), c.pull
	for row := pat.first; row < pat.last; row++ {
		for at := 0; at < m && row > pat.first; at++ {
			j := members[at]
			sum := c.shift[j]
			for a := start[j]; a < start[j+1]; a++ {
				if slot[to[a]] == observedSlot {
					sum -= off[a] * z[to[a]*stride+row]
				}
			}
			pull[at] = sum
		}
		linalg.SolveLower(c.block, m, pull)
		for at := 0; c.noise != nil && at < m; at++ {
			pull[at] += c.noise.NormFloat64()
		}
		linalg.SolveUpper(c.block, m, pull)
		for at, j := range members {
			z[j*stride+row] = pull[at]
		}
	}
	return true
}

// factorise leaves the Cholesky factor of K among the members in block, and
// counts its determinant and inverse for that many rows.
func (c *conditioner) factorise(members []int, rows int) bool {
	m, slot, k := len(members), c.slot, &c.k
	c.block, c.inverse = linalg.Resize(c.block, m*m), linalg.Resize(c.inverse, m*m)
	block, inverse := c.block, c.inverse
	for at, j := range members {
		row := block[at*m:][:m]
		for b := 0; b < at; b++ {
			row[b] = 0
		}
		row[at] = k.diag[j]
		for a := k.start[j]; a < k.start[j+1]; a++ {
			if b := slot[k.to[a]]; b >= 0 {
				row[b] = k.off[a]
			}
		}
	}
	if !linalg.Cholesky(block, m) {
		return false
	}
	if c.spread == nil {
		return true
	}
	linalg.Inverse(inverse, block, m)
	for at, j := range members {
		c.logDet.AddTimes(rows, block[at*m+at]*block[at*m+at])
		spread := c.spread[j*c.p:][:c.p]
		for b, other := range members {
			spread[other] += float64(rows) * inverse[at*m+b]
		}
	}
	return true
}
