package graph

// Expand sets the dense matrix dst to m, with zeros off the graph.
func (m Sparse) Expand(dst []float64) {
	p := m.Order()
	clear(dst[:p*p])
	for i, v := range m.Diag {
		dst[i*p+i] = v
		for a := m.Start[i]; a < m.Start[i+1]; a++ {
			dst[i*p+m.To[a]] = m.Off[a]
		}
	}
}
