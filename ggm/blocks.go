package ggm

import "gems/internal/linalg"

// blocks is a dense symmetric matrix that is zero between the components of a graph.
// It holds the model's covariance W, so that work and memory go by component.
type blocks struct {
	layout
	// previous is the layout before the last regrouping, whose space the next one takes.
	previous layout

	// pending lists where the rows begin that have been rewritten but not yet copied to their columns.
	pending      []int
	factor, line []float64
	index        []int
}

type layout struct {
	parts        []block
	partOf, slot []int
	buffer       []float64
}

type block struct {
	nodes []int
	w     []float64
	// offset counts the nodes of the blocks before it.
	offset int
}

// identityBlocks starts with independent variables of unit variance.
func identityBlocks(p int) *blocks {
	b := &blocks{line: make([]float64, p), index: make([]int, p)}
	b.set(newGraph(p, nil).components())
	for i := range p {
		b.buffer[i] = 1
	}
	return b
}

func (b *blocks) at(i, j int) float64 {
	if b.partOf[i] != b.partOf[j] {
		return 0
	}
	part := &b.parts[b.partOf[i]]
	return part.w[b.slot[i]*len(part.nodes)+b.slot[j]]
}

// set gives each component a block of unspecified contents.
func (l *layout) set(components [][]int) {
	p, entries := 0, 0
	for _, nodes := range components {
		p, entries = p+len(nodes), entries+len(nodes)*len(nodes)
	}
	if cap(l.buffer) < entries && 8*entries > p*p {
		l.buffer = make([]float64, p*p) // growing by steps would leave several such buffers behind
	}
	l.buffer, l.parts = linalg.Resize(l.buffer, entries), linalg.Resize(l.parts, len(components))
	l.partOf, l.slot = linalg.Resize(l.partOf, p), linalg.Resize(l.slot, p)
	free, offset := l.buffer, 0
	for k, nodes := range components {
		size := len(nodes) * len(nodes)
		l.parts[k], free, offset = block{nodes, free[:size], offset}, free[size:], offset+len(nodes)
		for at, i := range nodes {
			l.partOf[i], l.slot[i] = k, at
		}
	}
}

// arrange regroups the matrix by new components, keeping the entries within each.
func (b *blocks) arrange(components [][]int) {
	b.layout, b.previous = b.previous, b.layout
	b.set(components)
	old := &b.previous
	for _, part := range b.parts {
		size := len(part.nodes)
		index := b.index[:size]
		for at, i := range part.nodes {
			index[at] = old.parts[old.partOf[i]].offset + old.slot[i]
		}
		// Each old row is laid into a line of zeros, where the old blocks follow each other.
		for at, i := range part.nodes {
			from := &old.parts[old.partOf[i]]
			row := from.w[old.slot[i]*len(from.nodes):][:len(from.nodes)]
			if len(old.parts) == 1 {
				linalg.Gather(part.w[at*size:], row, index)
				continue
			}
			copy(b.line[from.offset:], row)
			linalg.Gather(part.w[at*size:], b.line, index)
			clear(b.line[from.offset:][:len(row)])
		}
	}
}

// load sets a block to its part of the dense p x p matrix s.
func (part *block) load(s []float64, p int) {
	for at, i := range part.nodes {
		linalg.Gather(part.w[at*len(part.nodes):], s[i*p:], part.nodes)
	}
}

// slowBlock is the size past which a sweep is long enough to check for cancellation after it.
const slowBlock = 20

// A sweep rewrites the rows of a block in order. Copying each to its column at once would
// miss the cache on every entry of a large block, so there the copies wait for a batch.
const largeBlock = 400

// mirrorBatch weighs the visit to every row that ends a batch against the scattered reads while it waits.
func mirrorBatch(size int) int { return max(32, size/40) }

// refresh brings row k up to date before row at is rewritten.
func (b *blocks) refresh(part *block, at, k int) {
	if len(b.pending) > 0 {
		linalg.Gather(part.w[k*len(part.nodes)+at-len(b.pending):], part.w[k:], b.pending)
	}
}

// commit records that row at has been rewritten.
func (b *blocks) commit(part *block, at int) {
	size := len(part.nodes)
	row := part.w[at*size:][:size]
	if size < largeBlock {
		linalg.Scatter(part.w[at:], size, row)
		return
	}
	first := at - len(b.pending)
	linalg.Scatter(part.w[first*size+at:], size, row[first:at])
	if b.pending = append(b.pending, at*size); len(b.pending) == mirrorBatch(size) || at+1 == size {
		b.flush(part, at+1)
	}
}

// flush makes the block symmetric before row at.
func (b *blocks) flush(part *block, at int) {
	for k := range part.nodes {
		b.refresh(part, at, k)
	}
	b.pending = b.pending[:0]
}

// solveAmong overwrites x with W[slots,slots]^-1 x, or reports false if that part of W is not
// positive definite. Row at is the next to be rewritten.
func (b *blocks) solveAmong(part *block, at int, slots []int, x []float64) bool {
	if len(b.pending) > 0 {
		for _, k := range slots {
			b.refresh(part, at, k)
		}
	}
	if m := len(slots); len(b.factor) < m*m {
		b.factor = make([]float64, 4*m*m)
	}
	return linalg.SolveAmong(part.w, len(part.nodes), slots, x, b.factor)
}
