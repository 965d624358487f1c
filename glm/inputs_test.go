package glm

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

var onY = Options{Response: "y"}

func TestRowsWithoutAResponseAreLeftOutAndCounted(t *testing.T) {
	table := sample(1, 150, 2, 0.15)
	padded := screen.Rows(table, append(graph.UpTo(150), 0, 1, 2, 3, 4))
	for j, c := range padded {
		for i := 150; i < 155; i++ {
			if j == 0 || i < 153 {
				c.Values[i] = nan
			}
		}
	}
	want, got := mustFit(t, table, onY), mustFit(t, padded, onY)
	if len(got.Warnings) != 2 || got.Warnings[0].Message != "Left out 3 rows with every value missing." || !warned(got.Warnings, "missing_response", "y") {
		t.Errorf("the warnings are %v", got.Warnings)
	}
	if got.Warnings = want.Warnings; !reflect.DeepEqual(got, want) {
		t.Error("the result is not that of the trimmed table")
	}
}

func TestUnusableAndRedundantColumnsAreSetAside(t *testing.T) {
	table := sample(2, 150, 2, 0.1)
	x1, z := table[2].Values, table[4].Values
	table = append(table, column("constant", 150, func(int) float64 { return 3 }), column("empty", 150, func(int) float64 { return nan }),
		column("x1copy", 150, func(i int) float64 { return 2 * x1[i] }), column("total", 150, func(i int) float64 { return table[3].Values[i] + z[i] }))
	got := mustFit(t, table, onY)
	for name, code := range map[string]string{"constant": "unusable_column", "empty": "unusable_column", "x1copy": "redundant_column", "total": "redundant_column"} {
		if !warned(got.Warnings, code, name) {
			t.Errorf("no %s warning names %s: %v", code, name, got.Warnings)
		}
	}
	for _, options := range []Options{{Response: "y", Keep: []string{"constant"}}, {Response: "y", Required: []string{"constant"}}} {
		_, err := Fit(context.Background(), table, options)
		wantError(t, err, engine.CodeBadData, `"constant"`)
	}
	if got = mustFit(t, named(table, "y", "constant"), onY); len(got.Coefficients) != 1 || !warned(got.Warnings, "empty_selection") {
		t.Errorf("with no predictor left: %v", got.Warnings)
	}
}

func TestPredictorsNeverSeenTogetherGetNoEdge(t *testing.T) {
	table := sample(14, 300, 0, 0)
	for i := range 300 {
		table[2+i%2].Values[i] = nan
	}
	got := mustFit(t, table, onY)
	if !warned(got.Warnings, "unjudged_pair", "x1", "x2") || slices.ContainsFunc(got.Forest.Edges, func(e ForestEdge) bool { return e.Source != "g" }) {
		t.Errorf("edges %v, warnings %v", got.Forest.Edges, got.Warnings)
	}
}

func TestUnitsAndOrderChangeNothing(t *testing.T) {
	for seed := range uint64(3) {
		table := sample(seed, 120, 35, 0.2)
		want := mustFit(t, table, onY)
		rng := rand.New(rand.NewPCG(seed, 1))
		other := screen.Rows(table, rng.Perm(120))
		for j, c := range other[2:] {
			unit, origin := []float64{1e-9, -1e12, 1e-3}[j%3], []float64{0, 0, 1e6}[j%3]
			for i := range c.Values {
				c.Values[i] = origin + unit*c.Values[i]
			}
		}
		for j := range other[4:] {
			other[4+j].Name = "a" + other[4+j].Name // and so first in the internal order
		}
		slices.Reverse(other)
		got := mustFit(t, other, onY)
		near(t, "the criterion", got.Criterion.Value, want.Criterion.Value, 0.02)
		if len(got.Selected) != len(want.Selected) || !slices.Contains(got.Selected, "x1") {
			t.Fatalf("selected %v, then %v", want.Selected, got.Selected)
		}
		slope := func(r *Regression) float64 {
			return r.Coefficients[slices.IndexFunc(r.Coefficients, func(c Coefficient) bool { return c.Term == "x1" })].Estimate
		}
		near(t, "the slope", slope(got)*1e-9, slope(want), 0.005)
	}
}

func TestMoreColumnsThanRowsAndNoCompleteRow(t *testing.T) {
	table := sample(4, 100, 250, 0.1)
	for _, method := range []string{"gems", "imputation"} {
		if got := mustFit(t, table, Options{Response: "y", Method: method}); !slices.Contains(got.Selected, "x1") || len(got.Selected) > 5 {
			t.Errorf("%s selected %v", method, got.Selected)
		}
	}
	_, err := Fit(context.Background(), table, fitAll("y"))
	wantError(t, err, engine.CodeNoFit, "255 coefficients")
	got := mustFit(t, screen.Rows(table, graph.UpTo(30)), Options{Response: "z0", Options: engine.Options{Criterion: "aic"}})
	if !warned(got.Warnings, "size_limit") {
		t.Errorf("AIC on noise gave %v", got.Warnings)
	}
}

func TestRareAndUnusedLevels(t *testing.T) {
	table := sample(5, 200, 1, 0.1)
	table[1].Levels = []string{"a", "b", "c", "never", "once"}
	table[1].Values[7] = 4
	got := mustFit(t, table, onY)
	if !slices.Equal(got.Forest.Nodes[0].Levels, []string{"a", "b", "c", "once"}) || !slices.Equal(got.Selected, []string{"g", "x1"}) {
		t.Fatalf("levels %v, selected %v", got.Forest.Nodes[0].Levels, got.Selected)
	}
	for _, c := range got.Coefficients {
		if c.Term != "gonce" && c.StdError == nil || math.Abs(c.Estimate) > 10 {
			t.Errorf("term %+v", c)
		}
	}
}

func TestSeparationIsFiniteAndFlagged(t *testing.T) {
	const n = 80
	rng := rand.New(rand.NewPCG(8, 8))
	x, other := column("x", n, func(i int) float64 { return float64(i) }), column("other", n, func(int) float64 { return rng.NormFloat64() })
	holed := column("x", n, func(i int) float64 { return []float64{float64(i), nan}[i%5/4] })
	split := column("y", n, func(i int) float64 { return float64(i / 40) })
	almost := column("y", n, func(i int) float64 { return float64(i/40) + map[int]float64{39: 1, 40: -1}[i] })
	group := column("x", n, func(i int) float64 { return float64(i / 60) })
	group.Levels = []string{"common", "safe"}
	partly := column("y", n, func(i int) float64 { return coin(rng, other.Values[i]) * float64(1-i/60) })
	for name, c := range map[string]struct {
		y, x   engine.Column
		family string
	}{
		"complete": {split, x, ""}, "with holes": {split, holed, ""}, "near": {almost, x, ""},
		"in one level": {partly, group, ""}, "zero counts": {partly, group, "poisson"},
	} {
		got := mustFit(t, engine.Table{c.y, c.x, other}, Options{Response: "y", Family: c.family, Select: new(false)})
		term := got.Coefficients[1]
		if !warned(got.Warnings, "separation", "x") || term.StdError != nil || term.PValue != nil || term.ConfLow != nil || !(math.Abs(term.Estimate) < 10) {
			t.Errorf("%s: term %+v, warnings %v", name, term, got.Warnings)
		}
		if c.x.Categorical() && got.Coefficients[2].StdError == nil {
			t.Errorf("%s: the sound term lost its standard error", name)
		}
		if got = mustFit(t, engine.Table{c.y, c.x, other}, Options{Response: "y", Family: c.family}); !slices.Contains(got.Selected, "x") {
			t.Errorf("%s: selected %v", name, got.Selected)
		}
	}
}

func TestStrongEffectsAreNotSeparation(t *testing.T) {
	const n = 5000
	rng := rand.New(rand.NewPCG(9, 9))
	x := column("x", n, func(int) float64 { return rng.NormFloat64() })
	y := column("y", n, func(i int) float64 { return coin(rng, 12*x.Values[i]) })
	got := mustFit(t, engine.Table{y, x}, onY)
	if len(got.Warnings) > 0 {
		t.Fatal(got.Warnings)
	}
	score := 0.0
	for i, value := range x.Values {
		score += value * (y.Values[i] - 1/(1+math.Exp(-got.Coefficients[0].Estimate-got.Coefficients[1].Estimate*value)))
	}
	near(t, "the score", score, 0, 1e-6)
}

func TestExactFitsAliasesAndOverdispersionAreFlagged(t *testing.T) {
	table := sample(10, 90, 1, 0)
	sum := column("sum", 90, func(i int) float64 { return 1 + table[2].Values[i] - 2*table[3].Values[i] })
	got := mustFit(t, append(named(table, "x1", "x2", "z0"), sum), Options{Response: "sum"})
	if !warned(got.Warnings, "exact_fit", "x1", "x2") || len(got.Selected) != 2 || got.Coefficients[2].StdError != nil {
		t.Errorf("an exact fit gave %v and %v", got.Selected, got.Warnings)
	}
	near(t, "the slope", got.Coefficients[2].Estimate, -2, 1e-9)

	nested := column("h", 90, func(i int) float64 { return min(table[1].Values[i], 1) })
	got = mustFit(t, append(named(table, "y", "g"), nested), fitAll("y"))
	if last := got.Coefficients[3]; !warned(got.Warnings, "aliased_term", "h") || last.Estimate != 0 || last.StdError != nil || got.Coefficients[2].StdError == nil {
		t.Errorf("a nested column gave %+v and %v", last, got.Warnings)
	}

	got = mustFit(t, readTable(t, "data/airquality.csv"), Options{Response: "Ozone", Family: "poisson"})
	if !warned(got.Warnings, "overdispersion", "Ozone") {
		t.Errorf("ozone as counts gave %v", got.Warnings)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	table := sample(11, 40, 0, 0.1)
	table = append(table, column("flat", 40, func(int) float64 { return 1 }), column("signed", 40, func(i int) float64 { return float64(i - 1) }),
		column("halves", 40, func(i int) float64 { return float64(i) / 2 }), column("none", 40, func(int) float64 { return nan }))
	for _, c := range []struct {
		options     Options
		code, words string
	}{
		{Options{}, engine.CodeBadOption, "response is missing"},
		{Options{Response: "X1"}, engine.CodeUnknownColumn, `Did you mean "x1"`},
		{Options{Response: "flat"}, engine.CodeBadData, "constant"},
		{Options{Response: "none"}, engine.CodeBadData, "observed in 0 rows"},
		{Options{Response: "g", Family: "binomial"}, engine.CodeBadData, "3 distinct values"},
		{Options{Response: "x1", Family: "multinomial"}, engine.CodeBadData, "Merge classes"},
		{Options{Response: "y", Event: "2"}, engine.CodeBadOption, `are "0", "1"`},
		{Options{Response: "g", Event: "a"}, engine.CodeBadOption, "two values"},
		{Options{Response: "g", Method: "forest"}, engine.CodeBadOption, `family "multinomial"`},
		{Options{Response: "y", Exposure: "halves"}, engine.CodeBadData, "must be positive"},
		{Options{Response: "x1", Family: "gaussian", Exposure: "flat"}, engine.CodeBadOption, "for counts"},
		{Options{Response: "y", Cluster: "y"}, engine.CodeBadOption, "its own column"},
		{Options{Response: "y", Cluster: "flat"}, engine.CodeBadData, "one cluster"},
		{Options{Response: "y", Cluster: "ward"}, engine.CodeUnknownColumn, "cluster"},
		{Options{Response: "x1", Family: "binomial"}, engine.CodeBadData, "distinct values"},
		{Options{Response: "signed", Family: "poisson"}, engine.CodeBadData, "negative value -1"},
		{Options{Response: "halves", Family: "poisson"}, engine.CodeBadData, "fractional value 0.5"},
		{Options{Response: "y", Family: "poisson", Categorical: []string{"y"}}, engine.CodeBadData, "needs numbers"},
		{Options{Response: "y", Family: "binomal"}, engine.CodeBadOption, `Did you mean "binomial"`},
		{Options{Response: "y", Method: "mice"}, engine.CodeBadOption, "method"},
		{Options{Response: "y", Draws: -1}, engine.CodeBadOption, "draws"},
		{Options{Response: "y", Keep: []string{"y"}}, engine.CodeBadOption, "is the response"},
		{Options{Response: "y", Keep: []string{"x3"}}, engine.CodeUnknownColumn, "keep"},
		{Options{Response: "y", Required: []string{"x3"}}, engine.CodeUnknownColumn, "required"},
		{Options{Response: "y", Categorical: []string{"gg"}}, engine.CodeUnknownColumn, "categorical"},
		{Options{Response: "y", Options: engine.Options{Criterion: "cv"}}, engine.CodeBadOption, "criterion"},
	} {
		_, err := Fit(context.Background(), table, c.options)
		wantError(t, err, c.code, c.words)
	}
	_, err := Fit(context.Background(), sample(1, 300, 0, 0), Options{Response: "y", Categorical: []string{"x1"}})
	wantError(t, err, engine.CodeTooLarge, "300 levels")
	_, err = Fit(context.Background(), sample(1, 4000, 0, 0.1), Options{Response: "y", Draws: 10000})
	wantError(t, err, engine.CodeTooLarge, "5000")
	_, err = Fit(context.Background(), engine.Table{{Name: "y", Values: []float64{1, 0.5}}, {Name: "x", Values: []float64{0.5, 1}}}, onY)
	wantError(t, err, engine.CodeBadData, "correlation")
}

func TestOptionsAreHonouredAndValidAgain(t *testing.T) {
	table := sample(12, 250, 3, 0.2)
	table[1].Levels = nil
	options := Options{Response: "y", Keep: []string{"z1"}, Categorical: []string{"g"}}
	got := mustFit(t, table, options)
	if !slices.Equal(got.Selected, []string{"g", "x1", "z1"}) || got.Coefficients[2].Term != "g2" || *got.Event != "1" || got.ResponseLevels != nil {
		t.Errorf("selected %v with terms %v", got.Selected, got.Coefficients)
	}
	if again := mustFit(t, table, got.Options); !reflect.DeepEqual(again, got) {
		t.Error("the resolved options gave another result")
	}
	options.Gamma = new(0.5)
	got = mustFit(t, table, options)
	near(t, "the criterion", got.Criterion.Value, -2*got.LogLikelihood+5*math.Log(250)+3*math.Log(6), 1e-9)
	options.MaxIterations = 1
	if got = mustFit(t, table, options); got.Converged || len(got.Trace) != 2 {
		t.Errorf("one iteration gave the trace %v", got.Trace)
	}
	if got = mustFit(t, named(table, "y", "z0", "z2"), onY); len(got.Selected) > 0 || !warned(got.Warnings, "empty_selection") {
		t.Errorf("noise gave %v and %v", got.Selected, got.Warnings)
	}
}

func TestProgressAndCancellation(t *testing.T) {
	table := sample(13, 120, 40, 0.2)
	var reports []engine.Progress
	options := onY
	options.OnProgress = func(p engine.Progress) { reports = append(reports, p) }
	got := mustFit(t, table, options)
	if last := reports[len(reports)-1]; last.Phase != "errors" || last.Criterion != got.Criterion.Value || reports[0].Phase != "pairs" {
		t.Errorf("the reports are %v", reports)
	}
	// A slow machine may repeat a report.
	for stop := range slices.Compact(reports) {
		ctx, cancel := context.WithCancel(context.Background())
		seen := 0
		options.OnProgress = func(engine.Progress) {
			if seen++; seen > stop {
				cancel()
			}
		}
		if _, err := Fit(ctx, table, options); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelling at report %d gave %v", stop, err)
		}
		cancel()
	}
}

// This fit returns to the loop after it has once converged.
func TestProgressNeverGoesBack(t *testing.T) {
	var last engine.Progress
	options := onY
	options.OnProgress = func(p engine.Progress) {
		if p.Phase == last.Phase && p.Iteration < last.Iteration {
			t.Errorf("%v follows %v", p, last)
		}
		last = p
	}
	mustFit(t, sample(21, 60, 12, 0.3), options)
}
