package graph

// Constraints are the edges that a search must keep and the pairs that it must leave alone.
type Constraints struct {
	Keep *Graph
	// barred marks the pairs that are forbidden or cannot be judged. It is nil if there are none.
	barred []bool
}

// Allowed reports whether i and j may be joined.
func (c *Constraints) Allowed(i, j int) bool {
	return c.barred == nil || !c.barred[i*c.Keep.Order()+j]
}

// Bar rules a pair out.
func (c *Constraints) Bar(e Pair) {
	p := c.Keep.Order()
	if c.barred == nil {
		c.barred = make([]bool, p*p)
	}
	c.barred[e.I*p+e.J], c.barred[e.J*p+e.I] = true, true
}
