package graph

import (
	"math"
	"math/bits"

	"gems/internal/linalg"
)

// elimination is the pattern of a Cholesky factor under a minimum-degree order. The first
// columns are sparse. The rest, the core, have filled in and are treated as dense.
type elimination struct {
	nodes, position []int
	columns         int   // how many are sparse
	start, rows     []int // the positions below the diagonal in each sparse column, ascending
	rowStart, uses  []int // for each position, the entries of rows that lie in its row
	columnOf        []int // the column of each entry of rows

	planned *Graph
	linked  []uint64
	counts  []int
}

func (e *elimination) plan(g *Graph) {
	p := g.Order()
	words := (p + 63) / 64
	e.planned, e.linked, e.counts = g, linalg.Resize(e.linked, p*words), linalg.Resize(e.counts, p)
	e.nodes, e.start, e.rows = e.nodes[:0], append(e.start[:0], 0), e.rows[:0]
	linked, degree := e.linked, e.counts
	clear(linked)
	for i := range p {
		degree[i] = g.Degree(i)
		for _, j := range g.Neighbours(i) {
			linked[i*words+j>>6] |= 1 << (j & 63)
		}
	}
	const done = math.MaxInt
	// Each pass takes every node whose degree is at most the limit, which then grows.
	for limit := 1; len(e.nodes) < p && limit <= 2+(p-len(e.nodes))/6; limit += 1 + limit/4 {
		for i := range p {
			if degree[i] > limit {
				continue
			}
			row, first := linked[i*words:][:words], len(e.rows)
			for w, word := range row {
				for ; word != 0; word &= word - 1 {
					e.rows = append(e.rows, w<<6+bits.TrailingZeros64(word))
				}
			}
			for _, j := range e.rows[first:] {
				other := linked[j*words:][:words]
				other[j>>6] |= 1 << (j & 63)
				for w, word := range row {
					degree[j] += bits.OnesCount64(word &^ other[w])
					other[w] |= word
				}
				other[i>>6] &^= 1 << (i & 63)
				other[j>>6] &^= 1 << (j & 63)
				degree[j]--
			}
			degree[i] = done
			e.nodes, e.start = append(e.nodes, i), append(e.start, len(e.rows))
		}
	}
	e.columns = len(e.nodes)
	for i, d := range degree {
		if d != done {
			e.nodes = append(e.nodes, i)
		}
	}
	e.index()
}

// index turns the nodes in rows into sorted positions, by transposing twice.
func (e *elimination) index() {
	p, entries := len(e.nodes), len(e.rows)
	e.position, e.rowStart = linalg.Resize(e.position, p), linalg.Resize(e.rowStart, p+1)
	e.uses, e.columnOf = linalg.Resize(e.uses, entries), linalg.Resize(e.columnOf, entries)
	clear(e.rowStart)
	for at, i := range e.nodes {
		e.position[i] = at
	}
	for _, i := range e.rows {
		e.rowStart[e.position[i]+1]++
	}
	for r := range p {
		e.rowStart[r+1] += e.rowStart[r]
	}
	next := e.counts
	copy(next, e.rowStart)
	for c := range e.columns {
		for _, i := range e.rows[e.start[c]:e.start[c+1]] {
			e.uses[next[e.position[i]]] = c
			next[e.position[i]]++
		}
	}
	copy(next, e.start)
	for r := range p {
		for u := e.rowStart[r]; u < e.rowStart[r+1]; u++ {
			c := e.uses[u]
			e.rows[next[c]], e.columnOf[next[c]], e.uses[u] = r, c, next[c]
			next[c]++
		}
	}
}

// Factoriser holds the scratch space of a sparse Cholesky factorisation.
type Factoriser struct {
	pattern            elimination
	work, values, core []float64
}

// LogDet returns ln det m, or false if m is not positive definite.
func (f *Factoriser) LogDet(m Sparse) (float64, bool) {
	e, p := &f.pattern, m.Order()
	if e.planned != m.Graph {
		e.plan(m.Graph)
	}
	size := p - e.columns
	f.work, f.values, f.core = linalg.Resize(f.work, p), linalg.Resize(f.values, len(e.rows)), linalg.Resize(f.core, size*size)
	work, values, rows := f.work, f.values, e.rows
	clear(work)
	var pivots linalg.LogSum
	for c, i := range e.nodes {
		work[c] = m.Diag[i]
		for a := m.Start[i]; a < m.Start[i+1]; a++ {
			if r := e.position[m.To[a]]; r > c {
				work[r] = m.Off[a]
			}
		}
		for _, u := range e.uses[e.rowStart[c]:e.rowStart[c+1]] {
			for factor, end := values[u], e.start[e.columnOf[u]+1]; u < end; u++ {
				work[rows[u]] -= factor * values[u]
			}
		}
		if k := c - e.columns; k >= 0 {
			linalg.Scatter(f.core[k*size+k:], size, work[c:])
			clear(work[c:])
			continue
		}
		if !(work[c] > 0) {
			return 0, false
		}
		pivots.Add(work[c])
		scale := 1 / math.Sqrt(work[c])
		for u := e.start[c]; u < e.start[c+1]; u++ {
			values[u], work[rows[u]] = work[rows[u]]*scale, 0
		}
	}
	if !linalg.Cholesky(f.core, size) {
		return 0, false
	}
	return pivots.Value() + linalg.LogDet(f.core, size), true
}
