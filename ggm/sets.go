package ggm

// disjointSets is a union-find forest.
type disjointSets []int

func newDisjointSets(p int) disjointSets { return upTo(p) }

func (s disjointSets) find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// join merges the sets of i and j, and reports whether they were apart.
func (s disjointSets) join(i, j int) bool {
	i, j = s.find(i), s.find(j)
	s[i] = j
	return i != j
}

// upTo lists 0 to n-1.
func upTo(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
