package outcome

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/internal/linalg"
)

func normals(n int, rng *rand.Rand) []float64 {
	return mapped(make([]float64, n), func(float64) float64 { return rng.NormFloat64() })
}

// truth returns a family of four levels, and parameters for a design of that many columns.
func truth(name string, columns int, rng *rand.Rand) (*Family, []float64) {
	f := New(name, 4)
	theta := normals(columns*f.width, rng)
	linalg.Scale(0.5, theta)
	return f, append(theta, []float64{0.7, 1.6}[:f.extras]...)
}

func respond(f *Family, d *Data, theta []float64, rng *rand.Rand) {
	for i := range d.Y {
		d.Y[i] = f.Draw(theta[len(theta)-f.extras:], linearPredictors(f, *d, theta, i), rng)
	}
}

func simulate(name string, n int, rng *rand.Rand) (*Family, Data, []float64) {
	f, theta := truth(name, 3, rng)
	d := Data{Y: make([]float64, n), X: design(normals(n, rng), normals(n, rng))}
	respond(f, &d, theta, rng)
	return f, d, theta
}

func eachFamily(t *testing.T, test func(t *testing.T, name string, rng *rand.Rand)) {
	for _, name := range Names {
		t.Run(name, func(t *testing.T) { test(t, name, rand.New(rand.NewPCG(3, 4))) })
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		const n, h = 300, 1e-5
		f, d, theta := simulate(name, n, rng)
		d.Weight, d.Offset = mapped(normals(n, rng), math.Exp), normals(n, rng)
		if f.levels == 0 {
			d.Y[0], d.Y[1] = 129, 700 // past the tables
		}
		s, settings, size := NewSolver(f), Settings{Precision: []float64{0, 2, 5}}, len(theta)
		settings.Prior = make([]float64, size*size)
		linalg.Gram(settings.Prior, normals(2*size, rng), size, 2)
		at := func(a int, shift float64) (*Fit, []float64) {
			moved := slices.Clone(theta)
			moved[a] += shift
			fit := s.Evaluate(d, moved, settings)
			return fit, fit.Scores
		}
		fit, gradient := at(0, 0)
		for a := range size {
			up, upGradient := at(a, h)
			down, downGradient := at(a, -h)
			near(t, "gradient", gradient[a], (down.Deviance-up.Deviance)/(4*h), 1e-5*(1+math.Abs(gradient[a])))
			for b := range size {
				if want := (downGradient[b] - upGradient[b]) / (2 * h); name != "gaussian" || (a == size-1) == (b == size-1) {
					near(t, "information", fit.Information[a*size+b], want, 1e-5*(1+math.Abs(want)))
				}
			}
		}
		sum := 0.0
		for i, y := range d.Y {
			sum += d.Weight[i] * f.Marginal(y, theta[size-f.extras:], linearPredictors(f, d, theta, i), make([]float64, 9))
		}
		near(t, "the sum of the rows' densities", sum, fit.LogLikelihood, 1e-10*math.Abs(sum))
	})
}

func TestFitsRecoverWhatWasDrawn(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		f, d, theta := simulate(name, 20000, rng)
		wild := mapped(theta, func(value float64) float64 { return -40 * value })
		for _, start := range [][]float64{nil, wild} {
			for a, value := range maximise(t, f, d, start, exact).Theta {
				near(t, "estimate", value, theta[a], 0.1)
			}
		}
	})
}

func TestTablesCountAsTheirStack(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		const n = 100
		f, d, _ := simulate(name, n, rng)
		other := Data{Y: d.Y, X: design(d.column(1), normals(n, rng))}
		stack := Data{
			Y: slices.Concat(d.Y, d.Y), Weight: slices.Repeat([]float64{0.5}, 2*n),
			X: design(slices.Concat(d.column(1), d.column(1)), slices.Concat(d.column(2), other.column(2))),
		}
		settings, s := Settings{Tolerance: 1e-18, Precision: []float64{0, 1, 3}}, NewSolver(f)
		want := maximise(t, f, stack, nil, settings)
		got, _ := s.Maximise(context.Background(), 2, func(m int) Data { return []Data{d, other}[m] }, nil, settings)
		near(t, "deviance", got.Deviance, want.Deviance, 1e-9)
		for a, value := range want.Information {
			near(t, "information", got.Information[a], value, 1e-5)
		}
		for a, value := range s.Evaluate(other, got.Theta, settings).Scores {
			near(t, "the second table's score", got.Scores[len(got.Theta)+a], value, 1e-9)
		}
	})
}

func TestTablesAreSeparatedOnlyTogether(t *testing.T) {
	y, rising, falling := []float64{0, 0, 1, 1, 1}, []float64{-2, -1, 1, 2, 500}, []float64{-2, 1.5, 1, 2, 500}
	for _, c := range []struct {
		second   []float64
		infinite bool
	}{{rising, true}, {falling, false}} {
		table := func(m int) Data { return Data{Y: y, X: design([][]float64{rising, c.second}[m])} }
		if fit, _ := NewSolver(New("binomial", 0)).Maximise(context.Background(), 2, table, nil, exact); (fit.Infinite != nil) != c.infinite {
			t.Errorf("with %v: infinite %v", c.second, fit.Infinite)
		}
	}
}

func TestMarginalMatchesAFineGrid(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		f, theta := truth(name, 1, rng)
		mean, extras, width := theta[:f.width], theta[f.width:], f.width
		// η is its mean plus two independent normals times their loadings.
		u, v := []float64{0.9, -0.5, 0.3}, []float64{0.4, 0.8, -0.6}
		covariance, none, eta := make([]float64, width*width), make([]float64, width*width), make([]float64, width)
		for a := range covariance {
			covariance[a] = u[a/width]*u[a%width] + v[a/width]*v[a%width]
		}
		tolerance, values := 1e-6, []float64{0, 1, 2, 3, 40}
		if name == "multinomial" {
			tolerance = 0.015
		}
		if f.levels > 0 {
			values = values[:f.levels]
		}
		if name == "gaussian" {
			values = values[:4]
		}
		out := make([]float64, 4)
		f.Expected(extras, mean, covariance, out)
		for k, y := range values {
			const step = 0.1
			sum := 0.0
			for a := -8.0; a < 8; a += step {
				for b := -8.0; b < 8; b += step {
					for c := range eta {
						eta[c] = mean[c] + a*u[c] + b*v[c]
					}
					sum += math.Exp(f.Marginal(y, extras, eta, none)-(a*a+b*b)/2) * step * step / (2 * math.Pi)
				}
			}
			near(t, "marginal", f.Marginal(y, extras, mean, covariance), math.Log(sum), tolerance)
			if f.levels > 2 {
				near(t, "probability", math.Log(out[k]), math.Log(sum), tolerance)
			}
		}
	})
}

func TestRepeatedColumnsAreHeld(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		f, d, _ := simulate(name, 200, rng)
		want := maximise(t, f, d, nil, exact)
		d.X = design(d.column(1), mapped(d.column(1), func(x float64) float64 { return 3 - 2*x }), d.column(2))
		_, start := truth(name, 4, rng)
		got := maximise(t, f, d, start, exact)
		if !slices.Equal(got.Aliased, []bool{false, false, true, false}) || got.Theta[2*f.width] != 0 {
			t.Errorf("aliased %v, estimates %v", got.Aliased, got.Theta)
		}
		near(t, "log-likelihood", got.LogLikelihood, want.LogLikelihood, 1e-9)
	})
}

func TestExtrasStopAtTheirBounds(t *testing.T) {
	x := []float64{0, 0, 0, 1, 1, 1}
	for name, y := range map[string][]float64{"gaussian": {2, 2, 2, 5, 5, 5}, "negbin": {2, 3, 2, 9, 8, 9}} {
		if fit := maximise(t, New(name, 0), Data{Y: y, X: design(x)}, nil, exact); !fit.Bounded {
			t.Errorf("%s stopped at %v", name, fit.Theta)
		}
	}
	// The likelihood is nearly flat at the bound, and a start there must still find its way back.
	f, d, theta := simulate("negbin", 300, rand.New(rand.NewPCG(1, 2)))
	theta[3] = MostLogSize
	near(t, "deviance", maximise(t, f, d, theta, Settings{Tolerance: 1e-3}).Deviance, maximise(t, f, d, nil, exact).Deviance, 0.01)
}

// A far row on the side that the others predict adds nothing to the likelihood.
func TestLeverageChangesNothing(t *testing.T) {
	for _, name := range []string{"binomial", "ordinal", "multinomial", "poisson", "negbin"} {
		for _, far := range []float64{1e2, 1e4, 1e6, 1e9} {
			rng := rand.New(rand.NewPCG(5, 6))
			f, d, theta := simulate(name, 400, rng)
			for c := range f.width {
				theta[f.width+c] = 1
			}
			respond(f, &d, theta, rng)
			d.Y[0], d.Weight = 0, mapped(d.Y, func(float64) float64 { return 1 })
			d.Weight[0] = 0
			want := maximise(t, f, d, nil, exact)
			d.column(1)[0], d.Weight = -far, nil
			got := maximise(t, f, d, nil, Settings{Tolerance: 1e-4, Useless: want.Deviance + 1})
			near(t, name+" deviance", got.Deviance, want.Deviance, 0.01)
			if got.Infinite != nil {
				t.Errorf("%s with a row at %g: infinite %v", name, far, got.Infinite)
			}
		}
	}
}

// As a prior fades, the estimates that have a limit settle, and the variances of the others grow without end.
func TestInfiniteMatchesAFadingPrior(t *testing.T) {
	eachFamily(t, func(t *testing.T, name string, rng *rand.Rand) {
		const columns = 4
		separated := 0
		for run := range 150 {
			n := 10 + rng.IntN(30)
			coarse := func(x float64) float64 { return math.Round(x / 2) }
			f, theta := truth(name, columns, rng)
			linalg.Scale(2, theta[:columns*f.width])
			d := Data{Y: make([]float64, n), X: design(mapped(normals(n, rng), math.Round), mapped(normals(n, rng), coarse), indicator(mapped(normals(n, rng), coarse), 1))}
			respond(f, &d, theta, rng)
			for k := range max(f.levels, 2) {
				d.Y[k] = float64(k)
			}
			if slices.Contains(NewSolver(f).Evaluate(d, theta, exact).Aliased, true) {
				continue
			}
			variances := func(precision float64) []float64 {
				fit := maximise(t, f, d, nil, Settings{Tolerance: 1e-18, Precision: slices.Repeat([]float64{precision}, columns)})
				size := len(theta)
				covariance := make([]float64, size*size)
				linalg.Cholesky(fit.Information, size)
				linalg.Inverse(covariance, fit.Information, size)
				return covariance
			}
			weak, weaker := variances(1e-6), variances(1e-8)
			fit, _ := NewSolver(f).Maximise(context.Background(), 1, Single(d), nil, Settings{Tolerance: 1e-4})
			marked := fit.Infinite
			if marked != nil {
				separated++
			}
			for a := range columns * f.width {
				at := a*len(theta) + a
				if got, want := marked != nil && marked[a], weaker[at] > 10*weak[at]; got != want {
					t.Errorf("run %d, parameter %d: infinite is %v, and its variance goes from %g to %g", run, a, got, weak[at], weaker[at])
				}
			}
		}
		if name != "gaussian" && (separated < 10 || separated > 140) {
			t.Errorf("%d of 150 tables are separated, which tests only one side", separated)
		}
	})
}
