package lasso

import (
	"math"
	"slices"
	"testing"

	"gems/engine"
	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/testtable"
)

func taskOf(t *testing.T, table engine.Table) (*task.Task, *gaussian.Estimate) {
	n, p := table.Rows(), len(table)
	data := gaussian.NewSample(testtable.Standardised(table))
	job := &task.Task{
		Constraints: graph.Constraints{Keep: graph.New(p, nil)}, Data: data, Fit: gaussian.NewFitter(data, nil),
		Price: math.Log(float64(n * p)), Tick: never,
	}
	start := job.Fit.Independence()
	if err := job.Fit.Expect(start); err != nil {
		t.Fatal(err)
	}
	return job, start
}

// turnsEarly reports whether the criteria along a path clearly turn upwards before their lowest.
func turnsEarly(values []float64, price float64) bool {
	var course turn
	for _, v := range values {
		if course.improved(v, price, 1); course.over() {
			break
		}
	}
	return course.best > slices.Min(values)+price
}

func TestRivalsFindTheLowestCriterionOnTheirPath(t *testing.T) {
	for _, method := range []string{"missglasso", "mglasso"} {
		twoDips := 0
		for seed := range uint64(5) {
			job, start := taskOf(t, testtable.Traits(seed, 60, 20, 4, 0.9, 0.05))
			advance, e, err := NewPenalisedSearch(job, method, start)
			for moved := true; moved && err == nil; {
				e, moved, err = advance(e)
			}
			if err != nil {
				t.Fatal(err)
			}

			whole := newPenalised(job, method, start)
			var values []float64
			for index := range lastPenalty + 1 {
				if at, err := whole.at(penalty(whole.top, index)); err == nil {
					values = append(values, job.Value(at))
				} else {
					break
				}
			}
			testtable.AssertNear(t, method, job.Value(e), slices.Min(values), 1e-6)
			if turnsEarly(values, job.Price) {
				twoDips++
			}
		}
		if twoDips == 0 {
			t.Errorf("%s: no table had two dips", method)
		}
	}
}

func TestPathFindsTheLowestCriterionAmongItsGraphs(t *testing.T) {
	twoDips := 0
	for seed := range uint64(12) {
		// A total's parts are joined given the total, which the lasso sees only at small penalties.
		table := testtable.Traits(seed, 300, 16, 2, 1, 0)
		for i, v := range table[0].Values {
			table[0].Values[i] = 0.03*v + table[1].Values[i] - table[3].Values[i] + 0.1*table[2].Values[i]
		}
		job, start := taskOf(t, table)
		s := newPath(job)
		best, err := s.bestCandidate(start)
		if err != nil {
			t.Fatal(err)
		}
		whole, dense := newPath(job), job.Fit.Covariance(start)
		var values []float64
		for index := range lastPenalty + 1 {
			if err := whole.lasso.solve(dense, penalty(whole.lasso.largestPenalty(dense), index), candidateTolerance); err != nil {
				t.Fatal(err)
			}
			_, q, _ := whole.judge(start, whole.lasso.graph(nil))
			values = append(values, q)
		}
		_, got, _ := s.judge(start, best.K.Graph)
		testtable.AssertNear(t, "Q", got, slices.Min(values), job.Price)
		if turnsEarly(values, job.Price) {
			twoDips++
		}
	}
	if twoDips == 0 {
		t.Error("no table had two dips")
	}
}
