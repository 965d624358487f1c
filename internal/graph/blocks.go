package graph

import "gems/internal/linalg"

// Blocks is a dense symmetric matrix that is zero between the components of a graph.
// It holds the model's covariance W, so that work and memory go by component.
type Blocks struct {
	layout
	// previous is the layout before the last regrouping, whose space the next one takes.
	previous layout

	// pending lists where the rows begin that have been rewritten but not yet copied to their columns.
	pending      []int
	factor, line []float64
	index        []int
}

type layout struct {
	// Node i is number Slot[i] of the block Parts[PartOf[i]].
	Parts        []Block
	PartOf, Slot []int
	buffer       []float64
}

// Block is the dense matrix W among the nodes of one component.
type Block struct {
	Nodes []int
	W     []float64
	// offset counts the nodes of the blocks before it.
	offset int
}

// IdentityBlocks starts with independent variables of unit variance.
func IdentityBlocks(p int) *Blocks {
	b := &Blocks{line: make([]float64, p), index: make([]int, p)}
	b.set(New(p, nil).Components())
	for i := range p {
		b.buffer[i] = 1
	}
	return b
}

// At returns an entry.
func (b *Blocks) At(i, j int) float64 {
	if b.PartOf[i] != b.PartOf[j] {
		return 0
	}
	part := &b.Parts[b.PartOf[i]]
	return part.W[b.Slot[i]*len(part.Nodes)+b.Slot[j]]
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
	l.buffer, l.Parts = linalg.Resize(l.buffer, entries), linalg.Resize(l.Parts, len(components))
	l.PartOf, l.Slot = linalg.Resize(l.PartOf, p), linalg.Resize(l.Slot, p)
	free, offset := l.buffer, 0
	for k, nodes := range components {
		size := len(nodes) * len(nodes)
		l.Parts[k], free, offset = Block{nodes, free[:size], offset}, free[size:], offset+len(nodes)
		for at, i := range nodes {
			l.PartOf[i], l.Slot[i] = k, at
		}
	}
}

// Arrange regroups the matrix by new components, keeping the entries within each.
func (b *Blocks) Arrange(components [][]int) {
	b.layout, b.previous = b.previous, b.layout
	b.set(components)
	old := &b.previous
	for _, part := range b.Parts {
		size := len(part.Nodes)
		index := b.index[:size]
		for at, i := range part.Nodes {
			index[at] = old.Parts[old.PartOf[i]].offset + old.Slot[i]
		}
		// Each old row is laid into a line of zeros, where the old blocks follow each other.
		for at, i := range part.Nodes {
			from := &old.Parts[old.PartOf[i]]
			row := from.W[old.Slot[i]*len(from.Nodes):][:len(from.Nodes)]
			if len(old.Parts) == 1 {
				linalg.Gather(part.W[at*size:], row, index)
				continue
			}
			copy(b.line[from.offset:], row)
			linalg.Gather(part.W[at*size:], b.line, index)
			clear(b.line[from.offset:][:len(row)])
		}
	}
}

// Load sets a block to its part of the dense p x p matrix s.
func (part *Block) Load(s []float64, p int) {
	for at, i := range part.Nodes {
		linalg.Gather(part.W[at*len(part.Nodes):], s[i*p:], part.Nodes)
	}
}

// A sweep rewrites the rows of a block in order. Copying each to its column at once would
// miss the cache on every entry of a large block, so there the copies wait for a batch.
const cachedOrder = 400

// Cached reports whether the block is small enough to stay in the processor's cache.
func (part *Block) Cached() bool { return len(part.Nodes) < cachedOrder }

// mirrorBatch weighs the visit to every row that ends a batch against the scattered reads while it waits.
func mirrorBatch(size int) int { return max(32, size/40) }

// Refresh brings row k up to date before row at is rewritten.
func (b *Blocks) Refresh(part *Block, at, k int) {
	if len(b.pending) > 0 {
		linalg.Gather(part.W[k*len(part.Nodes)+at-len(b.pending):], part.W[k:], b.pending)
	}
}

// Commit records that row at has been rewritten.
func (b *Blocks) Commit(part *Block, at int) {
	size := len(part.Nodes)
	row := part.W[at*size:][:size]
	if part.Cached() {
		linalg.Scatter(part.W[at:], size, row)
		return
	}
	first := at - len(b.pending)
	linalg.Scatter(part.W[first*size+at:], size, row[first:at])
	if b.pending = append(b.pending, at*size); len(b.pending) == mirrorBatch(size) || at+1 == size {
		b.Flush(part, at+1)
	}
}

// Flush makes the block symmetric before row at.
func (b *Blocks) Flush(part *Block, at int) {
	for k := range part.Nodes {
		b.Refresh(part, at, k)
	}
	b.pending = b.pending[:0]
}

// SolveAmong overwrites x with W[slots,slots]^-1 x, or reports false if that part of W is not
// positive definite. Row at is the next to be rewritten.
func (b *Blocks) SolveAmong(part *Block, at int, slots []int, x []float64) bool {
	if len(b.pending) > 0 {
		for _, k := range slots {
			b.Refresh(part, at, k)
		}
	}
	if m := len(slots); len(b.factor) < m*m {
		b.factor = make([]float64, 4*m*m)
	}
	return linalg.SolveAmong(part.W, len(part.Nodes), slots, x, b.factor)
}
