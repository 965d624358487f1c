package resample

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/internal/graph"
	"gems/internal/screen"
)

// Comparison holds two groups' networks, and the permutation tests of van Borkulo et al. (2023).
type Comparison struct {
	By       string          `json:"by"`
	Groups   [2]string       `json:"groups"`
	Networks [2]*ggm.Network `json:"networks"`
	// Structure tests the largest absolute difference of an edge.
	Structure Test `json:"structure"`
	// GlobalStrength tests the absolute difference between the sums of absolute weights, which are its Values.
	GlobalStrength struct {
		Test
		Values [2]float64 `json:"values"`
	} `json:"globalStrength"`
	// Edges are those of either network, smallest p-value first.
	Edges     []EdgeDifference `json:"edges"`
	Resamples int              `json:"resamples"`
	Outcome
}

// Test is a permutation test. The real grouping counts among the permutations, so PValue is never 0.
type Test struct {
	Statistic float64 `json:"statistic"`
	PValue    float64 `json:"pValue"`
}

// EdgeDifference tests one edge.
type EdgeDifference struct {
	Link
	Weights [2]float64 `json:"weights"`
	// Difference is the first weight less the second.
	Difference float64 `json:"difference"`
	// PValue allows for testing every pair of nodes, by the step-down method of Westfall and Young (1993).
	PValue           float64 `json:"pValue"`
	UnadjustedPValue float64 `json:"unadjustedPValue"`
}

// Compare selects a network with the result's options for each of two groups, and sets up the tests of their
// differences. by is a categorical column as long as data. If a node has its name, that node is left out.
func Compare(ctx context.Context, result *ggm.Network, data engine.Table, by engine.Column, resamples int, seed uint64) (*Study[Comparison], error) {
	if err := cmp.Or(checkCount("resamples", resamples, 1), screen.Check(engine.Table{by})); err != nil {
		return nil, err
	}
	if !by.Categorical() || len(by.Values) != data.Rows() {
		return nil, engine.Errorf(engine.CodeBadData, "Column %q must be categorical and as long as the table, to tell its groups apart.", by.Name)
	}
	whole, err := newNetwork(ctx, result, data)
	if err != nil {
		return nil, err
	}
	g, err := newGroups(ctx, whole, by)
	if err != nil {
		return nil, err
	}
	return &Study[Comparison]{
		series{
			size: resamples, noun: "permutation", keys: g.keys(), figures: always(1), warnings: g.warnings,
			fit: func(ctx context.Context, number int) (Replicate, error) { return g.permute(ctx, seed, number) },
		},
		func(_ context.Context, replicates []Replicate, outcome Outcome) (*Comparison, error) {
			c := &Comparison{By: by.Name, Groups: g.labels, Networks: g.networks, Resamples: resamples, Outcome: outcome}
			g.test(c, fitted(replicates))
			return c, nil
		},
	}, nil
}

func (g *groups) permute(ctx context.Context, seed uint64, number int) (Replicate, error) {
	tables, err := g.shuffle(ctx, seed, number)
	if err != nil {
		return Replicate{}, err
	}
	var weights [2]Replicate
	for k, table := range tables {
		if weights[k], err = g.estimates(ctx, table); err != nil {
			return Replicate{}, err
		}
	}
	return differences(weights[0], weights[1]), nil
}

// differences holds the absolute difference of each edge, and as its one figure that of the global strengths.
func differences(a, b Replicate) Replicate {
	keys, x, y := align(a, b)
	for k := range x {
		x[k] = math.Abs(x[k] - y[k])
	}
	return Replicate{Keys: keys, Values: x, Figures: []float64{math.Abs(a.strength() - b.strength())}, Converged: a.Converged && b.Converged}
}

// strength sums the absolute values.
func (r Replicate) strength() (sum float64) {
	for _, value := range r.Values {
		sum += math.Abs(value)
	}
	return sum
}

// test fills in the statistics, and their p-values among the permutations.
func (g *groups) test(c *Comparison, permutations []Replicate) {
	a, b := g.weights(g.networks[0]), g.weights(g.networks[1])
	seen := differences(a, b)
	order := graph.UpTo(len(seen.Keys))
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(seen.Values[j], seen.Values[i]), i-j) })
	ranked := Replicate{Figures: seen.Figures}
	for _, k := range order {
		ranked.add(seen.Keys[k], seen.Values[k])
	}
	alone, adjusted, global := pValues(ranked, permutations)

	c.GlobalStrength.Test, c.GlobalStrength.Values = Test{seen.Figures[0], global}, [2]float64{a.strength(), b.strength()}
	c.Structure, c.Edges = Test{0, 1}, make([]EdgeDifference, len(order))
	if len(order) > 0 {
		c.Structure = Test{ranked.Values[0], adjusted[0]}
	}
	inA, inB := a.byKey(), b.byKey()
	for k, key := range ranked.Keys {
		c.Edges[k] = EdgeDifference{g.link(key), [2]float64{inA[key], inB[key]}, inA[key] - inB[key], adjusted[k], alone[k]}
	}
}

// pValues tests differences that are in falling order. Each is set against its own values in the permutations,
// and then against the largest among itself and all pairs that differ less, those of neither network included.
func pValues(seen Replicate, permutations []Replicate) (alone, adjusted []float64, global float64) {
	alone, adjusted = make([]float64, len(seen.Keys)), make([]float64, len(seen.Keys))
	tested := seen.byKey()
	for _, r := range permutations {
		global += reaches(r.Figures[0], seen.Figures[0])
		largest, values := 0.0, r.byKey()
		for k, key := range r.Keys {
			if _, listed := tested[key]; !listed {
				largest = max(largest, r.Values[k])
			}
		}
		for k := len(seen.Keys) - 1; k >= 0; k-- {
			value := values[seen.Keys[k]]
			largest = max(largest, value)
			alone[k] += reaches(value, seen.Values[k])
			adjusted[k] += reaches(largest, seen.Values[k])
		}
	}
	share := func(count float64) float64 { return (count + 1) / float64(len(permutations)+1) }
	most := 0.0
	for k := range alone {
		most = max(most, adjusted[k])
		alone[k], adjusted[k] = share(alone[k]), share(most)
	}
	return alone, adjusted, share(global)
}

// reaches is 1 if a permutation's statistic is as large as the real one, to rounding, and else 0.
func reaches(statistic, seen float64) float64 {
	if statistic >= seen-1e-9 {
		return 1
	}
	return 0
}
