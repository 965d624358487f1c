package ggm

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gems/engine"
)

func assertRefused(t *testing.T, err error, code, mention string) {
	t.Helper()
	var failure *engine.Error
	if !errors.As(err, &failure) || failure.Code != code || !strings.Contains(failure.Message, mention) {
		t.Errorf("got %v, want %s that mentions %q", err, code, mention)
	}
}

func TestBadOptionsNameTheCause(t *testing.T) {
	table, edge, negative := simulate(1, chain, 40, 8, 0.1), [][2]string{{"v000", "v001"}}, -1.0
	for _, test := range []struct {
		options       Options
		code, mention string
	}{
		{Options{Search: "refin"}, engine.CodeBadOption, `Did you mean "refine"`},
		{Options{Method: "lasso"}, engine.CodeBadOption, "method"},
		{Options{Transform: "log"}, engine.CodeBadOption, "transform"},
		{Options{Options: engine.Options{Criterion: "cv"}}, engine.CodeBadOption, "criterion"},
		{Options{Options: engine.Options{Gamma: &negative}}, engine.CodeBadOption, "gamma"},
		{Options{Search: "exhaustive"}, engine.CodeTooLarge, "at most 6"},
		{Options{Keep: [][2]string{{"v000", "V001"}}}, engine.CodeUnknownColumn, `Did you mean "v001"`},
		{Options{Forbid: [][2]string{{"v000", "v000"}}}, engine.CodeBadOption, "itself"},
		{Options{Keep: edge, Forbid: edge}, engine.CodeBadOption, "both keep and forbid"},
		{Options{Graph: edge, Keep: edge}, engine.CodeBadOption, "graph"},
		{Options{Method: "mglasso", Keep: edge}, engine.CodeBadOption, "mglasso"},
	} {
		_, err := Fit(t.Context(), table, test.options)
		assertRefused(t, err, test.code, test.mention)
	}
}

func TestGraphWithoutAnEstimateIsRefused(t *testing.T) {
	var full [][2]string
	for j := range 8 {
		for i := range j {
			full = append(full, [2]string{nameOf(i), nameOf(j)})
		}
	}
	_, err := Fit(t.Context(), simulate(1, chain, 6, 8, 0), Options{Graph: full})
	assertRefused(t, err, engine.CodeNoFit, "no maximum-likelihood estimate")
}

func TestCorrelationMatrixIsRefused(t *testing.T) {
	hole := math.NaN()
	_, err := Fit(t.Context(), engine.Table{
		{Name: "a", Values: []float64{1, 0.3, 0.2}},
		{Name: "b", Values: []float64{hole, 1, -0.4}},
		{Name: "c", Values: []float64{hole, hole, 1}},
	}, Options{})
	assertRefused(t, err, engine.CodeBadData, "correlation")
}

func TestPairNeverSeenTogetherGetsNoEdge(t *testing.T) {
	table := simulate(2, chain, 400, 5, 0)
	for i := range 400 {
		table[1+i%2].Values[i] = math.NaN()
	}
	for name, options := range everySearch {
		net := mustFit(t, table, options)
		if slices.Contains(edgeNames(net), "v001-v002") || !hasWarning(net.Warnings, "unjudged_pair") {
			t.Errorf("%s: %v with %v", name, edgeNames(net), net.Warnings)
		}
	}
}

func TestLimitsAreSaidPlainly(t *testing.T) {
	net := mustFit(t, simulate(3, chain, 100, 10, 0.2), Options{Options: engine.Options{MaxIterations: 1}})
	if net.Converged || !hasWarning(net.Warnings, "iteration_limit") {
		t.Errorf("converged %v with %v", net.Converged, net.Warnings)
	}
	if net = mustFit(t, simulate(3, noEdges, 100, 3, 0.2), Options{}); !net.Converged || !hasWarning(net.Warnings, "empty_selection") {
		t.Errorf("converged %v with %v", net.Converged, net.Warnings)
	}
}

func TestExhaustiveSearchSaysWhenItGivesUp(t *testing.T) {
	table := awkwardTable(2904) // near copies among few rows
	net := mustFit(t, table[:min(6, len(table))], Options{Search: "exhaustive"})
	if net.Converged || !slices.ContainsFunc(net.Warnings, func(w engine.Warning) bool { return strings.Contains(w.Message, "gave up") }) {
		t.Errorf("converged %v with %v", net.Converged, net.Warnings)
	}
}

func TestCancellationEndsEverySearch(t *testing.T) {
	for name, options := range everySearch {
		ctx, cancel := context.WithCancel(t.Context())
		options.OnProgress = func(engine.Progress) { cancel() }
		if _, err := Fit(ctx, simulate(4, chain, 100, 10, 0.2), options); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// awkwardTable is small and has ties, near copies, outliers, extreme units and heavy holes.
func awkwardTable(seed uint64) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 1))
	table := simulate(seed, chain, 3+rng.IntN(1+rng.IntN(60)), 2+rng.IntN(1+rng.IntN(14)), 0)
	for _, c := range table {
		kind, rate := rng.IntN(8), []float64{0, 0, 0.1, 0.4, 0.8}[rng.IntN(5)]
		a, b := table[rng.IntN(len(table))].Values, table[rng.IntN(len(table))].Values
		small := math.Pow(10, -float64(rng.IntN(12)))
		for i, v := range c.Values {
			c.Values[i] = []float64{math.Round(v), math.Floor(math.Abs(v) / 2), a[i] + small*v, a[i] + b[i], math.Exp(9 * v), v * 1e80, v, v}[kind]
			if rng.Float64() < rate {
				c.Values[i] = math.NaN()
			}
		}
	}
	return table
}

func TestAwkwardTablesGiveAResultOrAnError(t *testing.T) {
	fitted := 0
	for seed := range uint64(awkwardRuns) {
		options := []Options{{}, {Search: "path"}, {Method: "missglasso"}, {Method: "mglasso"}, {Transform: "rank"}, {Options: engine.Options{Criterion: "aic"}}}[seed%6]
		table := awkwardTable(seed)
		if seed%6 == 0 && len(table) < 5 {
			options.Search = "exhaustive"
		}
		net, err := Fit(t.Context(), table, options)
		var failure *engine.Error
		if errors.As(err, &failure) && failure.Code == engine.CodeBadData {
			continue
		}
		if err == nil {
			_, err = json.Marshal(net) // refuses NaN and infinity
		}
		if err == nil {
			_, _, err = Impute(t.Context(), net, table, int(seed%2), seed)
		}
		if fitted++; err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if fitted < awkwardRuns/2 {
		t.Errorf("only %d tables were usable", fitted)
	}
}

const awkwardRuns = 300
