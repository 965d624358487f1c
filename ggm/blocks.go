package ggm

import "gems/internal/linalg"

// blocks is a dense symmetric matrix that is zero between the components of a graph.
// It holds the model's covariance W, so that work and memory go by component.
type blocks struct {
	parts         []block
	partOf, slot  []int
	buffer, spare []float64

	// pending lists where the rows begin that have been rewritten but not yet copied to their columns.
	pending []int
	factor  []float64
}

type block struct {
	nodes []int
	w     []float64
}

// identityBlocks starts with independent variables of unit variance.
func identityBlocks(p int) *blocks {
	b := &blocks{}
	b.arrange(newGraph(p, nil).components())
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

// arrange regroups the matrix by new components, keeping the entries within each.
func (b *blocks) arrange(components [][]int) {
	p, entries := 0, 0
	for _, nodes := range components {
		p, entries = p+len(nodes), entries+len(nodes)*len(nodes)
	}
	if cap(b.spare) < entries && 8*entries > p*p {
		b.spare = make([]float64, p*p) // growing by steps would leave several such buffers behind
	}
	old := *b
	b.buffer, b.spare = linalg.Resize(b.spare, entries), b.buffer
	b.parts, b.partOf, b.slot = make([]block, len(components)), make([]int, p), make([]int, p)
	free := b.buffer
	for k, nodes := range components {
		size := len(nodes) * len(nodes)
		b.parts[k], free = block{nodes, free[:size]}, free[size:]
		for at, i := range nodes {
			b.partOf[i], b.slot[i] = k, at
		}
	}
	if old.parts == nil {
		return
	}
	// Each old row is laid into a line of zeros, where the old blocks follow each other.
	offsets, line, index := make([]int, len(old.parts)+1), make([]float64, p), make([]int, p)
	for k, part := range old.parts {
		offsets[k+1] = offsets[k] + len(part.nodes)
	}
	for _, part := range b.parts {
		size := len(part.nodes)
		for at, i := range part.nodes {
			index[at] = offsets[old.partOf[i]] + old.slot[i]
		}
		for at, i := range part.nodes {
			k := old.partOf[i]
			span := line[offsets[k]:offsets[k+1]]
			copy(span, old.parts[k].w[old.slot[i]*len(span):])
			linalg.Gather(part.w[at*size:], line, index[:size])
			clear(span)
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
const (
	largeBlock  = 400
	mirrorBatch = 32
)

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
	if b.pending = append(b.pending, at*size); len(b.pending) == mirrorBatch || at+1 == size {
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
