package resample

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/glm"
	"gems/internal/graph"
)

// Bootstrap tells how a selection fares on rows drawn with replacement.
// It has Edges and Nodes for a network, and Terms for a regression.
type Bootstrap struct {
	Resamples int `json:"resamples"`
	Outcome
	// Edges are those of the result or of any resample, most often selected first.
	Edges []Edge `json:"edges,omitzero"`
	// Nodes are in column order.
	Nodes []Node `json:"nodes,omitzero"`
	// Terms are the intercepts, then the terms of every predictor considered.
	Terms []Term `json:"terms,omitzero"`
}

// Edge is the stability of a partial correlation.
type Edge struct {
	Link
	Stability
}

// Node is the stability of a node's centralities.
type Node struct {
	Name              string   `json:"name"`
	Strength          Interval `json:"strength"`
	ExpectedInfluence Interval `json:"expectedInfluence"`
}

// Term is the stability of a coefficient. It is named as in [glm.Coefficient].
type Term struct {
	Term     string  `json:"term"`
	Variable string  `json:"variable"`
	Level    *string `json:"level"`
	Outcome  *string `json:"outcome,omitempty"`
	Stability
}

// Interval is a figure of the original result, and the middle 95% of its resampled values.
// It shares the selection's bias, and so is no confidence interval.
type Interval struct {
	Estimate float64 `json:"estimate"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
}

// Stability describes an estimate over the successful resamples. It counts as 0 where it was not selected.
type Stability struct {
	// Estimate is that of the original result.
	Estimate float64 `json:"estimate"`
	// Inclusion is the share of resamples that selected it.
	Inclusion float64 `json:"inclusion"`
	// Low and High bound the middle 95% of its estimates. They are nil when no resample could estimate it.
	Low  *float64 `json:"low"`
	High *float64 `json:"high"`
}

// BootstrapNetwork sets up the bootstrap of a network, on the data that it was fitted to.
func BootstrapNetwork(ctx context.Context, result *ggm.Network, data engine.Table, resamples int, seed uint64) (*Study[Bootstrap], error) {
	m, err := newNetwork(ctx, result, data)
	if err != nil {
		return nil, err
	}
	return newBootstrap(m.sample, m, resamples, seed)
}

// BootstrapRegression sets up the bootstrap of a regression, on the data that it was fitted to. It draws whole
// clusters if the result has them. The levels of data's categorical columns must start with the result's.
func BootstrapRegression(ctx context.Context, result *glm.Regression, data engine.Table, resamples int, seed uint64) (*Study[Bootstrap], error) {
	m, err := newRegression(ctx, result, data)
	if err != nil {
		return nil, err
	}
	return newBootstrap(m.sample, newTerms(m), resamples, seed)
}

// A selection numbers a result's edges or terms with keys from 0.
type selection interface {
	keys() int
	// estimates repeats the selection on a table.
	estimates(ctx context.Context, table engine.Table) (Replicate, error)
	// report adds the rows of a summary, from the replicates that have a fit.
	report(summary *Bootstrap, replicates []Replicate)
}

func newBootstrap(s *sample, m selection, resamples int, seed uint64) (*Study[Bootstrap], error) {
	if err := checkCount("resamples", resamples, 1); err != nil {
		return nil, err
	}
	return &Study[Bootstrap]{
		series{
			size: resamples, noun: "resample", keys: m.keys(), figures: always(0), warnings: s.warnings,
			fit: func(ctx context.Context, number int) (Replicate, error) {
				return m.estimates(ctx, s.resample(seed, number))
			},
		},
		func(_ context.Context, replicates []Replicate, outcome Outcome) (*Bootstrap, error) {
			summary := &Bootstrap{Resamples: resamples, Outcome: outcome}
			m.report(summary, fitted(replicates))
			return summary, nil
		},
	}, nil
}

func (m *network) estimates(ctx context.Context, table engine.Table) (Replicate, error) {
	fit, err := m.refit(ctx, table)
	if err != nil {
		return Replicate{}, err
	}
	return m.weights(fit), nil
}

func (m *network) report(summary *Bootstrap, replicates []Replicate) {
	keys, stability := stabilities(m.weights(m.result), replicates)
	order := graph.UpTo(len(keys))
	slices.SortFunc(order, func(a, b int) int {
		x, y := stability[a], stability[b]
		return cmp.Or(cmp.Compare(y.Inclusion, x.Inclusion), cmp.Compare(math.Abs(y.Estimate), math.Abs(x.Estimate)), keys[a]-keys[b])
	})
	summary.Edges = make([]Edge, len(keys))
	for k, at := range order {
		summary.Edges[k] = Edge{m.link(keys[at]), stability[at]}
	}

	strengths, influences := make([][]float64, len(m.table)), make([][]float64, len(m.table))
	for _, r := range replicates {
		strength, influence := m.centralities(r)
		for j := range strength {
			strengths[j], influences[j] = append(strengths[j], strength[j]), append(influences[j], influence[j])
		}
	}
	for j, node := range m.result.Nodes {
		summary.Nodes = append(summary.Nodes, Node{node.Name, middle(node.Strength, strengths[j]), middle(node.ExpectedInfluence, influences[j])})
	}
}

// stabilities describes each key that the original or any replicate has.
func stabilities(original Replicate, replicates []Replicate) (keys []int, stability []Stability) {
	var values [][]float64
	var unestimated []int
	place := map[int]int{}
	at := func(key int) int {
		k, known := place[key]
		if !known {
			k, place[key] = len(keys), len(keys)
			keys, values, unestimated = append(keys, key), append(values, nil), append(unestimated, 0)
		}
		return k
	}
	for _, key := range original.Keys {
		at(key)
	}
	for _, r := range replicates {
		for i, key := range r.Keys {
			k := at(key)
			values[k] = append(values[k], r.Values[i])
		}
		for _, key := range r.Unestimated {
			k := at(key)
			unestimated[k]++
		}
	}
	stability = make([]Stability, len(keys))
	for k := range keys {
		s := &stability[k]
		if k < len(original.Keys) {
			s.Estimate = original.Values[k]
		}
		s.Inclusion = float64(len(values[k])+unestimated[k]) / float64(len(replicates))
		all := make([]float64, len(replicates)-unestimated[k]) // The rest stay 0: not selected.
		copy(all, values[k])
		if len(all) > 0 {
			bounds := middle(0, all)
			s.Low, s.High = &bounds.Low, &bounds.High
		}
	}
	return keys, stability
}

// middle sorts values, and bounds their middle 95% as R's quantile does by default (type 7).
func middle(estimate float64, values []float64) Interval {
	slices.Sort(values)
	quantile := func(probability float64) float64 {
		at := probability * float64(len(values)-1)
		i := int(at)
		return values[i] + (at-float64(i))*(values[min(i+1, len(values)-1)]-values[i])
	}
	return Interval{estimate, quantile(0.025), quantile(0.975)}
}
