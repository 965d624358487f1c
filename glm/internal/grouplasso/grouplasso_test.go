package grouplasso

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/glm/internal/family"
)

// problem has 40 rows and 30 correlated groups of 1 to 3 columns, one of which repeats a column.
func problem(f family.Family) (y, x []float64, start []int) {
	const n, groups = 40, 30
	rng := rand.New(rand.NewPCG(3, 4))
	x, start = slices.Repeat([]float64{1}, n), []int{1}
	for g := range groups {
		start = append(start, start[g]+1+g%3)
		for range (1 + g%3) * n {
			x = append(x, 0.5*x[len(x)-n]+rng.NormFloat64())
		}
	}
	copy(x[5*n:6*n], x[4*n:])
	for i := range n {
		y = append(y, f.Draw(0.8*x[2*n+i]-0.6*x[9*n+i], 1, rng))
	}
	return y, x, start
}

func TestPathMeetsOptimalityConditions(t *testing.T) {
	for _, name := range family.Names {
		f := family.Named(name)
		y, x, start := problem(f)
		s := New(f, y, x, start, []int{7}, 1e-10)
		n, points := len(y), 0
		err := s.Path(context.Background(), 0.8, func(point Point) bool {
			if points++; points == 1 && !slices.Equal(point.Active, []int{7}) {
				t.Errorf("%s: the path starts with %v", name, point.Active)
			}
			gradient := make([]float64, len(s.beta))
			for i := range n {
				eta := 0.0
				for j, beta := range s.beta {
					eta += beta * x[j*n+i]
				}
				for j := range gradient {
					gradient[j] += x[j*n+i] * (y[i] - f.Mean(eta, 0)) / float64(n)
				}
			}
			for k, g := range s.groups {
				bound, length := point.Lambda*math.Sqrt(float64(g.to-g.from)), s.norm(s.beta, g)
				if k == 0 || k == 8 {
					bound = 0
				}
				if length == 0 && s.norm(gradient, g) > bound+1e-7 {
					t.Errorf("%s, λ %v: zero group %d has gradient %v", name, point.Lambda, k, s.norm(gradient, g))
				}
				for j := g.from; j < g.to && length > 0; j++ {
					if want := bound * s.beta[j] / length; math.Abs(gradient[j]-want) > 1e-7 {
						t.Errorf("%s, λ %v: gradient %d is %v, want %v", name, point.Lambda, j, gradient[j], want)
					}
				}
			}
			if points == 12 && len(point.Active) < 6 {
				t.Errorf("%s: the path ends with only %v", name, point.Active)
			}
			return points < 12
		})
		if err != nil || points != 12 || s.groups[3].to-s.groups[3].from != 2 {
			t.Errorf("%s: error %v, %d points, and group %v", name, err, points, s.groups[3])
		}
	}
}

func TestPathIgnoresTheCodingOfAGroup(t *testing.T) {
	f := family.Named("binomial")
	deviances := func(recode bool) (out []float64) {
		y, x, start := problem(f)
		for i := 0; i < len(y) && recode; i++ {
			x[2*len(y)+i] = 5 + 100*x[2*len(y)+i] - 30*x[3*len(y)+i]
		}
		if err := New(f, y, x, start, nil, 1e-10).Path(context.Background(), 0.8, func(point Point) bool {
			out = append(out, point.Deviance)
			return len(out) < 8
		}); err != nil {
			t.Fatal(err)
		}
		return out
	}
	if a, b := deviances(false), deviances(true); !slices.EqualFunc(a, b, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("the deviances are %v and %v", a, b)
	}
}
