package graph

// Sets is a union-find forest.
type Sets []int

// NewSets puts each of p nodes in a set of its own.
func NewSets(p int) Sets { return UpTo(p) }

// Find returns the node that stands for the set of i.
func (s Sets) Find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join merges the sets of i and j, and reports whether they were apart.
func (s Sets) Join(i, j int) bool {
	i, j = s.Find(i), s.Find(j)
	s[i] = j
	return i != j
}

// UpTo lists 0 to n-1.
func UpTo(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
