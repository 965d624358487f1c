package glm

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gems/engine"
)

var nan = math.NaN()

// readTable reads a plain CSV file under testdata, with NA for a hole.
func readTable(t testing.TB, path string) engine.Table {
	t.Helper()
	text, err := os.ReadFile("../testdata/" + path)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var table engine.Table
	for j, name := range records[0] {
		c, numeric := engine.Column{Name: name}, true
		var labels []string
		for _, record := range records[1:] {
			value, err := strconv.ParseFloat(strings.Replace(record[j], "NA", "NaN", 1), 64)
			c.Values, labels, numeric = append(c.Values, value), append(labels, record[j]), numeric && err == nil
		}
		if !numeric {
			c = fromLabels(name, labels...)
		}
		table = append(table, c)
	}
	return table
}

// fromLabels makes a factor with sorted levels. "NA" is a hole.
func fromLabels(name string, labels ...string) engine.Column {
	c := engine.Column{Name: name, Levels: slices.Compact(slices.Sorted(slices.Values(labels)))}
	c.Levels = slices.DeleteFunc(c.Levels, func(level string) bool { return level == "NA" })
	for _, text := range labels {
		if c.Values = append(c.Values, nan); text != "NA" {
			c.Values[len(c.Values)-1] = float64(slices.Index(c.Levels, text))
		}
	}
	return c
}

func column(name string, n int, value func(i int) float64) engine.Column {
	c := engine.Column{Name: name, Values: make([]float64, n)}
	for i := range c.Values {
		c.Values[i] = value(i)
	}
	return c
}

func named(t engine.Table, names ...string) engine.Table {
	var out engine.Table
	for _, name := range names {
		out = append(out, t[slices.Index(t.Names(), name)])
	}
	return out
}

func coin(rng *rand.Rand, logOdds float64) float64 {
	if rng.Float64() < 1/(1+math.Exp(-logOdds)) {
		return 1
	}
	return 0
}

// sample is a logistic response y on x1 and the factor g, with x2 related to x1 and
// the given number of idle predictors. Each predictor loses cells at the rate.
func sample(seed uint64, n, idle int, rate float64) engine.Table {
	rng := rand.New(rand.NewPCG(seed, 7))
	g := column("g", n, func(int) float64 { return float64(rng.IntN(3)) })
	g.Levels = []string{"a", "b", "c"}
	x1 := column("x1", n, func(i int) float64 { return 0.5*g.Values[i] + rng.NormFloat64() })
	x2 := column("x2", n, func(i int) float64 { return 0.8*x1.Values[i] + rng.NormFloat64() })
	y := column("y", n, func(i int) float64 { return coin(rng, 1.5*x1.Values[i]+[]float64{0, -2, 1}[int(g.Values[i])]) })
	table := engine.Table{y, g, x1, x2}
	for k := range idle {
		table = append(table, column("z"+strconv.Itoa(k), n, func(int) float64 { return rng.NormFloat64() }))
	}
	for _, c := range table[1:] {
		for i := range c.Values {
			if rng.Float64() < rate {
				c.Values[i] = nan
			}
		}
	}
	return table
}

func fitAll(response string) Options { return Options{Response: response, Select: new(false)} }

// mustFit fits, checks what holds of every result, and returns the result as JSON gives it back.
func mustFit(t testing.TB, table engine.Table, options Options) *Regression {
	t.Helper()
	r, err := Fit(context.Background(), table, options)
	if err != nil {
		t.Fatal(err)
	}
	return checked(t, r)
}

func checked(t testing.TB, r *Regression) *Regression {
	t.Helper()
	text, err := json.Marshal(r) // which refuses NaN and infinity
	if err != nil {
		t.Fatal(err)
	}
	var back Regression
	if err := json.Unmarshal(text, &back); err != nil {
		t.Fatal(err)
	}
	last := r.Trace[len(r.Trace)-1]
	if last.Criterion != r.Criterion.Value || last.Size != len(r.Selected) {
		t.Fatalf("the trace ends at %+v, but the result has %v and %v", last, r.Criterion, r.Selected)
	}
	if back.Warnings == nil || r.Converged == warned(r.Warnings, "iteration_limit") {
		t.Fatalf("converged is %v with warnings %v", r.Converged, back.Warnings)
	}
	return &back
}

func warned(warnings []engine.Warning, code string, columns ...string) bool {
	return slices.ContainsFunc(warnings, func(w engine.Warning) bool {
		return w.Code == code && !slices.ContainsFunc(columns, func(name string) bool { return !slices.Contains(w.Columns, name) })
	})
}

func wantError(t *testing.T, err error, code, words string) {
	t.Helper()
	var failure *engine.Error
	if !errors.As(err, &failure) || failure.Code != code || !strings.Contains(failure.Message, words) {
		t.Errorf("got error %v, want %s saying %q", err, code, words)
	}
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}
