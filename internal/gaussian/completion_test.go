package gaussian

import (
	"math/rand/v2"
	"testing"

	"gems/internal/graph"
	"gems/internal/testtable"

	"gonum.org/v1/gonum/mat"
)

// assertLikelihoodEquations checks that K^-1 is S on the graph, and is what the fitter holds.
func assertLikelihoodEquations(t *testing.T, f *Fitter, start *Estimate, g *graph.Graph, tolerance float64) {
	t.Helper()
	e, _, err := f.Maximise(start, g, 1e-9)
	if err != nil || f.Stalls() > 0 {
		t.Fatal(err, f.Stalls())
	}
	p := g.Order()
	k, s := mat.NewDense(p, p, nil), f.Covariance(start)
	e.K.Dense(k.RawMatrix().Data)
	var w mat.Dense
	if err := w.Inverse(k); err != nil {
		t.Fatal(err)
	}
	held, _ := f.Fitted()
	for i := range p {
		for j := range p {
			testtable.AssertNear(t, "held covariance", held.At(i, j), w.At(i, j), tolerance)
			if i == j || g.Arc(i, j) >= 0 {
				testtable.AssertNear(t, "fitted covariance", w.At(i, j), s[i*p+j], tolerance)
			}
		}
	}
}

// Joining a new node to part of a clique keeps a graph chordal. Only a closed form is this exact.
func TestChordalGraphsHaveAClosedForm(t *testing.T) {
	const p = 15
	f, start := fitterOf(t, testtable.Traits(3, 100, p, 2, 0.3, 0))
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		cliques := [][]int{nil}
		var edges []graph.Pair
		for _, i := range rng.Perm(p) {
			clique := []int{i}
			for _, j := range cliques[max(0, len(cliques)-1-rng.IntN(3))] {
				if rng.Float64() < 0.85 {
					clique, edges = append(clique, j), append(edges, graph.PairOf(i, j))
				}
			}
			cliques = append(cliques, clique)
		}
		assertLikelihoodEquations(t, f, start, graph.New(p, edges), 1e-12)
	}
	assertLikelihoodEquations(t, f, start, band(p, 1, true), 1e-5)
}

func TestNewtonsMethodMeetsTheLikelihoodEquations(t *testing.T) {
	const p = 15
	f, start := fitterOf(t, testtable.Traits(4, 300, p, 3, 0.02, 0))
	g := band(p, 3, true)
	if _, _, err := f.Maximise(start, g, 1000); err != nil {
		t.Fatal(err)
	}
	if done, err := f.w.fitNewton(&f.w.Parts[0], graph.Restrict(f.Covariance(start), g), 1e-3); !done {
		t.Fatal("it did not converge: ", err)
	}
	f.w.stiff[0] = true
	assertLikelihoodEquations(t, f, start, g, 1e-6)
}
