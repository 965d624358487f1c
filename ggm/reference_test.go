package ggm

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"slices"
	"testing"

	"gems/engine"
)

type referenceFit struct {
	Data               map[string][]*float64
	Graph              [][2]string
	Precision, Mean    []float64
	LogLikelihood, BIC float64
}

func (r referenceFit) table() engine.Table {
	var t engine.Table
	for _, name := range slices.Sorted(maps.Keys(r.Data)) {
		values := slices.Repeat([]float64{math.NaN()}, len(r.Data[name]))
		for i, v := range r.Data[name] {
			if v != nil {
				values[i] = *v
			}
		}
		t = append(t, engine.Column{Name: name, Values: values})
	}
	return t
}

type referenceAnswers struct {
	Complete, Holes referenceFit
	Brute           []referenceFit
}

func answersFromR(t *testing.T) (answers referenceAnswers) {
	t.Helper()
	text, err := os.ReadFile("../testdata/ggm/reference.json")
	if err == nil {
		err = json.Unmarshal(text, &answers)
	}
	if err != nil || len(answers.Brute) == 0 {
		t.Fatal("no reference answers: ", err)
	}
	return answers
}

func assertPrecision(t *testing.T, net *Network, want []float64, tolerance float64) {
	t.Helper()
	k, p := precisionOf(net), len(net.Nodes)
	for i := range p {
		for j := range p {
			assertNear(t, "precision", k.At(i, j), want[i*p+j], tolerance*math.Sqrt(want[i*p+i]*want[j*p+j]))
		}
	}
}

func TestGivenGraphMatchesProportionalScaling(t *testing.T) {
	reference := answersFromR(t).Complete
	assertPrecision(t, mustFit(t, reference.table(), Options{Graph: reference.Graph}), reference.Precision, 1e-6)
}

func TestGivenGraphWithHolesMatchesLavaan(t *testing.T) {
	reference := answersFromR(t).Holes
	net := mustFit(t, reference.table(), Options{Graph: reference.Graph, Options: engine.Options{Tolerance: 1e-11}})
	assertNear(t, "log-likelihood", net.LogLikelihood, reference.LogLikelihood, 1e-7)
	assertPrecision(t, net, reference.Precision, 1e-5)
	for i, node := range net.Nodes {
		assertNear(t, "mean", node.Mean, reference.Mean[i], 1e-5*node.SD)
	}
}

func TestSearchesFindTheBestOfAllGraphs(t *testing.T) {
	for _, reference := range answersFromR(t).Brute {
		for _, search := range []string{"exhaustive", "refine"} {
			net := mustFit(t, reference.table(), Options{Search: search, Options: bic})
			if got, want := edgeNames(net), pairNames(reference.Graph); !slices.Equal(got, want) {
				t.Errorf("%s selects %v, want %v", search, got, want)
			}
			assertNear(t, search+" BIC", net.Criterion.Value, reference.BIC, 1e-5)
		}
	}
}

func TestPersonalityItemsReachTheStepwiseBIC(t *testing.T) {
	const qgraph = 225_260 // ggmModSelect on lavaan's covariance
	if net := mustFit(t, readNumbers(t, "bfi.csv", 25), Options{Options: bic}); net.Criterion.Value > qgraph {
		t.Errorf("BIC %v with %d edges", net.Criterion.Value, len(net.Edges))
	}
}
