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

func (meanModel) keys() int { return 1 }

func (meanModel) estimates(_ context.Context, table engine.Table) (Replicate, error) {
	mean, _, observed := screen.Moments(table[0].Values)
	if observed < table.Rows() {
		return Replicate{}, errors.New("an empty row was drawn")
	}
	return Replicate{Keys: []int{0}, Values: []float64{mean}, Converged: true}, nil
}

func (meanModel) report(summary *Bootstrap, replicates []Replicate) {
	_, stability := stabilities(Replicate{Keys: []int{0}, Values: []float64{7}}, replicates)
	summary.Terms = []Term{{Stability: stability[0]}}
}

func sampleOf(table engine.Table, cluster string) *sample {
	return must(newSample(table, cluster, func(row int) bool { return observed(table, row) > 0 }))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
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
	summary := must(must(newBootstrap(sampleOf(table, ""), meanModel{}, 10000, 1)).Run(t.Context()))
	sd := math.Sqrt((n*n - 1) / (12.0 * n))
	low, high := (*summary.Terms[0].Low-49.5)/sd, (*summary.Terms[0].High-49.5)/sd
	if math.Abs(low+1.96) > 0.08 || math.Abs(high-1.96) > 0.08 || len(summary.Warnings) > 0 {
		t.Errorf("limits at %.3f and %.3f standard deviations, warnings %v", low, high, summary.Warnings)
	}
}

func TestDrawDependsOnSeedAndNumberAlone(t *testing.T) {
	s := sampleOf(engine.Table{{Name: "x", Values: []float64{0, 1, 2, 3, 5, 8, 13, 21, 34, 55}}}, "")
	draw := func(seed uint64, number int) []float64 { return s.resample(seed, number)[0].Values }
	first := draw(1, 2)
	if !slices.Equal(first, draw(1, 2)) {
		t.Error("the same seed and number drew other rows")
	}
	for _, other := range [][2]int{{2, 1}, {1, 3}, {2, 2}, {0, 3}} {
		if slices.Equal(first, draw(uint64(other[0]), other[1])) {
			t.Errorf("%v drew the same rows", other)
		}
	}
}

func TestSummariseCountsEachKindOfReplicate(t *testing.T) {
	s := sampleOf(engine.Table{{Name: "x", Values: []float64{0}}}, "")
	s.expect(2, nil)
	summarise := func(replicates []Replicate) (*Bootstrap, error) {
		return must(newBootstrap(s, meanModel{}, max(len(replicates), 1), 1)).Summarise(t.Context(), replicates)
	}
	selected := func(value float64) Replicate {
		return Replicate{Keys: []int{0}, Values: []float64{value}, Converged: true}
	}
	failed := Replicate{Failure: &engine.Error{Code: engine.CodeBadData, Message: "Constant."}}
	summary := must(summarise([]Replicate{selected(4), {}, failed, selected(-2), {Unestimated: []int{0}}, selected(10)}))

	// In R, quantile(c(4, 0, -2, 10), c(0.025, 0.975)) is -1.85 and 9.55.
	got := summary.Terms[0]
	if got.Estimate != 7 || got.Inclusion != 0.8 || math.Abs(*got.Low+1.85) > 1e-12 || math.Abs(*got.High-9.55) > 1e-12 {
		t.Errorf("got %+v from %v to %v", got, *got.Low, *got.High)
	}
	want := []string{"other_data", "failed_resamples", "iteration_limit"}
	if summary.Resamples != 6 || summary.Failed != 1 || !slices.Equal(codes(summary.Warnings), want) {
		t.Errorf("got %+v", summary)
	}

	if got := must(summarise([]Replicate{{Unestimated: []int{0}}})).Terms[0]; got.Low != nil || got.Inclusion != 1 {
		t.Errorf("with no estimate at all, got %+v", got)
	}
	for name, replicates := range map[string][]Replicate{
		"none":           nil,
		"all failed":     {failed},
		"a foreign key":  {{Keys: []int{1}, Values: []float64{1}}},
		"a repeated key": {{Unestimated: []int{0, 0}}},
		"no value":       {{Keys: []int{0}}},
	} {
		if _, err := summarise(replicates); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestEachCopyOfAClusterIsWholeAndHasItsOwnLabel(t *testing.T) {
	// Cluster k has k + 1 rows, whose x is k.
	ids := []float64{3, 1, 2, 3, 0, 2, 3, 1, 2, 3}
	s := sampleOf(engine.Table{{Name: "x", Values: ids}, {Name: "id", Values: ids, Levels: []string{"a", "b", "c", "d"}}}, "id")
	for number := range 20 {
		table := s.resample(1, number)
		rows, source := make([]float64, 4), make([]float64, 4)
		for i, id := range table[1].Values {
			rows[int(id)]++
			source[int(id)] = table[0].Values[i] + 1
		}
		if !slices.Equal(rows, source) || slices.Contains(rows, 0) || screen.Check(table) != nil {
			t.Fatalf("got %v", table)
		}
	}
}
