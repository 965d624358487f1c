package gaussian

import (
	"math/bits"
	"math/rand/v2"

	"gems/internal/graph"
	"gems/internal/linalg"
)

// conditioner fills the holes of a sample from N(mean, K^-1). Given a row's observed part o, its
// missing part m has covariance K[m,m]^-1 and mean K[m,m]^-1 pull, where pull = (K mean)[m] - K[m,o] x[o].
// K[m,m] splits into the components of the graph among m. In a sparse graph most have one or
// two members, and those are found for 64 rows at a time.
type conditioner struct {
	*Sample
	// spread, unless nil, receives the sum over rows of the conditional covariances.
	spread []float64

	// tick, unless nil, is called along the way. Its error is kept in stopped, and fails the fill.
	tick    Tick
	stopped error

	k           graph.Sparse
	logDet      linalg.LogSum
	logDetShift float64
	dense       denseRoute
	// Sets of rows, laid out like absent: the holes not yet filled, and those with one neighbour missing.
	waiting, paired []uint64

	slot, members        []int
	links                []link
	pull, block, inverse []float64
}

// link is an entry of K between two members of a component.
type link struct {
	later, earlier int
	value          float64
}

// fill puts the conditional means in the holes. It returns the
// sum over rows of ln det K[m,m], or false if K is not positive definite.
func (c *conditioner) fill(mean []float64, k graph.Sparse) (float64, bool) {
	components, dense := c.routeCosts(k.Size(), safeToInvert(k))
	return c.fillBy(dense < components && c.P <= mostDense, mean, k)
}

func (c *conditioner) fillBy(dense bool, mean []float64, k graph.Sparse) (float64, bool) {
	c.k, c.logDet, c.logDetShift = k, linalg.LogSum{}, 0
	c.waiting, c.paired = linalg.Resize(c.waiting, len(c.absent)), linalg.Resize(c.paired, len(c.absent))
	c.slot, c.members = linalg.Resize(c.slot, c.P), linalg.Resize(c.members, c.P)
	c.pull, c.links = linalg.Resize(c.pull, c.Holes), linalg.Resize(c.links, k.Size())
	clear(c.spread)
	if dense {
		ok := c.fillDense(mean)
		return c.logDet.Value() + c.logDetShift, ok
	}
	c.fillAsIfAlone(mean)
	c.sortHoles()
	c.fillPairs()
	ok := c.eachComponent(c.fillComponent)
	return c.logDet.Value(), ok
}

func (c *conditioner) proceed(work int) bool {
	if c.tick != nil && c.stopped == nil {
		c.stopped = c.tick(work)
	}
	return c.stopped == nil
}

// fillAsIfAlone sets each hole to pull[j] / K[j,j], which is right if no neighbour is missing.
func (c *conditioner) fillAsIfAlone(mean []float64) {
	for j := range mean {
		z := c.variable(j)
		for _, row := range c.holesOf(j) {
			z[row] = 0
		}
	}
	k := &c.k
	for j := range mean {
		rows := c.holesOf(j)
		pull := c.pull[c.holeStart[j]:][:len(rows)]
		clear(pull)
		for a := k.Start[j]; a < k.Start[j+1]; a++ {
			weight, z := k.Off[a], c.variable(k.To[a])
			for h, row := range rows {
				pull[h] -= weight * z[row]
			}
		}
	}
	for j, shift := range mean {
		variance := 1 / k.Diag[j]
		for a := k.Start[j]; a < k.Start[j+1]; a++ {
			shift += k.Off[a] * variance * mean[k.To[a]]
		}
		z, pull := c.variable(j), c.pull[c.holeStart[j]:]
		for h, row := range c.holesOf(j) {
			z[row] = shift + variance*pull[h]
		}
	}
}

// sortHoles sets waiting and paired, and counts the holes that are alone.
func (c *conditioner) sortHoles() {
	words, absent := c.words, c.absent
	for j, precision := range c.k.Diag {
		neighbours, alone := c.k.Neighbours(j), 0
		for w := range words {
			var once, twice uint64
			for _, other := range neighbours {
				word := absent[other*words+w]
				once, twice = once|word, twice|once&word
			}
			own := absent[j*words+w]
			c.waiting[j*words+w], c.paired[j*words+w] = own&once, own&once&^twice
			alone += bits.OnesCount64(own &^ once)
		}
		if alone > 0 && c.spread != nil {
			c.spread[j*c.P+j] = float64(alone) / precision
			c.logDet.AddTimes(alone, precision)
		}
	}
}

// fillPairs finishes the components of two, an edge at a time.
func (c *conditioner) fillPairs() {
	k, words, p := &c.k, c.words, c.P
	for i := range p {
		for a := k.Start[i]; a < k.Start[i+1] && k.To[a] < i; a++ {
			j, count := k.To[a], 0
			zi, zj := c.variable(i), c.variable(j)
			det := k.Diag[i]*k.Diag[j] - k.Off[a]*k.Off[a]
			scale := 1 / det
			varianceI, varianceJ, covariance := k.Diag[j]*scale, k.Diag[i]*scale, -k.Off[a]*scale
			for w := range words {
				both := c.paired[i*words+w] & c.paired[j*words+w]
				c.waiting[i*words+w] &^= both
				c.waiting[j*words+w] &^= both
				for ; both != 0; both &= both - 1 {
					row := w<<6 + bits.TrailingZeros64(both)
					pullI, pullJ := zi[row]*k.Diag[i], zj[row]*k.Diag[j]
					zi[row], zj[row] = varianceI*pullI+covariance*pullJ, covariance*pullI+varianceJ*pullJ
					count++
				}
			}
			if rows := float64(count); count > 0 && c.spread != nil {
				c.spread[i*p+i] += rows * varianceI
				c.spread[j*p+j] += rows * varianceJ
				c.spread[i*p+j], c.spread[j*p+i] = rows*covariance, rows*covariance
				c.logDet.AddTimes(count, det)
			}
		}
	}
}

// eachComponent visits the components of the waiting holes, once for all rows of a pattern, with the
// Cholesky factor of K among the members in block. It reports whether they all had one.
func (c *conditioner) eachComponent(visit func(members []int, first, last int)) bool {
	for root := range c.P {
		for w, leading := range c.leading {
			for word := c.waiting[root*c.words+w] & leading; word != 0; word &= word - 1 {
				first := w<<6 + bits.TrailingZeros64(word)
				members := c.gatherComponent(root, first)
				if m := len(members); !linalg.Cholesky(c.block, m) || !c.proceed(m*m*m) {
					return false
				}
				visit(members, first, c.patternEnd[first])
			}
		}
	}
	return true
}

// gatherComponent takes the component of a row's hole out of waiting, and leaves K among its members in block.
func (c *conditioner) gatherComponent(root, row int) []int {
	k, words, slot, members, links := &c.k, c.words, c.slot, c.members, c.links
	absent, waiting, bit := c.absent[row>>6:], c.waiting[row>>6:], uint64(1)<<(row&63)
	m, linked := 1, 0
	members[0], slot[root] = root, 0
	waiting[root*words] &^= bit
	for at := 0; at < m; at++ {
		for a, end := k.Start[members[at]], k.Start[members[at]+1]; a < end; a++ {
			other := k.To[a]
			if absent[other*words]&bit == 0 {
				continue
			}
			if waiting[other*words]&bit != 0 {
				waiting[other*words] &^= bit
				members[m], slot[other] = other, m
				m++
			}
			if slot[other] > at {
				links[linked] = link{slot[other], at, k.Off[a]}
				linked++
			}
		}
	}
	block := linalg.Resize(c.block, m*m)
	clear(block)
	for at, j := range members[:m] {
		block[at*m+at] = k.Diag[j]
	}
	for _, l := range links[:linked] {
		block[l.later*m+l.earlier] = l.value
	}
	c.block = block
	return members[:m]
}

func (c *conditioner) fillComponent(members []int, first, last int) {
	m, z, stride, pull := len(members), c.z, len(c.rows), c.pull
	c.inverse = linalg.Resize(c.inverse, m*m)
	inverse := c.inverse
	linalg.Inverse(inverse, c.block, m)
	for row := first; row < last; row++ {
		for at, j := range members {
			pull[at] = z[j*stride+row] * c.k.Diag[j]
		}
		for at, j := range members {
			sum := 0.0
			for b, v := range inverse[at*m:][:m] {
				sum += v * pull[b]
			}
			z[j*stride+row] = sum
		}
	}
	if c.spread == nil {
		return
	}
	for at, j := range members {
		c.logDet.AddTimes(last-first, c.block[at*m+at]*c.block[at*m+at])
		spread := c.spread[j*c.P:][:c.P]
		for b, other := range members {
			spread[other] += float64(last-first) * inverse[at*m+b]
		}
	}
}

// addNoise turns the conditional means that fill has left into draws. With K[m,m] = L L',
// the noise is L'^-1 times independent normal numbers.
func (c *conditioner) addNoise(noise *rand.Rand) {
	copy(c.waiting, c.absent)
	c.eachComponent(func(members []int, first, last int) {
		draw := c.pull[:len(members)]
		for row := first; row < last; row++ {
			for at := range draw {
				draw[at] = noise.NormFloat64()
			}
			linalg.SolveUpper(c.block, len(members), draw)
			for at, j := range members {
				c.z[j*len(c.rows)+row] += draw[at]
			}
		}
	})
}
