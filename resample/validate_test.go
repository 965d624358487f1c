package resample

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/engine"
	"gems/glm"
	"gems/internal/graph"
	"gems/internal/screen"
	"gems/internal/testtable"
)

func validated(t *testing.T, table engine.Table, response string, folds int) *Validation {
	fit := must(glm.Fit(t.Context(), table, glm.Options{Response: response}))
	return must(must(Validate(t.Context(), fit, table, folds, 1, 1)).Run(t.Context()))
}

func TestLeavingOneOutEqualsFittingWithoutTheRow(t *testing.T) {
	table, response := testtable.Simulate(1, testtable.Chain, 40, 4, 0.1), testtable.NameOf(1)
	fit, v := must(glm.Fit(t.Context(), table, glm.Options{Response: response})), validated(t, table, response, 40-table[1].Missing())
	errors := 0.0
	for i, y := range table[1].Values {
		if math.IsNaN(y) {
			if v.Predictions[i] != nil {
				t.Errorf("row %d has no response, but the prediction %v", i, v.Predictions[i])
			}
			continue
		}
		others := must(glm.Fit(t.Context(), screen.Rows(table, slices.Delete(graph.UpTo(40), i, i+1)), fit.Options))
		want, _, err := glm.Predict(t.Context(), others, screen.Rows(table, []int{i}))
		if err != nil {
			t.Fatal(err)
		}
		testtable.AssertNear(t, "prediction", v.Predictions[i][0], want[0], 1e-9)
		errors += square(y - want[0])
	}
	testtable.AssertNear(t, "RMSE", *v.RMSE, math.Sqrt(errors/float64(fit.N)), 1e-9)
}

// Ranked as they stand, these predictions would have an AUC of 0.
func TestNoPredictorsRankAtChanceEvenLeavingOneOut(t *testing.T) {
	x, y := make([]float64, 40), make([]float64, 40)
	for i := range y {
		x[i], y[i] = float64(i/2), float64(i%2)
	}
	v := validated(t, engine.Table{{Name: "x", Values: x}, {Name: "y", Values: y}}, "y", 40)
	if *v.AUC != 0.5 || v.Calibration.Slope != nil || len(v.Calibration.Bins) != 1 || len(v.ROC) != 2 || v.LogLoss != v.NullLogLoss {
		t.Errorf("got %+v with the AUC %v", v, *v.AUC)
	}
}

func TestFoldsPartitionTheRowsAndKeepClustersAndShares(t *testing.T) {
	const rows, folds = 120, 5
	id, y := make([]float64, rows), make([]float64, rows)
	for i := range id {
		id[i], y[i] = float64(i%40), indicator(i%40 < 10)
	}
	m := &regression{sample: sampleOf(engine.Table{{Name: "id", Values: id}}, "id")}
	s := splits{regression: m, folds: folds, seed: 1, outcomes: []string{"no", "yes"}, y: y}
	var all []int
	for number := range 2 * folds {
		training, held := s.rows(number)
		for _, i := range held {
			if slices.ContainsFunc(training, func(j int) bool { return id[j] == id[i] }) {
				t.Fatalf("fold %d fits the cluster of row %d", number, i)
			}
		}
		if len(training)+len(held) != rows || s.shares(held)[1] != 0.25 {
			t.Errorf("fold %d holds out %v", number, held)
		}
		all = append(all, held...)
	}
	if slices.Equal(all[:rows], all[rows:]) {
		t.Error("the second repeat is the first")
	}
	if slices.Sort(all[rows:]); !slices.Equal(all[rows:], graph.UpTo(rows)) {
		t.Error("a repeat does not hold out each row once")
	}
}

func TestConcordanceCountsEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	all := make([]forecast, 60)
	for i := range all {
		level := random.IntN(4)
		all[i] = forecast{y: float64(level), predicted: []float64{float64(level + random.IntN(5))}}
	}
	var right, pairs float64
	for _, a := range all {
		for _, b := range all {
			if a.y > b.y {
				right, pairs = right+indicator(a.predicted[0] > b.predicted[0])+indicator(a.predicted[0] == b.predicted[0])/2, pairs+1
			}
		}
	}
	testtable.AssertNear(t, "concordance", *concordance(rank(all, func(f forecast) float64 { return f.predicted[0] }), 4, levelOf), right/pairs, 1e-12)
}

func TestSeparatedEventsHaveNoSlope(t *testing.T) {
	if _, slope := logistic([]float64{0, 0, 1, 1}, make([]float64, 4), []float64{-2, -1, 1, 3}, true); slope != nil {
		t.Errorf("got %v", *slope)
	}
}
