package resample

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gems/engine"
	"gems/internal/screen"
)

// meanModel has one key, which is always selected: the mean of the first column.
type meanModel struct{}

func (meanModel) keys() int           { return 1 }
func (meanModel) original() Replicate { return Replicate{Keys: []int{0}, Values: []float64{7}} }

func (meanModel) refit(_ context.Context, table engine.Table) (Replicate, error) {
	mean, _, observed := screen.Moments(table[0].Values)
	if observed < table.Rows() {
		return Replicate{}, errors.New("an empty row was drawn")
	}
	return Replicate{Keys: []int{0}, Values: []float64{mean}, Converged: true}, nil
}

func (meanModel) report(summary *Summary, stability map[int]Stability) {
	summary.Terms = []Term{{Stability: stability[0]}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func run(t *testing.T, study *Study, resamples int) *Summary {
	replicates := make([]Replicate, resamples)
	for number := range replicates {
		replicates[number] = must(study.Resample(t.Context(), 1, uint64(number)))
	}
	return must(study.Summarise(replicates))
}

func codes(warnings []engine.Warning) (list []string) {
	for _, w := range warnings {
		list = append(list, w.Code)
	}
	return list
}

// The mean of a resample of 0, ..., n-1 has variance (n² - 1) / 12n, and is close to normal.
func TestIntervalOfAMeanMatchesTheory(t *testing.T) {
	const n = 100
	values := []float64{math.NaN(), math.NaN()}
	for i := range n {
		values = append(values, float64(i))
	}
	table := engine.Table{{Name: "x", Values: values}}
	summary := run(t, must(newStudy(meanModel{}, n, table, table)), 10000)
	sd := math.Sqrt((n*n - 1) / (12.0 * n))
	low, high := (*summary.Terms[0].Low-49.5)/sd, (*summary.Terms[0].High-49.5)/sd
	if math.Abs(low+1.96) > 0.08 || math.Abs(high-1.96) > 0.08 || len(summary.Warnings) > 0 {
		t.Errorf("limits at %.3f and %.3f standard deviations, warnings %v", low, high, summary.Warnings)
	}
}

func TestDrawDependsOnSeedAndNumberAlone(t *testing.T) {
	rows := []int{0, 1, 2, 3, 5, 8, 13, 21, 34, 55}
	first := draw(rows, 1, 2)
	if !slices.Equal(first, draw(rows, 1, 2)) {
		t.Error("the same seed and number drew other rows")
	}
	for _, other := range [][2]uint64{{2, 1}, {1, 3}, {2, 2}, {0, 3}} {
		if slices.Equal(first, draw(rows, other[0], other[1])) {
			t.Errorf("%v drew the same rows", other)
		}
	}
}

func TestSummariseCountsEachKindOfReplicate(t *testing.T) {
	study := &Study{model: meanModel{}, usable: []int{0}, n: 2}
	selected := func(value float64) Replicate {
		return Replicate{Keys: []int{0}, Values: []float64{value}, Converged: true}
	}
	failed := Replicate{Failure: &engine.Error{Code: engine.CodeBadData, Message: "Constant."}}
	summary := must(study.Summarise([]Replicate{selected(4), {}, failed, selected(-2), {Unestimated: []int{0}}, selected(10)}))

	// In R, quantile(c(4, 0, -2, 10), c(0.025, 0.975)) is -1.85 and 9.55.
	got := summary.Terms[0]
	if got.Estimate != 7 || got.Inclusion != 0.8 || math.Abs(*got.Low+1.85) > 1e-12 || math.Abs(*got.High-9.55) > 1e-12 {
		t.Errorf("got %+v from %v to %v", got, *got.Low, *got.High)
	}
	want := []string{"other_data", "failed_resamples", "iteration_limit"}
	if summary.Resamples != 6 || summary.Failed != 1 || !slices.Equal(codes(summary.Warnings), want) {
		t.Errorf("got %+v", summary)
	}

	if got := must(study.Summarise([]Replicate{{Unestimated: []int{0}}})).Terms[0]; got.Low != nil || got.Inclusion != 1 {
		t.Errorf("with no estimate at all, got %+v", got)
	}
	for name, replicates := range map[string][]Replicate{
		"none":           nil,
		"all failed":     {failed},
		"a foreign key":  {{Keys: []int{1}, Values: []float64{1}}},
		"a repeated key": {{Unestimated: []int{0, 0}}},
		"no value":       {{Keys: []int{0}}},
	} {
		if _, err := study.Summarise(replicates); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
