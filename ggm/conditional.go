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
	slot, start, to, off := c.slot, k.start, k.to, k.off
	for j := range slot {
		slot[j], c.shift[j] = observedSlot, k.diag[j]*mean[j]
		for a := start[j]; a < start[j+1]; a++ {
			c.shift[j] += off[a] * mean[to[a]]
		}
	}
	clear(c.spread)
	for at := range c.patterns {
		pat := &c.patterns[at]
		for _, j := range pat.missing {
			slot[j] = waitingSlot
		}
		for _, j := range pat.missing {
			if slot[j] == waitingSlot && !c.fillComponent(j, pat) {
				return 0, false
			}
		}
		for _, j := range pat.missing {
			slot[j] = observedSlot
		}
	}
	return c.logDet.Value(), true
}

// fillComponent fills the missing variables that are linked to root, in each row of a pattern.
func (c *conditioner) fillComponent(root int, pat *pattern) bool {
	slot, start, to, off := c.slot, c.k.start, c.k.to, c.k.off
	z, stride := c.z, len(c.rows)
	members, pull := append(c.members[:0], root), c.pull[:0]
	slot[root] = 0
	// One walk finds the component and the first row's K mean - K[m,o] x[o].
	for at := 0; at < len(members); at++ {
		j := members[at]
		sum := c.shift[j]
		for a := start[j]; a < start[j+1]; a++ {
			if other := to[a]; slot[other] == observedSlot {
				sum -= off[a] * z[other*stride+pat.first]
			} else if slot[other] == waitingSlot {
				slot[other], members = len(members), append(members, other)
			}
		}
		pull = append(pull, sum)
	}
	c.members, c.pull = members, pull
	if len(members) == 1 && pat.last == pat.first+1 && c.spread != nil {
		variance := 1 / c.k.diag[root]
		z[root*stride+pat.first] = pull[0] * variance
		c.spread[root*c.p+root] += variance
		c.logDet.Add(c.k.diag[root])
		return true
	}
	if !c.factorise(pat.last - pat.first) {
		return false
	}
	m := len(members)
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
func (c *conditioner) factorise(rows int) bool {
	members, slot, k := c.members, c.slot, &c.k
	m := len(members)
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
