package ggm

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
	"gems/internal/testtable"
)

// logLikelihoodOf sums the densities of the observed parts of the rows.
func logLikelihoodOf(t *testing.T, net *Network, table engine.Table) (sum float64) {
	normal := normalOf(t, net)
	var covariance, part mat.SymDense
	normal.CovarianceMatrix(&covariance)
	for row := range table.Rows() {
		columns, values := testtable.ObservedPart(table, row)
		mean := make([]float64, len(columns))
		for a, j := range columns {
			mean[a] = net.Nodes[j].Mean
		}
		part.Reset()
		part.SubsetSym(&covariance, columns)
		marginal, _ := distmv.NewNormal(mean, &part, nil)
		sum += marginal.LogProb(values)
	}
	return sum
}

func TestShrinkingPredictsNewRowsOfRealItemsBetter(t *testing.T) {
	items, rows := readNumbers(t, "bfi.csv", 25), graph.UpTo(1000)
	few, rest := screen.Rows(items, rows[:200]), screen.Rows(items, rows[200:])
	shrunken := mustFit(t, few, Options{Shrink: true})
	testtable.AssertNear(t, "log-likelihood", shrunken.LogLikelihood, logLikelihoodOf(t, shrunken, few), 1e-6)
	if gain := (logLikelihoodOf(t, shrunken, rest) - logLikelihoodOf(t, mustFit(t, few, Options{}), rest)) / 800; gain < 0.3 {
		t.Errorf("the gain is %.2f a row", gain)
	}
}

func TestShrinkingKeepsTheCloseRelationsOfCollinearMeasures(t *testing.T) {
	shapes, rows := readNumbers(t, "vehicle.csv", 18), graph.UpTo(846)
	fitted, rest := screen.Rows(shapes, rows[:400]), screen.Rows(shapes, rows[400:])
	heldOut := func(options Options) float64 { return logLikelihoodOf(t, mustFit(t, fitted, options), rest) / 446 }
	if loss := heldOut(Options{}) - heldOut(Options{Shrink: true}); loss > 0.1 {
		t.Errorf("shrinking loses %.2f a row", loss)
	}
	selected, shrunken := mustFit(t, fitted, Options{Transform: "latent"}), mustFit(t, fitted, Options{Transform: "latent", Shrink: true})
	if loss := (selected.LogLikelihood - shrunken.LogLikelihood) / 400; loss > 0.5 || !shrunken.Converged {
		t.Errorf("among hidden variables, shrinking loses %.2f a row; converged is %v", loss, shrunken.Converged)
	}
}

func TestDenseFitsIgnoreTheOrderOfRows(t *testing.T) {
	items, rows := readNumbers(t, "bfi.csv", 25), graph.UpTo(600)
	options := Options{Transform: "latent", Shrink: true}
	forward := mustFit(t, screen.Rows(items, rows), options)
	slices.Reverse(rows)
	if backward := mustFit(t, screen.Rows(items, rows), options); !slices.Equal(forward.Edges, backward.Edges) {
		t.Errorf("%d edges become %d, or their weights change", len(forward.Edges), len(backward.Edges))
	}
}

func TestShrinkingAdaptsToSparseNetworks(t *testing.T) {
	for seed := range uint64(5) {
		if net := mustFit(t, testtable.Simulate(seed, testtable.NoEdges, 200, 50, 0.15), Options{Shrink: true}); len(net.Edges) > 5 {
			t.Errorf("seed %d: %d edges among independent columns", seed, len(net.Edges))
		}
	}
	table := testtable.Simulate(1, testtable.Chain, 150, 50, 0.1)
	net, found := mustFit(t, table, Options{Shrink: true}), 0
	for j := range 49 {
		if partialOf(net, table[j].Name, table[j+1].Name) != 0 {
			found++
		}
	}
	if found < 48 || len(net.Edges) > 60 {
		t.Errorf("%d edges, with %d of the chain's 49", len(net.Edges), found)
	}
}

func TestWildRowsMakeNoShrunkenEdges(t *testing.T) {
	for seed := range uint64(3) {
		table := testtable.Simulate(seed, testtable.NoEdges, 400, 40, 0.15)
		for _, column := range table {
			for row := range 8 {
				column.Values[row] *= 5
			}
		}
		if net := mustFit(t, table, Options{Shrink: true, Transform: "latent"}); len(net.Edges) > 10 {
			t.Errorf("seed %d: %d edges among independent columns", seed, len(net.Edges))
		}
		net := mustFit(t, table, Options{Shrink: true})
		if len(net.Edges) > 10 && !slices.ContainsFunc(net.Warnings, func(w engine.Warning) bool { return w.Code == "outlying_rows" }) {
			t.Errorf("seed %d: with no transform, %d edges and no warning", seed, len(net.Edges))
		}
	}
}

func TestShrinkingFadesAsRowsGrow(t *testing.T) {
	kept := func(rows int) float64 {
		table := testtable.Simulate(3, testtable.Lattice(4, 0.2), rows, 12, 0.1)
		shrunken := mustFit(t, table, Options{Shrink: true})
		free, sums := mustFit(t, table, Options{Graph: graphOf(shrunken)}), [2]float64{}
		for k, net := range []*Network{shrunken, free} {
			for _, e := range net.Edges {
				sums[k] += math.Abs(e.PartialCorrelation)
			}
		}
		return sums[0] / sums[1]
	}
	if few, many := kept(100), kept(10000); few > 0.9 || many < 0.97 || many > 1.001 {
		t.Errorf("shrinking keeps %.3f of the weights at 100 rows and %.3f at 10,000", few, many)
	}
}
