package ggm

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"gems/engine"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

var bic = engine.Options{Criterion: "bic"}

// design is a true precision matrix with unit diagonal, given by its entries above it.
type design func(i, j int) float64

func chain(i, j int) float64 {
	if j == i+1 {
		return -0.45
	}
	return 0
}

func noEdges(_, _ int) float64 { return 0 }

func nameOf(j int) string { return fmt.Sprintf("v%03d", j) }

// simulate draws n rows of p variables and removes cells at the given rate.
func simulate(seed uint64, truth design, n, p int, rate float64) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 7))
	k := mat.NewSymDense(p, nil)
	t := make(engine.Table, p)
	for j := range p {
		k.SetSym(j, j, 1)
		for i := range j {
			k.SetSym(i, j, truth(i, j))
		}
		t[j] = engine.Column{Name: nameOf(j), Values: make([]float64, n)}
	}
	normal, ok := distmv.NewNormalPrecision(make([]float64, p), k, rng)
	if !ok {
		panic("the design is not positive definite")
	}
	for i := range n {
		for j, v := range normal.Rand(nil) {
			if t[j].Values[i] = v; rng.Float64() < rate {
				t[j].Values[i] = math.NaN()
			}
		}
	}
	return t
}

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

// observedPart returns the columns and values that a row has.
func observedPart(table engine.Table, row int) (columns []int, values []float64) {
	for j, c := range table {
		if !math.IsNaN(c.Values[row]) {
			columns, values = append(columns, j), append(values, c.Values[row])
		}
	}
	return columns, values
}

func assertNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, tolerance)
	}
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
