package ggm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/engine"
	"gems/internal/screen"

	"gonum.org/v1/gonum/mat"
)

func TestResultsAgreeWithTheirOwnDefinition(t *testing.T) {
	for name, options := range everySearch {
		for seed := range uint64(4) {
			table := simulate(seed, lattice(4, -0.27), []int{14, 60, 200, 800}[seed], 16, 0.1+0.05*float64(seed))
			net := mustFit(t, table, options)
			for i, step := range net.Trace[1:] {
				if step.Criterion > net.Trace[i].Criterion {
					t.Errorf("%s: the criterion rose at iteration %d", name, step.Iteration)
				}
			}

			normal, total := normalOf(t, net), 0.0
			for row := range table.Rows() {
				columns, values := observedPart(table, row)
				marginal, _ := normal.MarginalNormal(columns, nil)
				total += marginal.LogProb(values)
			}
			assertNear(t, name+" log-likelihood", net.LogLikelihood, total, 1e-6)
			price := math.Log(float64(net.N)) + 4**net.Options.Gamma*math.Log(16)
			assertNear(t, name+" criterion", net.Criterion.Value, -2*total+price*float64(len(net.Edges)), 1e-5)

			var w mat.SymDense
			normal.CovarianceMatrix(&w)
			strength, influence, degrees := 0.0, 0.0, 0
			for i, node := range net.Nodes {
				assertNear(t, name+" sd", node.SD, math.Sqrt(w.At(i, i)), 1e-3)
				assertNear(t, name+" r2", node.R2, 1-1/(node.Precision*w.At(i, i)), 1e-3)
				assertNear(t, name+" missing", float64(node.Missing), float64(table[i].Missing()), 0)
				strength, influence, degrees = strength+node.Strength, influence+node.ExpectedInfluence, degrees+node.Degree
			}
			for u, e := range net.Edges {
				if e.Precision == 0 || u > 0 && math.Abs(e.PartialCorrelation) > math.Abs(net.Edges[u-1].PartialCorrelation) {
					t.Errorf("%s: edge %d is zero or out of order", name, u)
				}
				strength, influence, degrees = strength-2*math.Abs(e.PartialCorrelation), influence-2*e.PartialCorrelation, degrees-2
			}
			assertNear(t, name+" node sums", math.Abs(strength)+math.Abs(influence)+math.Abs(float64(degrees)), 0, 1e-9)
		}
	}
}

func TestSelectedGraphIsFittedToConvergence(t *testing.T) {
	table := simulate(1, lattice(5, 0.25), 120, 25, 0.3)
	for _, search := range []string{"refine", "path"} {
		net := mustFit(t, table, Options{Search: search})
		graph := [][2]string{}
		for _, e := range net.Edges {
			graph = append(graph, [2]string{e.Source, e.Target})
		}
		refit := mustFit(t, table, Options{Graph: graph, Options: engine.Options{Tolerance: 1e-11}})
		assertNear(t, search, net.LogLikelihood, refit.LogLikelihood, 1e-6)
	}
}

// Blocks this large take the batched path of the sweeps, and a dense core in the factorisation.
func TestLargeComponentMeetsTheLikelihoodEquations(t *testing.T) {
	const n, p = 60, 420
	table, truth := simulate(2, lattice(20, -0.24), n, p, 0), lattice(20, 1)
	var graph [][2]string
	for j := range p {
		for i := range j {
			if truth(i, j) != 0 {
				graph = append(graph, [2]string{nameOf(i), nameOf(j)})
			}
		}
	}
	net := mustFit(t, table, Options{Graph: graph, Options: engine.Options{Tolerance: 1e-8}})
	var w mat.SymDense
	normal, total := normalOf(t, net), 0.0
	normal.CovarianceMatrix(&w)
	for j := range p {
		for i := range j + 1 {
			if s := 0.0; i == j || truth(i, j) != 0 {
				for row := range n {
					s += (table[i].Values[row] - net.Nodes[i].Mean) * (table[j].Values[row] - net.Nodes[j].Mean) / n
				}
				assertNear(t, "fitted covariance", w.At(i, j), s, 1e-5)
			}
		}
	}
	for row := range n {
		_, values := observedPart(table, row)
		total += normal.LogProb(values)
	}
	assertNear(t, "log-likelihood", net.LogLikelihood, total, 1e-6)
}

func TestUnitsAndOrderChangeNothing(t *testing.T) {
	for name, options := range everySearch {
		for seed := range uint64(3) {
			rng := rand.New(rand.NewPCG(seed, 0))
			table := simulate(seed, chain, 90, 30, 0.2)
			other := screen.Rows(table, rng.Perm(90))
			for _, c := range other {
				scale := math.Pow(10, float64(rng.IntN(22)-9))
				for i, v := range c.Values {
					c.Values[i] = (v + 1e4) * scale
				}
			}
			rng.Shuffle(len(other), func(a, b int) { other[a], other[b] = other[b], other[a] })
			want, got := mustFit(t, table, options), mustFit(t, other, options)
			if len(want.Edges) == 0 || !slices.Equal(edgeNames(got), edgeNames(want)) {
				t.Fatalf("%s selects %v, then %v", name, edgeNames(want), edgeNames(got))
			}
			for u, e := range want.Edges {
				assertNear(t, name, got.Edges[u].PartialCorrelation, e.PartialCorrelation, 1e-7)
			}
		}
	}
}

func TestKeepAndForbidHold(t *testing.T) {
	table := simulate(3, chain, 300, 6, 0.1)
	keep, forbid := [][2]string{{"v005", "v000"}}, [][2]string{{"v001", "v002"}}
	for _, search := range []string{"refine", "path", "exhaustive"} {
		edges := edgeNames(mustFit(t, table, Options{Search: search, Keep: keep, Forbid: forbid}))
		if !slices.Contains(edges, "v000-v005") || slices.Contains(edges, "v001-v002") || !slices.Contains(edges, "v003-v004") {
			t.Errorf("%s selects %v", search, edges)
		}
	}
}

func TestRankTransformIgnoresMonotoneMaps(t *testing.T) {
	table := simulate(4, chain, 200, 8, 0.1)
	want := mustFit(t, table, Options{Transform: "rank"})
	for _, c := range table {
		for i, v := range c.Values {
			c.Values[i] = math.Exp(3 * v)
		}
	}
	if got := mustFit(t, table, Options{Transform: "rank"}); len(want.Edges) < 7 || !slices.Equal(got.Edges, want.Edges) {
		t.Errorf("got %v, want %v", got.Edges, want.Edges)
	}
	// Ranks 1, 2.5, 2.5 and 4 of 4: the quantiles of 0.2, 0.5 and 0.8.
	for k, score := range scoresOf([]float64{7, 3, math.NaN(), 5, 5}).Scores {
		assertNear(t, "score", score, 0.8416212335729143*float64(k-1), 1e-12)
	}
}
