package forest

import (
	"math"
	"math/rand/v2"

	"gems/glm/internal/scratch"
)

// Slot is a wanted variable that a row lacks.
type Slot struct {
	Node int
	// Means is nil for a factor. For a number it holds the mean by level.
	Means []float64
	// anchor is the missing factor whose level the slot takes, or None.
	anchor int
}

// Mixture is the joint distribution of some of a row's missing values. Each component fixes the
// levels of the missing factors that matter, and leaves the numbers Gaussian.
type Mixture struct {
	Slots []Slot
	// Weights are the probabilities of the components.
	Weights []float64
	// Levels has a row per component and an entry per slot: a factor's level, or an index into Means.
	Levels []uint16
	// Covariance is that of the slots within any component. It is zero for factors.
	Covariance []float64
	// Sampled says that the components are a random sample, because they were too many to list.
	Sampled bool
}

// Mixer builds mixtures. It is not safe for concurrent use.
type Mixer struct {
	limit int
	seed  uint64
	pcg   rand.PCG

	slots   []Slot
	numbers []float64
	levels  []uint16

	cells, anchors, position []int32
	needed                   []bool
	combination              []uint16
	scratch                  []float64
}

// NewMixer returns a mixer that lists up to limit components, and samples that many when there are more.
func NewMixer(limit int, seed uint64) *Mixer { return &Mixer{limit: limit, seed: seed} }

// Reset frees the memory of all earlier mixtures for use by later ones.
func (m *Mixer) Reset() { m.slots, m.numbers, m.levels = m.slots[:0], m.numbers[:0], m.levels[:0] }

// Mix returns the distribution of the wanted nodes that the row lacks. It has no slots when the row
// has them all. A sample depends only on the seed, the key and the node, so that it changes
// little from one forest, or one list of wanted nodes, to the next.
func (m *Mixer) Mix(f *Forest, p *Posterior, wanted []int, key uint64) Mixture {
	m.cells, m.anchors, m.position = m.cells[:0], m.anchors[:0], m.position[:0]
	for _, v := range wanted {
		if math.IsNaN(p.Values[v]) {
			m.cells = append(m.cells, p.cellOf[v])
		}
	}
	size := len(m.cells)
	if size == 0 {
		return Mixture{}
	}
	out := Mixture{Slots: scratch.Take(&m.slots, size), Covariance: scratch.Take(&m.numbers, size*size)}
	components, shared := 1, false
	for s, k := range m.cells {
		c := &p.cells[k]
		out.Slots[s] = Slot{Node: int(c.node), anchor: None}
		if c.anchor != k {
			out.Slots[s].Means = p.own(c)
			for t, other := range m.cells[:s+1] {
				if p.cells[other].hole == c.hole && p.cells[other].anchor != other {
					value := p.covariance(k, other)
					out.Covariance[s*size+t], out.Covariance[t*size+s] = value, value
				}
			}
		}
		position := None
		if c.anchor != None {
			out.Slots[s].anchor = int(p.cells[c.anchor].node)
			for position = 0; position < len(m.anchors) && m.anchors[position] != c.anchor; position++ {
				shared = shared || p.cells[m.anchors[position]].hole == c.hole
			}
			if position == len(m.anchors) {
				m.anchors = append(m.anchors, c.anchor)
				components = min(components*int(p.cells[c.anchor].size), m.limit+1)
			}
		}
		m.position = append(m.position, int32(position))
	}
	out.Sampled = components > m.limit
	components = min(components, m.limit)
	out.Weights, out.Levels = scratch.Take(&m.numbers, components), scratch.Take(&m.levels, components*size)
	if out.Sampled {
		m.sample(f, p, &out, key)
	} else {
		m.list(f, p, &out, shared)
	}
	return out
}

// markAncestors marks the anchors and the cells above them.
func (m *Mixer) markAncestors(p *Posterior) {
	scratch.Zeroed(&m.needed, len(p.cells))
	for _, k := range m.anchors {
		for ; k != None && !m.needed[k]; k = p.cells[k].up {
			m.needed[k] = true
		}
	}
}

// list enumerates the levels of the anchors. They are independent unless some share a hole.
func (m *Mixer) list(f *Forest, p *Posterior, out *Mixture, shared bool) {
	if shared {
		m.markAncestors(p)
	}
	combination := scratch.Zeroed(&m.combination, len(m.anchors))
	for k := range out.Weights {
		if out.Weights[k] = 1; shared {
			out.Weights[k] = m.jointProbability(f, p)
		} else {
			for a, anchor := range m.anchors {
				out.Weights[k] *= p.own(&p.cells[anchor])[combination[a]]
			}
		}
		for s, position := range m.position {
			if position != None {
				out.Levels[k*len(m.position)+s] = combination[position]
			}
		}
		for a, anchor := range m.anchors {
			if combination[a]++; int32(combination[a]) < p.cells[anchor].size {
				break
			}
			combination[a] = 0
		}
	}
}

// jointProbability is that of the current combination. Passing up, fits[l] is the probability
// that the anchors at or under a cell take their levels, given level l of the cell.
func (m *Mixer) jointProbability(f *Forest, p *Posterior) float64 {
	store := scratch.Zeroed(&m.scratch, len(p.store))
	for k, needed := range m.needed {
		if c := &p.cells[k]; needed {
			for l := range c.size {
				store[c.at+l] = 1
			}
		}
	}
	for a, anchor := range m.anchors {
		c := &p.cells[anchor]
		clear(store[c.at : c.at+c.size])
		store[c.at+int32(m.combination[a])] = 1
	}
	probability := 1.0
	for k := len(p.cells) - 1; k >= 0; k-- {
		if !m.needed[k] {
			continue
		}
		c := &p.cells[k]
		fits := store[c.at : c.at+c.size]
		if c.up == None {
			total := 0.0
			for l, own := range p.own(c) {
				total += own * fits[l]
			}
			probability *= total
			continue
		}
		table, below, above := f.Nodes[c.node].Table, p.below(c), store[p.cells[c.up].at:]
		for level, likelihood := range p.message(c) {
			if above[level] == 0 {
				continue
			}
			total := 0.0
			for l, fit := range fits {
				total += table[level*len(fits)+l] * below[l] * fit
			}
			above[level] *= total / likelihood
		}
	}
	return probability
}

// sample draws the anchors from the top down, by Latin hypercube sampling.
func (m *Mixer) sample(f *Forest, p *Posterior, out *Mixture, key uint64) {
	m.markAncestors(p)
	drawn, uniforms := scratch.Zeroed(&m.combination, len(p.cells)*m.limit), scratch.Zeroed(&m.scratch, m.limit)
	rng := rand.New(&m.pcg)
	for k, needed := range m.needed {
		if !needed {
			continue
		}
		c := &p.cells[k]
		m.pcg.Seed(scramble(m.seed^scramble(key)), scramble(uint64(c.node)))
		jitter := rng.Float64()
		for h := range uniforms {
			other := rng.IntN(h + 1)
			uniforms[h] = uniforms[other]
			uniforms[other] = (float64(h) + jitter) / float64(m.limit)
		}
		for h, uniform := range uniforms {
			above := 0
			if c.up != None {
				above = int(drawn[int(c.up)*m.limit+h])
			}
			drawn[k*m.limit+h] = uint16(p.drawLevel(f, c, above, uniform))
		}
	}
	for h := range out.Weights {
		out.Weights[h] = 1 / float64(m.limit)
		for s, position := range m.position {
			if position != None {
				out.Levels[h*len(m.position)+s] = drawn[int(m.anchors[position])*m.limit+h]
			}
		}
	}
}

// drawLevel inverts the distribution of a factor cell, given the level of its parent if that is missing.
func (p *Posterior) drawLevel(f *Forest, c *cell, above int, uniform float64) int {
	if c.up == None {
		return pick(p.own(c), uniform)
	}
	table, last := f.Nodes[c.node].Table[above*int(c.size):], 0
	uniform *= p.message(c)[above]
	for l, likelihood := range p.below(c) {
		if likelihood > 0 {
			last = l
		}
		if uniform -= table[l] * likelihood; uniform < 0 {
			break
		}
	}
	return last
}

// pick returns the index at which the cumulative probability passes uniform.
func pick(probabilities []float64, uniform float64) int {
	last := 0
	for k, probability := range probabilities {
		if probability > 0 {
			last = k
		}
		if uniform -= probability; uniform < 0 {
			break
		}
	}
	return last
}

// scramble is the SplitMix64 finaliser, which makes neighbouring seeds unrelated.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
