package forest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLearnRecoversAMixedForestThroughHoles(t *testing.T) {
	const n = 1500
	rng := rand.New(rand.NewPCG(1, 2))
	levels, columns := []int{0, 3, 0, 2, 0, 2}, make([][]float64, 6)
	for range n {
		a := float64(rng.IntN(3))
		b := math.Floor(a/3 + 1.3*rng.Float64())
		x := 0.8*(a-1) + 0.7*rng.NormFloat64()
		for v, value := range []float64{0.7*x + 0.6*rng.NormFloat64(), a, x, b, rng.NormFloat64(), float64(rng.IntN(2))} {
			// The middle of the chain is missing most, which must not make its neighbours look adjacent.
			if rng.Float64() < 0.15 || v == 2 && rng.Float64() < 0.6 {
				value = math.NaN()
			}
			columns[v] = append(columns[v], value)
		}
	}
	d := NewData(levels, columns, n)
	f, err := Learn(context.Background(), d, nil)
	if err != nil {
		t.Fatal(err)
	}
	previous := math.Inf(1)
	var tally *Tally
	for range 30 {
		rows, logLikelihood := f.Condition(d)
		value := f.Penalty(d) - 2*logLikelihood
		if value > previous+1e-6 {
			t.Fatalf("a step of EM raised the criterion from %v to %v", previous, value)
		}
		tally = f.Expect(d, rows, func(int) *Evidence { return &Evidence{Mixture: &Mixture{}} })
		f, previous = tally.Maximise(), value
	}
	for v, want := range []int{2, None, 1, 1, None, None} {
		if f.Nodes[v].Parent != want {
			t.Errorf("node %d has parent %d, want %d", v, f.Nodes[v].Parent, want)
		}
	}
	if node := f.Nodes[0]; math.Abs(node.Slope-0.7) > 0.06 || math.Abs(node.Variance-0.36) > 0.06 {
		t.Errorf("node 0 is %v", node)
	}
	if again, err := tally.Relearn(context.Background()); err != nil || !again.SameEdges(f) {
		t.Errorf("relearning gave %v and error %v", again, err)
	}
}

// With no holes, the short cut for expected statistics must give the forest that the full products give.
func TestExpectedPairsAgreeWithObservedOnCompleteData(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	columns := make([][]float64, 5)
	for range 300 {
		a := float64(rng.IntN(3))
		x := a + rng.NormFloat64()
		for v, value := range []float64{x, a, 1 + x + rng.NormFloat64(), rng.NormFloat64() - a, math.Floor(a/3 + 1.3*rng.Float64())} {
			columns[v] = append(columns[v], value)
		}
	}
	d := NewData([]int{0, 3, 0, 0, 2}, columns, 300)
	empty := Independent(d)
	rows, _ := empty.Condition(d)
	want, _ := Learn(context.Background(), d, nil)
	got, _ := expectedPairs(empty.Expect(d, rows, nil)).learn(context.Background(), nil)
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if !got.SameEdges(want) || got.SameEdges(empty) || !slices.EqualFunc(got.coordinates(), want.coordinates(), same) {
		t.Errorf("got %v, want %v", got.Nodes, want.Nodes)
	}
}

func TestDependenceMatchesClosedForms(t *testing.T) {
	var scratch []float64
	for _, c := range []struct {
		name       string
		values     []float64
		rows, cols int
		want       float64
	}{
		{"two factors: the G statistic", []float64{30, 10, 10, 30}, 2, 2, 2 * (60*math.Log(1.5) + 20*math.Log(0.5))},
		{"a factor and a number: means ±1, variance 1", []float64{40, -40, 80, 40, 40, 80}, 2, 0, 80 * math.Log(2)},
		{"the same, transposed", []float64{40, 40, -40, 40, 80, 80}, 0, 2, 80 * math.Log(2)},
		{"two numbers: correlation 0.6", []float64{80, 0, 80, 0, 48, 0, 80, 0, 0}, 0, 0, -80 * math.Log(1-0.36)},
	} {
		if got, count := dependence(block{c.values, featureCount(c.cols), 1}, c.rows, c.cols, 0.999*c.want, &scratch); math.Abs(got-c.want) > 1e-9 || count != 80 {
			t.Errorf("%s: got %v on %v rows, want %v", c.name, got, count, c.want)
		}
	}
}

func TestSpanningForestHasNoForbiddenPath(t *testing.T) {
	// Factors 0 and 3 would be joined through the numbers 1 and 2 by the third edge.
	kept := spanningForest([]int{2, 0, 0, 2}, []edge{{0, 1, 9}, {2, 3, 8}, {1, 2, 7}, {0, 2, 6}, {0, 3, 5}})
	if want := []edge{{0, 1, 9}, {2, 3, 8}, {0, 3, 5}}; !slices.Equal(kept, want) {
		t.Errorf("kept %v, want %v", kept, want)
	}
}

func TestSieveDropsMostEdgesAndNoneOfTheForest(t *testing.T) {
	const p = 120
	rng := rand.New(rand.NewPCG(5, 6))
	var edges []edge
	for u := range int32(p) {
		for v := u + 1; v < p; v++ {
			edges = append(edges, edge{u, v, rng.Float64()})
		}
	}
	levels, half := make([]int, p), len(edges)/2
	first := spanningForest(levels, edges[:half])
	left := slices.DeleteFunc(slices.Clone(edges[half:]), newSieve(p, first).holds)
	if got, want := spanningForest(levels, append(first, left...)), spanningForest(levels, edges); !slices.Equal(got, want) || len(left) > half/10 {
		t.Errorf("%d edges were left, and gave %v; want %v", len(left), got, want)
	}
}
