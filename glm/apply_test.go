package glm

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

func mustPredict(t *testing.T, r *Regression, table engine.Table) ([]float64, []engine.Warning) {
	t.Helper()
	values, warnings, err := Predict(context.Background(), r, table)
	if err != nil || len(values) != table.Rows() {
		t.Fatalf("%d predictions and error %v", len(values), err)
	}
	return values, warnings
}

func mustImpute(t *testing.T, r *Regression, table engine.Table, draws int, seed uint64) []engine.Table {
	t.Helper()
	tables, _, err := Impute(context.Background(), r, table, draws, seed)
	if err != nil || len(tables) != max(draws, 1) {
		t.Fatalf("%d tables and error %v", len(tables), err)
	}
	checkCompleted(t, table, tables)
	return tables
}

// checkCompleted checks that no hole is left and that no observed cell has changed.
func checkCompleted(t *testing.T, table engine.Table, tables []engine.Table) {
	t.Helper()
	for _, completed := range tables {
		if err := screen.Check(completed); err != nil && len(completed) > 0 {
			t.Fatal(err)
		}
		for _, c := range completed {
			before := named(table, c.Name)[0]
			for i, value := range before.Values {
				same := value == c.Values[i] || c.Categorical() && !before.Categorical() && !math.IsNaN(c.Values[i]) && c.Levels[int(c.Values[i])] == label(value)
				if math.IsNaN(c.Values[i]) || !math.IsNaN(value) && !same {
					t.Fatalf("row %d of %s went from %v to %v", i, c.Name, value, c.Values[i])
				}
			}
		}
	}
}

// The probabilities that Predict gives the observed responses multiply to the fit's likelihood.
func TestPredictionsGiveTheLikelihood(t *testing.T) {
	table := readTable(t, "data/horse_colic_prepared.csv")
	// The table is wide enough for a forest, and shrinking asks for pooled draws.
	for method, options := range map[string]Options{"forest": onY, "pooled": {Response: "y", Shrink: true}, "imputation": {Response: "y", Method: "imputation"}} {
		r := mustFit(t, table, options)
		risks, warnings := mustPredict(t, r, table)
		total := 0.0
		for i, y := range table[0].Values {
			total += math.Log(y*risks[i] + (1-y)*(1-risks[i]))
		}
		if near(t, method+" log-likelihood", total, r.LogLikelihood, 1e-6); len(warnings) > 0 {
			t.Error(warnings)
		}
	}
}

// Given the class, these tests are independent and log-normal, so the true log odds of any subset are known.
func TestPredictionsFromFewSkewedTestsAreCalibrated(t *testing.T) {
	const n, tests, shift = 2000, 8, 1.5
	rng := rand.New(rand.NewPCG(4, 4))
	table, truth := engine.Table{column("y", n, func(int) float64 { return coin(rng, 0) })}, make([]float64, n)
	for j := range tests {
		table = append(table, column(strconv.Itoa(j), n, func(i int) float64 {
			if rng.Float64() < 0.75 {
				return nan
			}
			z := shift*table[0].Values[i] + rng.NormFloat64()
			truth[i] += shift * (z - shift/2)
			return math.Exp(0.7 * z)
		}))
	}
	r := mustFit(t, table, fitAll("y"))
	divergence := func() (mean float64) {
		risks, _ := mustPredict(t, r, table)
		for i, q := range risks {
			p, q := 1/(1+math.Exp(-truth[i])), min(q, 1-1e-12)
			mean += (p*math.Log(p/q) + (1-p)*math.Log((1-p)/(1-q))) / n
		}
		return mean
	}
	calibrated := divergence()
	r.Moments.Calibration = nil
	if plain := divergence(); calibrated > 0.06 || calibrated > 0.6*plain {
		t.Errorf("the risks diverge from the true ones by %.3f, and by %.3f with no calibration", calibrated, plain)
	}
}

func TestPredictMatchesByNameAndLabel(t *testing.T) {
	r := mustFit(t, sample(1, 200, 1, 0.1), onY)
	x1, x2, z := engine.Column{Name: "x1", Values: []float64{nan, 1, 2}}, engine.Column{Name: "x2", Values: []float64{0, 1, nan}}, column("z0", 3, func(int) float64 { return nan })
	want, _ := mustPredict(t, r, engine.Table{fromLabels("g", "c", "NA", "b"), x1, x2, z})
	odd := engine.Column{Name: "g", Levels: []string{"new", "c", "b"}, Values: []float64{1, 0, 2}}
	got, warnings := mustPredict(t, r, engine.Table{x2, odd, x1})
	if !slices.Equal(got, want) || !warned(warnings, "unseen_level", "g") || !warned(warnings, "absent_column", "z0") {
		t.Errorf("got %v and %v, want %v", got, warnings, want)
	}
	tables := mustImpute(t, r, engine.Table{odd, x1}, 0, 1)
	if !slices.Equal(tables[0].Names(), []string{"g", "x1"}) {
		t.Errorf("imputed %v", tables[0].Names())
	}
	_, _, err := Predict(context.Background(), r, engine.Table{fromLabels("x1", "low", "high")})
	wantError(t, err, engine.CodeBadData, "categorical here")
	_, _, err = Predict(context.Background(), r, engine.Table{{Name: "x1", Values: []float64{0, 1e200}}})
	wantError(t, err, engine.CodeBadData, "row 2")
}

func TestImputedDrawsAverageToTheImputedMeans(t *testing.T) {
	full := readTable(t, "glm/tree.csv")
	r := mustFit(t, full, fitAll("y"))
	table := screen.Rows(full, graph.UpTo(12))
	table[0].Values[3] = nan
	const draws = 4000
	means, tables := mustImpute(t, r, table, 0, 1)[0], mustImpute(t, r, table, draws, 1)
	for j, c := range means {
		for i, want := range c.Values {
			sum := 0.0
			for _, drawn := range tables {
				sum += drawn[j].Values[i]
			}
			near(t, "the mean of "+c.Name, sum/draws, want, 0.07)
		}
	}
	if !reflect.DeepEqual(tables, mustImpute(t, r, table, draws, 1)) || reflect.DeepEqual(tables, mustImpute(t, r, table, draws, 2)) {
		t.Error("the seed does not decide the draws")
	}

	// At the estimates, the response's residual from the imputed means is its score for the intercept.
	completed, score := mustImpute(t, r, full, 0, 1)[0], 0.0
	fitted, _ := mustPredict(t, r, completed)
	for i, y := range full[0].Values {
		score += y - fitted[i]
	}
	near(t, "the mean residual", score/400, 0, 2e-3)
}

func TestDamagedResultsAreRefused(t *testing.T) {
	table := sample(3, 300, 0, 0.1)
	good := mustFit(t, table, onY)
	for name, damage := range map[string]func(r *Regression){
		"kind":        func(r *Regression) { r.Kind = "ggm" },
		"version":     func(r *Regression) { r.FormatVersion = engine.NewestFormat + 1 },
		"family":      func(r *Regression) { r.Family = "gamma" },
		"event":       func(r *Regression) { r.Event = nil },
		"labels":      func(r *Regression) { r.Event = new("died") },
		"seed":        func(r *Regression) { r.Options.Seed = nil },
		"intercept":   func(r *Regression) { r.Coefficients = r.Coefficients[1:] },
		"term":        func(r *Regression) { r.Coefficients = r.Coefficients[:3] },
		"level":       func(r *Regression) { r.Coefficients[1].Level = new("z") },
		"estimate":    func(r *Regression) { r.Coefficients[1].Estimate = nan },
		"selected":    func(r *Regression) { r.Selected = r.Selected[:1] },
		"name":        func(r *Regression) { r.Forest.Nodes[2].Name = "x1" },
		"probability": func(r *Regression) { r.Forest.Nodes[0].Table[0][0] = 2 },
		"table":       func(r *Regression) { r.Forest.Nodes[1].Table = nil },
		"variance":    func(r *Regression) { r.Forest.Nodes[1].Variance = 0 },
		"scale":       func(r *Regression) { r.Forest.Nodes[1].Scale = 0 },
		"calibration": func(r *Regression) { r.Moments.Calibration.Leans = nil },
		"edge":        func(r *Regression) { r.Forest.Edges = append(r.Forest.Edges, ForestEdge{"x2", "g"}) },
		"cycle": func(r *Regression) {
			r.Forest.Edges, r.Forest.Nodes[1].Table = []ForestEdge{{"x2", "x1"}, {"x1", "x2"}}, [][]float64{{0}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := checked(t, good)
			damage(r)
			_, _, err := Predict(context.Background(), r, table)
			wantError(t, err, engine.CodeBadResult, "result")
			_, _, err = Impute(context.Background(), r, table, 1, 1)
			wantError(t, err, engine.CodeBadResult, "result")
		})
	}
}
