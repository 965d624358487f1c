package ggm

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"gems/engine"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func throughJSON(t *testing.T, net *Network) *Network {
	t.Helper()
	var saved Network
	text, err := json.Marshal(net)
	if err == nil {
		err = json.Unmarshal(text, &saved)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &saved
}

func TestImputeFollowsTheConditionalNormal(t *testing.T) {
	const draws = 3000
	table := simulate(1, lattice(3, -0.3), 200, 6, 0.3)
	net := throughJSON(t, mustFit(t, table, Options{}))
	rows := simulate(2, noEdges, 12, 6, 0.5)
	means, _, err := Impute(t.Context(), net, rows, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	drawn, _, err := Impute(t.Context(), net, rows, draws, 5)
	if err != nil {
		t.Fatal(err)
	}
	for row := range rows.Rows() {
		seen, values := observedPart(rows, row)
		if len(seen) == 0 || len(seen) == len(rows) {
			continue
		}
		conditional, _ := normalOf(t, net).ConditionNormal(seen, values, nil)
		var want, got mat.SymDense
		conditional.CovarianceMatrix(&want)
		sample, at := mat.NewDense(draws, conditional.Dim(), nil), 0
		for j := range rows {
			if slices.Contains(seen, j) {
				assertNear(t, "observed cell", drawn[0][j].Values[row], rows[j].Values[row], 0)
				continue
			}
			assertNear(t, "conditional mean", means[0][j].Values[row], conditional.Mean(nil)[at], 1e-9)
			for d, table := range drawn {
				sample.Set(d, at, table[j].Values[row])
			}
			at++
		}
		if stat.CovarianceMatrix(&got, sample, nil); !mat.EqualApprox(&got, &want, 0.15) {
			t.Errorf("row %d: the draws have covariance %v, want %v", row, got.RawSymmetric().Data, want.RawSymmetric().Data)
		}
	}
}

func TestImputeReturnsRankedColumnsToTheirScale(t *testing.T) {
	table := readNumbers(t, "airquality.csv", 4)
	filled, warnings, err := Impute(t.Context(), throughJSON(t, mustFit(t, table, Options{Transform: "rank"})), table[:3], 1, 1)
	if err != nil || len(filled[0]) != 3 || !hasWarning(warnings, "absent_column") {
		t.Fatal(err, warnings)
	}
	if ozone := filled[0][0].Values; slices.ContainsFunc(ozone, math.IsNaN) || slices.Min(ozone) != 1 || slices.Max(ozone) != 168 {
		t.Errorf("ozone left its observed range: %v", ozone)
	}
}

func TestImputeRefusesADamagedNetwork(t *testing.T) {
	table := simulate(3, chain, 200, 5, 0.1)
	whole := mustFit(t, table, Options{})
	for mention, damage := range map[string]func(*Network){
		"newer":             func(n *Network) { n.FormatVersion = engine.NewestFormat + 1 },
		"kind":              func(n *Network) { n.Kind = "glm" },
		"two nodes":         func(n *Network) { n.Nodes[1].Name = n.Nodes[0].Name },
		"positive sd":       func(n *Network) { n.Nodes[0].SD = 0 },
		"does not join":     func(n *Network) { n.Edges[0].Target = "nobody" },
		"has degree":        func(n *Network) { n.Edges = n.Edges[1:] },
		"disagree":          func(n *Network) { n.Edges[0].Precision *= 2 },
		"normalScores":      func(n *Network) { n.Options.Transform = "rank" },
		"positive definite": func(n *Network) { n.Edges[0].Precision *= 9; n.Edges[0].PartialCorrelation *= 9 },
	} {
		net := throughJSON(t, whole)
		damage(net)
		_, _, err := Impute(t.Context(), net, table, 0, 0)
		assertRefused(t, err, engine.CodeBadResult, mention)
	}
}
