package stepwise

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
)

// newSearch simulates a chain of numbers and three-level factors, with holes and effects of every size.
func newSearch(t *testing.T, f family.Family, seed uint64, count int) *Search {
	t.Helper()
	const n = 120
	rng := rand.New(rand.NewPCG(seed, 5))
	levels, columns, y := make([]int, count), make([][]float64, count), make([]float64, n)
	for i := range y {
		z, eta := 0.0, 0.0
		for v := range columns {
			z = 0.7*z + 0.7*rng.NormFloat64()
			value := z
			if v%3 == 2 {
				levels[v], value = 3, min(max(math.Round(z+1), 0), 2)
			}
			if v < 6 {
				eta += []float64{1.5, -0.6, 0.6, 0, 0.4, -0.5}[v] * value
			}
			if rng.Float64() < 0.15 {
				value = math.NaN()
			}
			columns[v] = append(columns[v], value)
		}
		y[i] = f.Draw(eta, 1, rng)
	}
	d := forest.NewData(levels, columns, n)
	tree, err := forest.Learn(context.Background(), d, nil)
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := tree.Condition(d)
	return &Search{
		Problem: likelihood.NewProblem(f, y, d, 100, 1), Belief: likelihood.Belief{Forest: tree, Rows: rows},
		Prices: Prices{Parameter: math.Log(n), Predictor: float64(count) / 10}, MostColumns: n / 2,
	}
}

func (s *Search) mustFit(t *testing.T, set []int) *likelihood.Fit {
	t.Helper()
	fit, err := s.Problem.Maximise(context.Background(), s.Belief, s.Problem.Resized(s.Problem.Null(), set), refit)
	if err != nil || !fit.Converged {
		t.Fatalf("fitting %v gave error %v, or did not converge", set, err)
	}
	return fit
}

// The search refits only the moves that look promising. Refitting all of them must find no better one.
func TestNoSingleMoveImprovesTheResult(t *testing.T) {
	for _, name := range family.Names {
		for seed, count := range []int{7, 7, 12, 33} {
			s := newSearch(t, family.Named(name), uint64(seed), count)
			s.Keep = []int{6}
			got, err := s.Explore(context.Background(), s.mustFit(t, s.Keep))
			if err != nil || !slices.Contains(got.Set, 6) || len(got.Set) < 2 {
				t.Fatalf("%s: got %v and error %v", name, got.Set, err)
			}
			for _, remove := range append([]int{none}, got.Set...) {
				for add := none; add < count; add++ {
					if remove == 6 || slices.Contains(got.Set, add) {
						continue
					}
					if other := s.mustFit(t, move{remove: remove, add: add}.apply(got.Set)); s.value(other) < s.value(got)-2*LeastFall {
						t.Errorf("%s: %v at %v beats %v at %v", name, other.Set, s.value(other), got.Set, s.value(got))
					}
				}
			}
		}
	}
}
