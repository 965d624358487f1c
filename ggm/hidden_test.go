package ggm

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gems/engine"
	"gems/internal/testtable"
)

// answered cuts every column of a table at these many of its standard deviations.
func answered(table engine.Table, cuts ...float64) engine.Table {
	out := make(engine.Table, len(table))
	for j, c := range table {
		sum, count := 0.0, 0.0
		for _, v := range c.Values {
			if !math.IsNaN(v) {
				sum, count = sum+v*v, count+1
			}
		}
		out[j] = engine.Column{Name: c.Name, Values: slices.Clone(c.Values)}
		for i, v := range c.Values {
			if !math.IsNaN(v) {
				level, _ := slices.BinarySearch(cuts, v/math.Sqrt(sum/count))
				out[j].Values[i] = float64(level + 1)
			}
		}
	}
	return out
}

var likert = []float64{-0.25, 0.47, 1.04, 1.64}

func partialOf(net *Network, a, b string) float64 {
	for _, e := range net.Edges {
		if e.Source == a && e.Target == b || e.Source == b && e.Target == a {
			return e.PartialCorrelation
		}
	}
	return 0
}

type hiddenFit struct {
	referenceFit
	Correlation         float64
	Partial, Thresholds []float64
}

func hiddenAnswers(t *testing.T) (answers struct {
	Polychoric, Polyserial []hiddenFit
	Ring                   hiddenFit
},
) {
	t.Helper()
	text, err := os.ReadFile("../testdata/ggm/hidden.json")
	if err == nil {
		err = json.Unmarshal(text, &answers)
	}
	if err != nil || len(answers.Polychoric) == 0 || len(answers.Polyserial) == 0 {
		t.Fatal("no reference answers: ", err)
	}
	return answers
}

func TestTwoColumnsGiveThePolychoricAndPolyserialCorrelations(t *testing.T) {
	answers := hiddenAnswers(t)
	// R takes the measured column as normal, and we take its ranks.
	for tolerance, cases := range map[float64][]hiddenFit{0.004: answers.Polychoric, 0.012: answers.Polyserial} {
		for _, want := range cases {
			net := mustFit(t, want.table(), Options{Transform: "latent"})
			testtable.AssertNear(t, "correlation", partialOf(net, "a", "b"), want.Correlation, tolerance)
			if !net.Converged {
				t.Errorf("correlation %v did not converge", want.Correlation)
			}
		}
	}
}

func TestARingWithHolesMatchesNumericalIntegration(t *testing.T) {
	want := hiddenAnswers(t).Ring
	net := mustFit(t, want.table(), Options{Transform: "latent", Graph: want.Graph})
	for u, ends := range want.Graph {
		testtable.AssertNear(t, "partial correlation", partialOf(net, ends[0], ends[1]), want.Partial[u], 0.004)
	}
	var thresholds []float64
	for _, node := range net.Nodes {
		thresholds = append(thresholds, node.Thresholds...)
	}
	for k, threshold := range want.Thresholds {
		testtable.AssertNear(t, "threshold", thresholds[k], threshold, 0.004)
	}
	testtable.AssertNear(t, "log-likelihood", net.LogLikelihood, want.LogLikelihood, 0.5)
	testtable.AssertNear(t, "criterion", net.Criterion.Value, -2*net.LogLikelihood+4*net.Options.Price(net.N, 16), 1e-6)
}

func TestHolesThatDependOnAnotherColumnBiasNothing(t *testing.T) {
	whole := answered(testtable.Simulate(5, func(i, j int) float64 { return 0.9 * testtable.Chain(i, j) }, 8000, 4, 0), likert...)
	holed, rng := answered(testtable.Simulate(5, func(i, j int) float64 { return 0.9 * testtable.Chain(i, j) }, 8000, 4, 0), likert...), rand.New(rand.NewPCG(1, 2))
	for i, v := range holed[0].Values {
		if v > 1 && rng.Float64() < 0.75 {
			holed[1].Values[i] = math.NaN()
		}
	}
	want, got := mustFit(t, whole, Options{Transform: "latent"}), mustFit(t, holed, Options{Transform: "latent"})
	for k, threshold := range want.Nodes[1].Thresholds {
		testtable.AssertNear(t, "threshold", got.Nodes[1].Thresholds[k], threshold, 0.06)
	}
	for _, e := range want.Edges {
		testtable.AssertNear(t, "edge", partialOf(got, e.Source, e.Target), e.PartialCorrelation, 0.03)
	}
	naive := mustFit(t, engine.Table{holed[1], holed[3]}, Options{Transform: "latent"})
	if math.Abs(naive.Nodes[0].Thresholds[0]-want.Nodes[1].Thresholds[0]) < 0.1 {
		t.Error("these holes would bias nothing, so the test shows nothing")
	}
}

// settings are the ways into the dense search.
var settings = []Options{{Transform: "latent"}, {Shrink: true}, {Transform: "latent", Shrink: true}}

func TestColumnsThatGoMissingTogetherStillConverge(t *testing.T) {
	for name, lost := range map[string]func(j int, u float64) bool{
		"a rare block": func(j int, u float64) bool { return j >= 5 && u < 0.9 },
		"three forms":  func(j int, u float64) bool { return j%3 == int(3*u) },
		"dropout":      func(j int, u float64) bool { return float64(j) > 9*u },
	} {
		table, rng := answered(testtable.Simulate(8, testtable.Lattice(3, 0.25), 2000, 9, 0), likert...), rand.New(rand.NewPCG(3, 4))
		for i := range table.Rows() {
			u := rng.Float64()
			for j := range table {
				if lost(j, u) {
					table[j].Values[i] = math.NaN()
				}
			}
		}
		for _, options := range settings {
			net := mustFit(t, table, options)
			if !net.Converged {
				t.Errorf("%s, %+v: %v", name, options, net.Warnings)
			}
			// A fit that has converged is not bettered by a closer fit of its own graph.
			if !options.Shrink {
				options.Graph, options.Tolerance = graphOf(net), 1e-4
				testtable.AssertNear(t, name, net.LogLikelihood, mustFit(t, table, options).LogLikelihood, 0.5)
			}
		}
	}
}

func graphOf(net *Network) [][2]string {
	pairs := [][2]string{}
	for _, e := range net.Edges {
		pairs = append(pairs, [2]string{e.Source, e.Target})
	}
	return pairs
}

func TestDenseFitsIgnoreTheOrderOfColumnsAndObeyConstraints(t *testing.T) {
	table := answered(testtable.Simulate(2, testtable.Chain, 300, 8, 0.15), likert...)
	reversed := slices.Clone(table)
	slices.Reverse(reversed)
	a, b, far := table[0].Name, table[1].Name, table[7].Name
	for _, options := range settings {
		net, other := mustFit(t, table, options), mustFit(t, reversed, options)
		if !reflect.DeepEqual(net.Trace, other.Trace) || partialOf(net, a, b) == 0 || partialOf(net, a, b) != partialOf(other, a, b) {
			t.Errorf("%+v: the order of columns mattered", options)
		}
		if last := net.Trace[len(net.Trace)-1]; last.Criterion != net.Criterion.Value || last.Size != len(net.Edges) {
			t.Errorf("%+v: the trace ends elsewhere than the result", options)
		}
		options.Keep, options.Forbid = [][2]string{{a, far}}, [][2]string{{a, b}}
		if net := mustFit(t, table, options); partialOf(net, a, b) != 0 || partialOf(net, a, far) == 0 {
			t.Errorf("%+v: a constraint was broken", options)
		}
		options.Keep, options.Forbid, options.Graph = nil, nil, [][2]string{{a, b}, {a, far}}
		if net := mustFit(t, table, options); !slices.Equal(edgeNames(net), pairNames(options.Graph)) {
			t.Errorf("%+v: the graph is %v", options, edgeNames(net))
		}
	}
}

func TestRareAnswersGiveFiniteFits(t *testing.T) {
	for seed := range uint64(12) {
		normal := testtable.Simulate(seed, testtable.Chain, 40+20*int(seed), 6, 0.2)
		table := slices.Concat(answered(normal[:2], 0), answered(normal[2:4], 1.8), answered(normal[4:], likert...))
		table[4].Values[0] = 9
		table[2].Values[1], table[3].Values[2] = 2, 2
		for _, options := range settings {
			net := mustFit(t, table, options)
			if _, err := json.Marshal(net); err != nil || len(net.Nodes) != 6 {
				t.Fatalf("seed %d, %+v: %d nodes, %v", seed, options, len(net.Nodes), err)
			}
			if _, _, err := Impute(t.Context(), net, table, 2, 1); err != nil {
				t.Errorf("seed %d, %+v: %v", seed, options, err)
			}
		}
	}
}

func TestItemsThatMostAnswerAlikeConverge(t *testing.T) {
	for seed := range uint64(6) {
		table, _, _ := testtable.Standardised(testtable.Traits(seed, 1000, 5, 1, 1.5, 0))
		if net := mustFit(t, answered(table, -1.3), Options{Transform: "latent"}); !net.Converged {
			t.Errorf("seed %d: %v", seed, net.Warnings)
		}
	}
}

func TestAnAnswerThatImpliesAnotherIsNamed(t *testing.T) {
	one := testtable.Simulate(4, testtable.NoEdges, 500, 1, 0)
	table := slices.Concat(answered(one, -0.3), answered(one, 0.6))
	table[1].Name = "strict"
	net := mustFit(t, table, Options{Transform: "latent"})
	if !hasWarning(net.Warnings, "separation") || net.Edges[0].PartialCorrelation < 0.9 {
		t.Errorf("edges %v, warnings %v", net.Edges, net.Warnings)
	}
	table[0] = one[0]
	if net := mustFit(t, table, Options{Transform: "latent"}); !hasWarning(net.Warnings, "separation") {
		t.Errorf("a measure and its band give the warnings %v", net.Warnings)
	}
	if net := mustFit(t, hiddenAnswers(t).Polychoric[2].table(), Options{Transform: "latent"}); hasWarning(net.Warnings, "separation") {
		t.Error("a correlation of 0.9 was taken for an implication")
	}
}

func TestWordedAnswersGiveTheNetworkOfTheirCodes(t *testing.T) {
	codes := answered(testtable.Simulate(6, testtable.Chain, 400, 4, 0.2), -0.5, 0.5)
	worded := slices.Clone(codes)
	// The levels are alphabetical, and the order is not.
	worded[1] = engine.Column{Name: codes[1].Name, Levels: []string{"high", "low", "mid"}, Order: []string{"low", "mid", "high"}}
	for _, v := range codes[1].Values {
		worded[1].Values = append(worded[1].Values, math.Mod(v, 3))
	}
	if net := mustFit(t, worded, Options{}); len(net.Nodes) != 3 || !strings.Contains(net.Warnings[0].Message, `"latent"`) {
		t.Errorf("the default gave %d nodes and %v", len(net.Nodes), net.Warnings)
	}
	for _, options := range []Options{{Transform: "latent"}, {Scored: []string{worded[1].Name}}} {
		net := mustFit(t, worded, options)
		options.Scored = nil
		plain := mustFit(t, codes, options)
		if !reflect.DeepEqual(net.Edges, plain.Edges) || net.FormatVersion != 2 || !slices.Equal(net.Nodes[1].Levels, worded[1].Order) {
			t.Fatalf("%+v: edges %v against %v", options, net.Edges, plain.Edges)
		}
		labels, _, err := Impute(t.Context(), net, worded, 1, 7)
		if err != nil {
			t.Fatal(err)
		}
		numbers, _, _ := Impute(t.Context(), plain, codes, 1, 7)
		for i, level := range labels[0][1].Values {
			if got, want := labels[0][1].Levels[int(level)], worded[1].Order[int(numbers[0][1].Values[i])-1]; got != want {
				t.Fatalf("row %d has %q where its code says %q", i, got, want)
			}
		}
	}
}

func TestHiddenDrawsFollowTheConditionalDistribution(t *testing.T) {
	table := answered(testtable.Simulate(9, testtable.Chain, 6000, 2, 0), likert...)
	net := mustFit(t, table, Options{Transform: "latent"})
	for _, given := range []float64{1, 3} {
		asked := engine.Table{{Name: table[0].Name, Values: []float64{given}}, {Name: table[1].Name, Values: []float64{math.NaN()}}}
		draws, _, err := Impute(t.Context(), net, asked, 1000, 1)
		if err != nil {
			t.Fatal(err)
		}
		var drawn, seen [6]float64
		for _, d := range draws {
			drawn[int(d[1].Values[0])] += 1.0 / 1000
		}
		for i, v := range table[0].Values {
			if v == given {
				seen[0]++
				seen[int(table[1].Values[i])]++
			}
		}
		for level := 1; level <= 5; level++ {
			testtable.AssertNear(t, "share of a level", drawn[level], seen[level]/seen[0], 0.05)
		}
	}
}
