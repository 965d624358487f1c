package lasso

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gems/internal/testtable"

	"gonum.org/v1/gonum/mat"
)

func never(int) error { return nil }

func TestLassoMatchesGlasso(t *testing.T) {
	const p = 20
	var answers struct {
		Lasso struct {
			S    []float64
			Fits []struct {
				Lambda    float64
				Precision []float64
			}
		}
	}
	text, err := os.ReadFile("../../../testdata/ggm/reference.json")
	if err == nil {
		err = json.Unmarshal(text, &answers)
	}
	reference := answers.Lasso
	if err != nil || len(reference.Fits) == 0 {
		t.Fatal("no reference answers: ", err)
	}
	solver := newLasso(p, func(_, _ int) bool { return true }, never)
	for _, fit := range reference.Fits {
		if err := solver.solve(reference.S, fit.Lambda, 1e-10); err != nil {
			t.Fatal(err)
		}
		k := solver.precision()
		for i := range p {
			testtable.AssertNear(t, "diagonal", k.Diag[i], fit.Precision[i*p+i], 1e-7)
			for j := range i {
				want := fit.Precision[i*p+j]
				if a := k.Arc(i, j); (a >= 0) != (want != 0) {
					t.Errorf("lambda %v: pair %d, %d has arc %d but R has %v", fit.Lambda, i, j, a, want)
				} else if a >= 0 {
					testtable.AssertNear(t, "entry", k.Off[a], want, 1e-7)
				}
			}
		}
	}
}

// Every variable here has dozens of neighbours, so the lasso drops coefficients in haste.
func TestDenseLassoMeetsItsOptimalityConditions(t *testing.T) {
	const n, p, lambda = 80, 60, 0.02
	x := mat.NewDense(n, p, nil)
	for j, c := range testtable.Simulate(6, testtable.Chain, n, p, 0) {
		x.SetCol(j, c.Values)
	}
	var s, w mat.Dense
	s.Mul(x.T(), x)
	s.Scale(1.0/n, &s)
	l := newLasso(p, func(_, _ int) bool { return true }, never)
	err := l.solve(s.RawMatrix().Data, lambda, 1e-10)
	k := l.precision()
	if err != nil || k.Size() < 15*p {
		t.Fatal(err, k.Size())
	}
	dense := mat.NewDense(p, p, nil)
	for i := range p {
		dense.Set(i, i, k.Diag[i])
		for a := k.Start[i]; a < k.Start[i+1]; a++ {
			dense.Set(i, k.To[a], k.Off[a])
		}
	}
	if err := w.Inverse(dense); err != nil {
		t.Fatal(err)
	}
	for i := range p {
		for j := range i {
			if gap := w.At(i, j) - s.At(i, j); dense.At(i, j) == 0 {
				testtable.AssertNear(t, "gradient off the graph", gap, 0, lambda+1e-7)
			} else {
				testtable.AssertNear(t, "gradient on the graph", gap, math.Copysign(lambda, dense.At(i, j)), 1e-7)
			}
		}
	}
}
