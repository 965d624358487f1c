package refine

import (
	"math"
	"math/rand/v2"
	"testing"

	"gems/engine"
	"gems/ggm/internal/task"
	"gems/internal/gaussian"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/testtable"
)

// follow runs a search to its end, checks that the criterion never rises, and lets EM converge.
func follow(t *testing.T, table engine.Table, start func(*task.Task) task.Search) (*task.Task, *gaussian.Estimate) {
	t.Helper()
	data := gaussian.NewSample(testtable.Standardised(table))
	job := &task.Task{
		Constraints: graph.Constraints{Keep: graph.New(data.P, nil)}, Data: data, Fit: gaussian.NewFitter(data, nil),
		Price: math.Log(float64(data.N * data.P)), Extended: true, Tick: func(int) error { return nil },
	}
	e, advance := job.Fit.Independence(), start(job)
	err := job.Fit.Expect(e)
	for moved := true; moved && err == nil; {
		before := job.Value(e)
		if e, moved, err = advance(e); err == nil && job.Value(e) > before {
			t.Errorf("the criterion rose from %v to %v", before, job.Value(e))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	e, done, err := job.Fit.Converge(e, 1e-4)
	if !done || job.Short {
		t.Fatal("not converged: ", err, job.Warnings)
	}
	return job, e
}

func TestRoundsEndAsLowAsTheExactSearch(t *testing.T) {
	const runs = 4
	excess := 0.0
	for seed := range uint64(runs) {
		table := testtable.Traits(seed, 2500, 22, 4, 1, 0.3)
		var c *course
		job, got := follow(t, table, func(job *task.Task) task.Search {
			c = &course{task: job, exact: newSearch(job)}
			return c.advance
		})
		if !c.settled || c.misled {
			t.Errorf("seed %d: the rounds did not see the search through", seed)
		}
		_, want := follow(t, table, func(job *task.Task) task.Search { return newSearch(job).advance })
		excess += (job.Value(got) - job.Value(want)) / job.Price / runs
	}
	if excess > 1 {
		t.Errorf("the rounds end higher by %v prices of an edge", excess)
	}
}

// Thrice summed noise is a Markov chain of order three, and nearly singular.
func TestSmoothSeriesGetTheirBand(t *testing.T) {
	const n, p = 200, 40
	rng := rand.New(rand.NewPCG(1, 2))
	table := testtable.Simulate(1, testtable.NoEdges, n, p, 0.1)
	for i := range n {
		level, slope, bend := 10*rng.NormFloat64(), 0.3*rng.NormFloat64(), 0.01*rng.NormFloat64()
		for _, c := range table {
			bend += 0.001 * rng.NormFloat64()
			slope += bend
			level += slope
			c.Values[i] = level + 0*c.Values[i]
		}
	}
	_, e := follow(t, table, New)
	found := 0
	for _, edge := range e.K.Edges() {
		if edge.J-edge.I <= 3 {
			found++
		}
	}
	if want := 3*p - 6; found < want || e.K.Size() > want+want/5 {
		t.Errorf("%d edges, with %d of the band's %d", e.K.Size(), found, want)
	}
}

// Rounded totals make coordinate descent crawl.
func TestTotalsAreFittedWithoutAStall(t *testing.T) {
	const n, p, parts = 1500, 20, 5
	table := testtable.Traits(1, n, p, 4, 1, 0.01)
	for k := range 3 {
		total := engine.Column{Name: testtable.NameOf(p + k), Values: make([]float64, n)}
		for j := k; j < p; j += 4 {
			linalg.Axpy(1, table[j].Values, total.Values)
		}
		for i, v := range total.Values {
			total.Values[i] = math.Round(30*v) / 30
		}
		table = append(table, total)
	}
	job, e := follow(t, table, New)
	if job.Fit.Stalls() > 0 {
		t.Errorf("%d fits stalled", job.Fit.Stalls())
	}
	for u := range 3 * parts {
		if k := u / parts; e.K.Arc(p+k, k+4*(u%parts)) < 0 {
			t.Errorf("total %d lacks its part %d", k, u%parts)
		}
	}
}
