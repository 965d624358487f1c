package glm

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gems/engine"
)

var (
	firstTable = flag.Uint64("first", 0, "the seed of the first awkward table")
	tableCount = flag.Uint64("tables", 400, "how many awkward tables to try")
)

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// awkwardColumn is noise of some kind, or an exact or near function of an earlier column.
func awkwardColumn(rng *rand.Rand, name string, n int, earlier engine.Table) engine.Column {
	source := func(int) float64 { return rng.NormFloat64() }
	if len(earlier) > 0 && rng.IntN(3) > 0 {
		values, noise := pick(rng, earlier...).Values, pick(rng, 0, 1e-9, 1e-4, 0.1, 1, 1)
		source = func(i int) float64 { return values[i] + noise*rng.NormFloat64() }
	}
	levels := pick(rng, 1, 2, 2, 3, 5, 30)
	shape := pick(rng,
		func(x float64) float64 { return x },
		func(x float64) float64 { return x },
		func(x float64) float64 { return math.Floor(math.Exp(min(x, 5) * 4)) },
		func(x float64) float64 { return math.Floor(math.Exp(min(x, 5))) },
		func(x float64) float64 { return max(math.Copysign(1, x), 0) },
		func(x float64) float64 { return min(math.Floor(math.Abs(x)/2), 1) },
		func(x float64) float64 { return x / rng.NormFloat64() },
		nil, nil, nil)
	if shape != nil {
		return column(name, n, func(i int) float64 { return shape(source(i)) })
	}
	c := column(name, n, func(i int) float64 {
		return math.Mod(math.Floor(math.Abs(source(i)+1)*float64(levels)/3), float64(levels))
	})
	for l := range levels {
		c.Levels = append(c.Levels, fmt.Sprint("level ", l))
	}
	return c
}

func awkwardTable(rng *rand.Rand) (table engine.Table, options Options) {
	n := pick(rng, 1, 3, 4, 6, 12, 25, 60, 60, 120)
	for j := range pick(rng, 1, 2, 3, 5, 5, 9, 9, 36) {
		table = append(table, awkwardColumn(rng, fmt.Sprint("v", j), n, table))
	}
	response := pick(rng, table...)
	for _, c := range table {
		rate, block, unit, origin := pick(rng, 0, 0, 0.1, 0.3, 0.6, 0.95), rng.IntN(10), 1.0, 0.0
		if c.Name == response.Name {
			rate, block = rate/4, 9
		}
		if !c.Categorical() && rng.IntN(4) == 0 {
			unit, origin = pick(rng, 1e-90, 1e-9, 1e12, 1e90), pick(rng, 0, 1e9)
		}
		for i := range c.Values {
			if c.Values[i] = unit * (origin + c.Values[i]); rng.Float64() < rate || i%2 == block {
				c.Values[i] = nan
			}
		}
	}
	options = Options{
		Response: response.Name, Select: new(rng.IntN(3) > 0), Draws: pick(rng, 0, 0, 1, 7), Method: pick(rng, "", "", "", "", "forest", "imputation"),
		Options: engine.Options{Criterion: pick(rng, "", "", "bic", "aic"), MaxIterations: pick(rng, 0, 0, 0, 2)},
	}
	if !slices.ContainsFunc(response.Values, func(y float64) bool { return y < 0 || y > math.Floor(y) }) && !response.Categorical() {
		options.Family = pick(rng, "", "", "poisson", "negbin", "ordinal")
	}
	if rng.IntN(6) == 0 {
		options.Cluster = pick(rng, table...).Name
	}
	if rng.IntN(4) == 0 && isCount(options.Family) {
		table, options.Exposure = append(table, column("time", n, func(int) float64 { return rng.ExpFloat64() })), "time"
	}
	if rng.IntN(5) == 0 {
		options.Keep = []string{pick(rng, table...).Name}
	}
	options.Shrink = options.Method == "" && rng.IntN(4) == 0
	return table, options
}

// refused reports whether err is an error that names its cause, and fails on any other.
func refused(t *testing.T, err error) bool {
	t.Helper()
	var failure *engine.Error
	if err != nil && (!errors.As(err, &failure) || failure.Code == engine.CodeBadResult) {
		t.Fatal(err)
	}
	return err != nil
}

func TestAwkwardTablesGiveAFiniteResultOrAnError(t *testing.T) {
	ctx, ran, fitted := context.Background(), 0, 0
	for seed := *firstTable; seed < *firstTable+*tableCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			ran++
			rng := rand.New(rand.NewPCG(seed, 99))
			table, options := awkwardTable(rng)
			before := fmt.Sprint(table)
			r, err := Fit(ctx, table, options)
			if refused(t, err) {
				return
			}
			fitted++
			r = checked(t, r)
			stranger, _ := awkwardTable(rng)
			for k, data := range []engine.Table{table, stranger} {
				values, _, err := Predict(ctx, r, data)
				if refused(t, err) && k == 0 && !isCount(r.Family) && r.N == table.Rows() {
					t.Errorf("the fitted rows were refused: %v", err)
				}
				if err == nil && (len(values) != data.Rows()*(&saved{Regression: r}).predictions() || slices.ContainsFunc(values, func(mean float64) bool {
					return !within(mean, -math.MaxFloat64, math.MaxFloat64) || hasClasses(r.Family) && !within(mean, 0, 1)
				})) {
					t.Errorf("the predictions are %v", values)
				}
				for _, draws := range []int{0, 2} {
					if tables, _, err := Impute(ctx, r, data, draws, seed); !refused(t, err) {
						checkCompleted(t, data, tables)
					}
				}
			}
			if fmt.Sprint(table) != before {
				t.Error("the table was changed")
			}
		})
	}
	if fitted < ran/3 {
		t.Errorf("only %d of %d tables were fitted", fitted, ran)
	}
}
