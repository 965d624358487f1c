package forest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// numbers is a forest of numbers with these parents.
func numbers(parents ...int) *Forest {
	nodes := make([]Node, len(parents))
	for v, parent := range parents {
		nodes[v] = Node{Parent: parent, Table: []float64{0.2}, Slope: 0.5, Variance: 0.8}
	}
	return New(nodes)
}

func holedData() *Data {
	x := math.NaN()
	return NewData([]int{0, 0, 0}, [][]float64{{1, x, 0.3, x}, {x, 2, -1, x}, {0.5, x, 1, x}}, 4)
}

func TestRememberedLayoutsChangeNoAnswer(t *testing.T) {
	forests := []*Forest{numbers(None, 0, 1), numbers(1, 2, None), numbers(None, None, 0)}
	used := holedData()
	for _, k := range []int{0, 0, 1, 0, 2, 1, 2, 0} {
		_, got := forests[k].Condition(used)
		_, first := forests[k].Condition(used.Slice(0, 1))
		_, rest := forests[k].Condition(used.Slice(1, 4))
		if _, want := forests[k].Condition(holedData()); got != want || math.Abs(first+rest-want) > 1e-12 {
			t.Errorf("forest %d: got %v, and %v in parts; want %v", k, got, first+rest, want)
		}
	}
}

func TestDrawsLeaveOutOnlyWhatIsNotWanted(t *testing.T) {
	f := numbers(None, 0, 1)
	rows, _ := f.Condition(holedData())
	for v := range 3 {
		u := NewUpdater(f)
		u.Want([]int{v})
		u.Draw(&rows[3], &Evidence{Mixture: &Mixture{}}, 1, rand.New(rand.NewPCG(1, 1)), nil, func(_ int, values []float64) {
			if slices.ContainsFunc(values[:v+1], math.IsNaN) || v < 2 && !math.IsNaN(values[v+1]) {
				t.Errorf("wanting node %d drew %v", v, values)
			}
		})
	}
}
