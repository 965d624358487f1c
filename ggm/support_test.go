package ggm

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"gems/engine"
	"gems/internal/testtable"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

var bic = engine.Options{Criterion: "bic"}

func readNumbers(t *testing.T, file string, columns int) engine.Table {
	t.Helper()
	source, err := os.Open("../testdata/data/" + file)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = source.Close() }()
	rows, err := csv.NewReader(source).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	table := make(engine.Table, columns)
	for j := range table {
		table[j].Name = rows[0][j]
		for _, row := range rows[1:] {
			v, err := strconv.ParseFloat(row[j], 64)
			if err != nil {
				v = math.NaN()
			}
			table[j].Values = append(table[j].Values, v)
		}
	}
	return table
}

func mustFit(t *testing.T, table engine.Table, options Options) *Network {
	t.Helper()
	net, err := Fit(t.Context(), table, options)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func edgeNames(net *Network) []string {
	var pairs [][2]string
	for _, e := range net.Edges {
		pairs = append(pairs, [2]string{e.Source, e.Target})
	}
	return pairNames(pairs)
}

func pairNames(pairs [][2]string) []string {
	var names []string
	for _, p := range pairs {
		names = append(names, min(p[0], p[1])+"-"+max(p[0], p[1]))
	}
	slices.Sort(names)
	return names
}

func precisionOf(net *Network) *mat.SymDense {
	k, at := mat.NewSymDense(len(net.Nodes), nil), map[string]int{}
	for i, node := range net.Nodes {
		at[node.Name] = i
		k.SetSym(i, i, node.Precision)
	}
	for _, e := range net.Edges {
		k.SetSym(at[e.Source], at[e.Target], e.Precision)
	}
	return k
}

// normalOf is the network's distribution. It fails unless the precision matrix is positive definite.
func normalOf(t *testing.T, net *Network) *distmv.Normal {
	t.Helper()
	var mean []float64
	for _, node := range net.Nodes {
		mean = append(mean, node.Mean)
	}
	normal, ok := distmv.NewNormalPrecision(mean, precisionOf(net), nil)
	if !ok {
		t.Fatal("the precision matrix is not positive definite")
	}
	return normal
}

func hasWarning(warnings []engine.Warning, code string) bool {
	return slices.ContainsFunc(warnings, func(w engine.Warning) bool { return w.Code == code })
}

// everySearch lists each way to select a network from more than six variables.
var everySearch = map[string]Options{
	"refine":     {},
	"path":       {Search: "path", Options: bic},
	"missglasso": {Method: "missglasso", Options: bic},
	"mglasso":    {Method: "mglasso", Options: bic},
}

var (
	simulate, nameOf, observedPart = testtable.Simulate, testtable.NameOf, testtable.ObservedPart
	chain, noEdges, lattice        = testtable.Chain, testtable.NoEdges, testtable.Lattice
	assertNear                     = testtable.AssertNear
)
