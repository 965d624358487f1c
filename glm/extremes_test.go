package glm

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gems/engine"
)

// heavyTable has a few predictors with far values, and a response of some family that depends on the first.
func heavyTable(rng *rand.Rand) (engine.Table, Options) {
	n, table := pick(rng, 30, 80, 200), engine.Table{}
	for _, name := range []string{"a", "b", "c", "d"}[:pick(rng, 1, 2, 4)] {
		c := column(name, n, pick(rng,
			func(int) float64 { return rng.NormFloat64() },
			func(int) float64 { return math.Exp(2.5 * rng.NormFloat64()) },
			func(int) float64 { return rng.NormFloat64() / rng.NormFloat64() }))
		c.Values[rng.IntN(n)] *= pick(rng, 1, 1e2, 1e4, -1e4)
		table = append(table, c)
	}
	options := Options{Response: "y", Family: pick(rng, "binomial", "binomial", "gaussian", "poisson", "negbin", "ordinal", "multinomial"), Options: engine.Options{Criterion: "bic"}}
	if (&study{options: options}).beyondForest() == "" {
		options.Method = pick(rng, methodGEMS, methodForest)
	}
	slope, trials := pick(rng, 0.3, 1, -2), pick(rng, 2, 3)
	if options.Family == "binomial" {
		trials = 1
	}
	return append(table, column("y", n, func(i int) (count float64) {
		for range trials {
			count += coin(rng, slope*(table[0].Values[i]-0.5))
		}
		return count
	})), options
}

func TestTheSearchNeverEndsAboveAModelOfOnePredictor(t *testing.T) {
	for seed := *firstTable; seed < *firstTable+*tableCount; seed++ {
		table, options := heavyTable(rand.New(rand.NewPCG(seed, 12)))
		found, err := Fit(context.Background(), table, options)
		if refused(t, err) {
			continue
		}
		options.Select = new(false)
		for _, c := range table[:len(table)-1] {
			if one := mustFit(t, named(table, "y", c.Name), options); found.Criterion.Value > one.Criterion.Value+0.01 {
				t.Errorf("table %d, %s by %q: %v scores %.2f, but %s alone %.2f",
					seed, options.Family, options.Method, found.Selected, found.Criterion.Value, c.Name, one.Criterion.Value)
			}
		}
	}
}
