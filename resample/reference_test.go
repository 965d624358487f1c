package resample

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gems/engine"
	"gems/ggm"
	"gems/internal/testtable"
)

// answers are those of testdata/resample/make.R.
var answers = func() (a struct {
	Cases struct {
		Items, Mean, Share [][]float64
		Stability          []float64
	}
	Scores struct {
		P, Y, Wilson, Losses         []float64
		AUC, Brier, Intercept, Slope float64
	}
},
) {
	if err := json.Unmarshal(must(os.ReadFile("../testdata/resample/answers.json")), &a); err != nil {
		panic(err)
	}
	return a
}()

// R draws its own subsamples, so the two agree to within the error of 400 for each size.
func TestDroppingCasesAgreesWithR(t *testing.T) {
	var table engine.Table
	var options ggm.Options
	for j, values := range answers.Cases.Items {
		for _, earlier := range table {
			options.Graph = append(options.Graph, [2]string{earlier.Name, testtable.NameOf(j)})
		}
		table = append(table, engine.Column{Name: testtable.NameOf(j), Values: values})
	}
	got := must(must(DropCases(t.Context(), must(ggm.Fit(t.Context(), table, options)), table, 4000, 1)).Run(t.Context()))
	if len(got.Curve) != 10 || got.Curve[0].Rows != 285 || got.Curve[9].Dropped != 0.75 {
		t.Fatalf("got %+v", got.Curve)
	}
	for size, point := range got.Curve {
		for k, a := range []Agreement{point.Strength, point.ExpectedInfluence, point.Edges} {
			share := answers.Cases.Share[k][size]
			testtable.AssertNear(t, "mean", a.Mean, answers.Cases.Mean[k][size], (a.High-a.Low)/20)
			testtable.AssertNear(t, "share", a.Share, share, 0.003+4*math.Sqrt(share*(1-share)/400))
		}
	}
	for k, stability := range []float64{got.Stability.Strength, got.Stability.ExpectedInfluence, got.Stability.Edges} {
		testtable.AssertNear(t, "stability", stability, answers.Cases.Stability[k], 0.001)
	}
}

func TestScoresAgreeWithR(t *testing.T) {
	want := answers.Scores
	var all []forecast
	for i, p := range want.P {
		all = append(all, forecast{i, want.Y[i], []float64{1 - p, p}, []float64{0.6, 0.4}})
	}
	v := Validation{Family: "binomial", N: len(all)}
	v.scoreLevels(all)
	testtable.AssertNear(t, "AUC", *v.AUC, want.AUC, 1e-9)
	testtable.AssertNear(t, "Brier", *v.Brier, want.Brier, 1e-9)
	testtable.AssertNear(t, "intercept", *v.Calibration.Intercept, want.Intercept, 1e-7)
	testtable.AssertNear(t, "slope", *v.Calibration.Slope, want.Slope, 1e-7)

	area, rows := 0.0, 0
	for k, to := range v.ROC[1:] {
		area += (to.FalsePositiveRate - v.ROC[k].FalsePositiveRate) * (to.TruePositiveRate + v.ROC[k].TruePositiveRate) / 2
	}
	testtable.AssertNear(t, "area under the curve", area, want.AUC, 1e-9)
	for _, bin := range v.Calibration.Bins {
		rows += bin.Rows
	}
	if len(v.Calibration.Bins) != 10 || rows != len(all) {
		t.Errorf("got the bins %+v", v.Calibration.Bins)
	}

	bin := newBin(0, 4.0/15, 15)
	testtable.AssertNear(t, "Wilson's lower end", bin.Low, want.Wilson[0], 1e-9)
	testtable.AssertNear(t, "Wilson's upper end", bin.High, want.Wilson[1], 1e-9)
	for k, family := range []string{"gaussian", "poisson", "negbin"} {
		testtable.AssertNear(t, family, loss(family, 7, []float64{4.5}, 0.4), want.Losses[k], 1e-9)
	}
}
