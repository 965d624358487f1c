package gaussian

import (
	"math"
	"testing"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/testtable"
)

func fitterOf(t *testing.T, table engine.Table) (*Fitter, *Estimate) {
	t.Helper()
	f := NewFitter(NewSample(testtable.Standardised(table)), nil)
	start := f.Independence()
	if err := f.Expect(start); err != nil {
		t.Fatal(err)
	}
	return f, start
}

// band joins each variable to the next few. With around, the last are joined to the first, and it is not chordal.
func band(p, width int, around bool) *graph.Graph {
	var edges []graph.Pair
	for i := range p {
		for j := i + 1; j <= i+width && (around || j < p); j++ {
			edges = append(edges, graph.PairOf(i, j%p))
		}
	}
	return graph.New(p, edges)
}

func TestStandInHasTheSlopeAndNearlyTheCurvatureOfTheLikelihood(t *testing.T) {
	const p = 12
	f, start := fitterOf(t, testtable.Traits(1, 6000, p, 3, 1, 0.4))
	anchor, err := f.FitUnder(start, band(p, 6, true), 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	cheap, own, err := f.StandIn(anchor)
	if err != nil {
		t.Fatal(err)
	}
	for at, want := range f.Covariance(anchor) {
		testtable.AssertNear(t, "expected covariance", cheap.Covariance(own)[at], want, 1e-6)
	}
	for name, move := range map[string]func(k graph.Sparse){
		"variance": func(k graph.Sparse) { k.Diag[2] *= 1.05 },
		"pair":     func(k graph.Sparse) { k.Off[3], k.Off[k.Reverse[3]] = k.Off[3]+0.05, k.Off[3]+0.05 },
	} {
		dense := make([]float64, p*p)
		anchor.K.Dense(dense)
		k := graph.Restrict(dense, anchor.K.Graph)
		move(k)
		exact, _ := f.At(anchor.Mean, k)
		near, _ := cheap.At(own.Mean, k)
		ratio := (near.Expected.Deviance - own.Expected.Deviance) / (exact.Expected.Deviance - anchor.Expected.Deviance)
		testtable.AssertNear(t, "curvature in a "+name, ratio, 1, 0.12)
	}
}

func TestLeapsEndWhereEMDoes(t *testing.T) {
	f, start := fitterOf(t, testtable.Traits(2, 4000, 14, 3, 1, 0.5))
	e, err := f.Step(start, band(14, 3, true), 1)
	if err != nil || !f.StandInPays(e) {
		t.Fatal("no stand-in: ", err)
	}
	got, done, _ := f.Converge(e, 1e-6)
	want, settled, _ := f.iterate(e, 1e-7, maxEMCycles)
	if !done || !settled {
		t.Error("not converged")
	}
	testtable.AssertNear(t, "deviance", got.Expected.Deviance, want.Expected.Deviance, 1e-5)
}

func TestHolesInBlocksGetNoStandIn(t *testing.T) {
	table := testtable.Traits(2, 4000, 14, 3, 1, 0.3)
	for _, c := range table[:4] {
		for i := range 2500 {
			c.Values[i] = math.NaN()
		}
	}
	if f, start := fitterOf(t, table); f.StandInPays(start) {
		t.Error("a stand-in was offered")
	}
}

func TestEMGivesUpEarlyOnALikelihoodWithoutMaximum(t *testing.T) {
	course, cycles := pace{fall: math.Inf(1)}, 1
	for !course.hopeless(-0.3*float64(cycles), 1e-7) && cycles < maxEMCycles {
		cycles++
	}
	if cycles > 100 {
		t.Errorf("a steady fall went on for %d cycles", cycles)
	}
	course = pace{mark: 100, fall: math.Inf(1)}
	for cycles := range maxEMCycles {
		if course.hopeless(100*math.Pow(0.97, float64(cycles)), 1e-7) {
			t.Fatalf("a slow decay was given up after %d cycles", cycles)
		}
	}
}
