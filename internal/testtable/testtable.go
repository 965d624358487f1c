package testtable

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

// Design is a true precision matrix with unit diagonal, given by its entries above it.
type Design func(i, j int) float64

// Chain joins each variable to the next.
func Chain(i, j int) float64 {
	if j == i+1 {
		return -0.45
	}
	return 0
}

// NoEdges makes the variables independent.
func NoEdges(_, _ int) float64 { return 0 }

// NameOf is the name of column j.
func NameOf(j int) string { return fmt.Sprintf("v%03d", j) }

// Simulate draws n rows of p variables and removes cells at the given rate.
func Simulate(seed uint64, truth Design, n, p int, rate float64) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 7))
	k := mat.NewSymDense(p, nil)
	t := make(engine.Table, p)
	for j := range p {
		k.SetSym(j, j, 1)
		for i := range j {
			k.SetSym(i, j, truth(i, j))
		}
		t[j] = engine.Column{Name: NameOf(j), Values: make([]float64, n)}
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

// Lattice joins the neighbours in a grid.
func Lattice(width int, weight float64) Design {
	return func(i, j int) float64 {
		if j == i+width || j == i+1 && j%width != 0 {
			return weight
		}
		return 0
	}
}

// ObservedPart returns the columns and values that a row has.
func ObservedPart(table engine.Table, row int) (columns []int, values []float64) {
	for j, c := range table {
		if !math.IsNaN(c.Values[row]) {
			columns, values = append(columns, j), append(values, c.Values[row])
		}
	}
	return columns, values
}

// AssertNear fails the test unless got is within tolerance of want.
func AssertNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, tolerance)
	}
}

// RandomPrecision is diagonally dominant. Its list of edges has repeats.
func RandomPrecision(rng *rand.Rand, p, edges int) (graph.Sparse, *mat.SymDense) {
	dense, pairs := mat.NewSymDense(p, nil), make([]graph.Pair, edges)
	for u := range pairs {
		ends := rng.Perm(p)
		pairs[u] = graph.PairOf(ends[0], ends[1])
		dense.SetSym(ends[0], ends[1], rng.NormFloat64())
	}
	k := graph.NewSparse(graph.New(p, pairs))
	for i := range p {
		k.Diag[i] = 0.2 + rng.Float64()
		for a := k.Start[i]; a < k.Start[i+1]; a++ {
			k.Off[a] = dense.At(i, k.To[a])
			k.Diag[i] += math.Abs(k.Off[a])
		}
		dense.SetSym(i, i, k.Diag[i])
	}
	return k, dense
}

// Traits draws n rows of p items that load on a few common traits, and removes cells at the given rate.
func Traits(seed uint64, n, p, traits int, noise, rate float64) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 11))
	levels := mat.NewDense(n, traits, nil)
	levels.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, levels)
	t := make(engine.Table, p)
	for j := range t {
		loadings := make([]float64, traits)
		for k := range loadings {
			loadings[k] = 0.3 * rng.NormFloat64()
		}
		loadings[j%traits] = 1
		t[j] = engine.Column{Name: NameOf(j), Values: make([]float64, n)}
		for i := range n {
			if t[j].Values[i] = floats.Dot(loadings, levels.RawRowView(i)) + noise*rng.NormFloat64(); rng.Float64() < rate {
				t[j].Values[i] = math.NaN()
			}
		}
	}
	return t
}

// Standardised returns a table with the means and standard deviations of its columns.
func Standardised(t engine.Table) (_ engine.Table, centre, scale []float64) {
	centre, scale = make([]float64, len(t)), make([]float64, len(t))
	for j, c := range t {
		centre[j], scale[j], _ = screen.Moments(c.Values)
	}
	return t, centre, scale
}
