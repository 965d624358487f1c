package engine_test

import (
	"context"
	"fmt"
	"math"

	"gems/engine"
)

// lifetimes asks whether two groups share one exponential lifetime. Some units were
// still running when the study ended, so their lifetimes are incomplete.
type lifetimes struct {
	time, failures, units [2]float64
	price                 float64
}

// means is a structure, one mean or two, with its parameters.
type means struct {
	separate bool
	of       [2]float64
}

// Expect returns each group's expected total lifetime. A running unit has a mean lifetime still ahead of it.
func (m lifetimes) Expect(_ context.Context, current means) (totals [2]float64, _ error) {
	for g := range totals {
		totals[g] = m.time[g] + (m.units[g]-m.failures[g])*current.of[g]
	}
	return totals, nil
}

// Select takes the structure with the lower criterion on the completed data.
func (m lifetimes) Select(_ context.Context, current means, totals [2]float64) (means, bool, error) {
	pooled := (totals[0] + totals[1]) / (m.units[0] + m.units[1])
	next := means{false, [2]float64{pooled, pooled}}
	apart := means{true, [2]float64{totals[0] / m.units[0], totals[1] / m.units[1]}}
	if m.score(apart, totals, m.units) < m.score(next, totals, m.units) {
		next = apart
	}
	return next, next.separate != current.separate, nil
}

// Criterion is the same score on the observed data.
func (m lifetimes) Criterion(current means, _ [2]float64) (float64, int) {
	if current.separate {
		return m.score(current, m.time, m.failures), 2
	}
	return m.score(current, m.time, m.failures), 1
}

func (m lifetimes) score(fit means, time, failures [2]float64) (value float64) {
	for g, mean := range fit.of {
		value += 2 * (failures[g]*math.Log(mean) + time[g]/mean)
	}
	if fit.separate {
		value += m.price
	}
	return value
}

func newLifetimes(options engine.Options) lifetimes {
	return lifetimes{time: [2]float64{300, 720}, failures: [2]float64{30, 24}, units: [2]float64{40, 40}, price: options.Price(80, 1)}
}

// A new model needs three methods. This one ends at the known estimates, time over failures.
func ExampleRun() {
	options, _, err := engine.Options{Criterion: "bic"}.Resolve(0, 200, 1e-9)
	if err != nil {
		panic(err)
	}
	outcome, err := engine.Run(context.Background(), newLifetimes(options), means{of: [2]float64{1, 1}}, options)
	if err != nil {
		panic(err)
	}
	fmt.Printf("separate: %v, means: %.2f, converged: %v\n", outcome.Best.separate, outcome.Best.of, outcome.Converged)
	// Output: separate: true, means: [10.00 30.00], converged: true
}
