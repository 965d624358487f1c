package outcome

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gems/internal/linalg"
)

// answer is what R gave: see testdata/glm/outcomes.R.
type answer struct {
	Estimate, StdError, Clustered, Fitted, Weighted []float64
	LogLikelihood, Theta                            float64
}

func readFile(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile("../../../testdata/glm/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// readColumns reads outcomes.csv. A label becomes its place in sorted order.
func readColumns(t *testing.T) map[string][]float64 {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(string(readFile(t, "outcomes.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	places := map[string]float64{"east": 0, "north": 1, "west": 2, "cyst": 0, "polyp": 1, "ulcer": 2}
	columns := map[string][]float64{}
	for _, record := range records[1:] {
		for j, cell := range record {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				value = places[cell]
			}
			columns[records[0][j]] = append(columns[records[0][j]], value)
		}
	}
	return columns
}

func mapped(values []float64, f func(float64) float64) []float64 {
	out := make([]float64, len(values))
	for i, value := range values {
		out[i] = f(value)
	}
	return out
}

func indicator(values []float64, level float64) []float64 {
	return mapped(values, func(value float64) float64 { return 1 - min(math.Abs(value-level), 1) })
}

func design(columns ...[]float64) []float64 {
	return append(mapped(columns[0], func(float64) float64 { return 1 }), slices.Concat(columns...)...)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g within %.2g", what, got, want, tolerance)
	}
}

func maximise(t *testing.T, f *Family, d Data, start []float64, settings Settings) *Fit {
	t.Helper()
	fit, err := NewSolver(f).Maximise(context.Background(), 1, Single(d), start, settings)
	if err != nil || !fit.Converged {
		t.Fatalf("error %v, fit %v", err, fit.Theta)
	}
	return fit
}

var exact = Settings{Tolerance: 1e-18}

// contrasts gives R's parameters as linear functions of θ.
func contrasts(name string, size int) (out [][]float64) {
	add := func(plus, minus int) {
		row := make([]float64, size+1) // the last place takes what is absent
		row[plus]++
		row[minus]--
		out = append(out, row[:size])
	}
	switch name {
	case "ordinal":
		add(size, 0)
		add(5, 0)
		add(6, 0)
		for j := 1; j < 5; j++ {
			add(j, size)
		}
	case "multinomial":
		for a := range 10 {
			add(a%5*2+a/5, size)
		}
	default:
		for j := range 5 {
			add(j, size)
		}
	}
	return out
}

func TestFamiliesMatchR(t *testing.T) {
	var answers map[string]answer
	if err := json.Unmarshal(readFile(t, "outcomes.json"), &answers); err != nil {
		t.Fatal(err)
	}
	columns := readColumns(t)
	n := len(columns["dose"])
	cluster := make([]int, n)
	for i, patient := range columns["patient"] {
		cluster[i] = int(patient) - 1
	}
	for _, name := range Names {
		t.Run(name, func(t *testing.T) {
			want, f := answers[name], New(name, 3)
			d := Data{Y: columns[name], X: design(columns["dose"], indicator(columns["site"], 1), indicator(columns["site"], 2), columns["marker"])}
			// polr and multinom stop a general optimiser early, and polr's Hessian is by differences.
			tolerance, divisor := 1e-7, 1.0
			switch name {
			case "ordinal":
				f, d.Y, tolerance = New(name, 4), mapped(d.Y, func(y float64) float64 { return y - 1 }), 1e-4
			case "multinomial":
				tolerance = 1e-4
			case "poisson", "negbin":
				d.Offset = mapped(columns["years"], math.Log)
			case "gaussian":
				divisor = float64(n-5) / float64(n)
			}
			fit := NewSolver(f).Evaluate(d, maximise(t, f, d, nil, exact).Theta, Settings{Expected: true})
			near(t, "log-likelihood", fit.LogLikelihood, want.LogLikelihood, 1e-7)
			size := len(fit.Theta)
			if name == "negbin" {
				near(t, "size", math.Exp(fit.Theta[size-1]), want.Theta, 1e-7)
			}

			factor, covariance := slices.Clone(fit.Information), make([]float64, size*size)
			linalg.Cholesky(factor, size)
			linalg.Inverse(covariance, factor, size)
			clustered := NewSolver(f).Sandwich(d, fit, covariance, cluster, 30)
			d.Weight = columns["weight"]
			weighted := maximise(t, f, d, fit.Theta, exact)
			if weighted.Infinite != nil {
				t.Errorf("infinite: %v", weighted.Infinite)
			}
			for k, contrast := range contrasts(name, size) {
				variance := func(covariance []float64) (sum float64) {
					for a, c := range contrast {
						sum += c * linalg.Dot(contrast, covariance[a*size:])
					}
					return sum
				}
				within := tolerance * want.StdError[k]
				near(t, "estimate", linalg.Dot(contrast, fit.Theta), want.Estimate[k], within)
				near(t, "weighted estimate", linalg.Dot(contrast, weighted.Theta), want.Weighted[k], within)
				near(t, "standard error", math.Sqrt(variance(covariance)/divisor), want.StdError[k], within)
				near(t, "clustered error", math.Sqrt(variance(clustered)), want.Clustered[k], within)
			}

			out := make([]float64, len(want.Fitted)/5)
			for i := range 5 {
				f.Expected(fit.Theta[size-f.extras:], linearPredictors(f, d, fit.Theta, i), make([]float64, 4), out)
				for k, value := range out {
					near(t, "fitted value", value, want.Fitted[i*len(out)+k], tolerance*value)
				}
			}
		})
	}
}

func linearPredictors(f *Family, d Data, theta []float64, row int) []float64 {
	eta := make([]float64, f.width)
	for c := range eta {
		if d.Offset != nil {
			eta[c] = d.Offset[row]
		}
		for j := range d.columns() {
			eta[c] += theta[j*f.width+c] * d.column(j)[row]
		}
	}
	return eta
}
