package glm

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gems/engine"
)

// answer is what R gave: see testdata/glm/make.R.
type answer struct {
	Terms, Best                                  []string
	Estimate, StdError, PValue, ConfLow, Fitted  []float64
	LogLikelihood, BIC, AIC, Dispersion, BestBIC float64
}

func readAnswers(t *testing.T) (answers map[string]answer) {
	t.Helper()
	text, err := os.ReadFile("../testdata/glm/answers.json")
	if err == nil {
		err = json.Unmarshal(text, &answers)
	}
	if err != nil {
		t.Fatal(err)
	}
	return answers
}

func TestCompleteDataMatchR(t *testing.T) {
	for _, family := range []string{"binomial", "gaussian", "poisson"} {
		t.Run(family, func(t *testing.T) {
			want := readAnswers(t)[family]
			table := named(readTable(t, "glm/complete.csv"), "dose", "site", "year", "sex", "idle", "year2", family)
			options := fitAll(family)
			options.Family, options.Criterion = family, "bic"
			got := mustFit(t, table, options)
			agree := func(what string, got, want float64) { t.Helper(); near(t, what, got, want, 1e-7*math.Abs(want)) }
			if len(got.Coefficients) != len(want.Terms) || len(got.Warnings) > 0 {
				t.Fatalf("got %d terms and warnings %v", len(got.Coefficients), got.Warnings)
			}
			for k, c := range got.Coefficients {
				if c.Term != want.Terms[k] {
					t.Errorf("term %d is %s, want %s", k, c.Term, want.Terms[k])
				}
				agree(c.Term, c.Estimate, want.Estimate[k])
				agree(c.Term+" error", *c.StdError, want.StdError[k])
				near(t, c.Term+" log p", math.Log(*c.PValue), math.Log(want.PValue[k]), 1e-6)
				near(t, c.Term+" limit", *c.ConfLow, want.ConfLow[k], 1e-6*want.StdError[k])
			}
			agree("log-likelihood", got.LogLikelihood, want.LogLikelihood)
			agree("BIC", got.Criterion.Value, want.BIC)
			agree("dispersion", got.Dispersion, want.Dispersion)
			fitted, _, err := Predict(context.Background(), got, table)
			if err != nil {
				t.Fatal(err)
			}
			for i, value := range want.Fitted {
				agree("fitted value", fitted[i], value)
			}
			options.Criterion = "aic"
			agree("AIC", mustFit(t, table, options).Criterion.Value, want.AIC)

			got = mustFit(t, table, Options{Response: family, Family: family, Options: engine.Options{Criterion: "bic"}})
			if !slices.Equal(got.Selected, want.Best) {
				t.Errorf("selected %v, but the best of all subsets is %v", got.Selected, want.Best)
			}
			agree("best BIC", got.Criterion.Value, want.BestBIC)
		})
	}
}

func TestHolesMatchLavaan(t *testing.T) {
	answers := readAnswers(t)
	table, options := readTable(t, "glm/tree.csv"), fitAll("y")
	for k, c := range mustFit(t, table, options).Coefficients {
		want := answers["saturated"]
		near(t, "pooled "+c.Term, c.Estimate, want.Estimate[k], 0.4*want.StdError[k])
		near(t, "pooled "+c.Term+" error", *c.StdError, want.StdError[k], 0.15*want.StdError[k])
	}
	options.Method = "forest"
	got := mustFit(t, table, options)
	// lavaan's errors lack the least-squares correction for five coefficients.
	correction := math.Sqrt(400.0 / 395)
	for k, c := range got.Coefficients {
		tree := answers["tree"]
		t.Logf("%s: %.5f (%.5f), lavaan %.5f (%.5f)", c.Term, c.Estimate, *c.StdError/correction, tree.Estimate[k], tree.StdError[k])
		near(t, c.Term, c.Estimate, tree.Estimate[k], 0.02*tree.StdError[k])
		near(t, c.Term+" error", *c.StdError/correction, tree.StdError[k], 0.01*tree.StdError[k])
		near(t, c.Term+" against free covariances", c.Estimate, answers["saturated"].Estimate[k], 0.5*tree.StdError[k])
	}
}
