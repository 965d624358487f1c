package resample

import (
	"context"
	"math"

	"gems/engine"
	"gems/ggm"
	"gems/internal/screen"
)

// network is a result with its rows. It gives the edge between nodes i < j the key i p + j.
type network struct {
	*sample
	result   *ggm.Network
	position map[string]int
}

func newNetwork(ctx context.Context, result *ggm.Network, data engine.Table) (*network, error) {
	if err := screen.Check(data); err != nil {
		return nil, err
	}
	// Impute checks the whole result.
	if _, _, err := ggm.Impute(ctx, result, screen.Rows(data, []int{0}), 0, 0); err != nil {
		return nil, err
	}
	names, holes := make([]string, len(result.Nodes)), make([]int, len(result.Nodes))
	for j, node := range result.Nodes {
		names[j], holes[j] = node.Name, node.Missing
	}
	table, err := pick(data, names)
	if err != nil {
		return nil, err
	}
	// A refit takes labelled answers in the order that the result has for them.
	own := *result
	own.Options.Scored = nil
	for j, node := range result.Nodes {
		if node.Levels != nil {
			table[j].Order, own.Options.Scored = node.Levels, append(own.Options.Scored, node.Name)
		}
	}
	s, err := newSample(table, "", func(row int) bool { return observed(table, row) > 0 })
	if err != nil {
		return nil, err
	}
	s.expect(result.N, holes)
	return &network{s, &own, screen.Positions(names)}, nil
}

// refit repeats the selection on a table.
func (m *network) refit(ctx context.Context, table engine.Table) (*ggm.Network, error) {
	return ggm.Fit(ctx, table, m.result.Options)
}

func (m *network) keys() int { return len(m.table) * len(m.table) }

func (m *network) ends(key int) (i, j int) { return key / len(m.table), key % len(m.table) }

func (m *network) link(key int) Link {
	i, j := m.ends(key)
	return Link{m.table[i].Name, m.table[j].Name}
}

// Link names two nodes. Source is the earlier column.
type Link struct {
	Source string `json:"source"`
	Target string `json:"target"`
}

// weights lists a fit's partial correlations.
func (m *network) weights(fit *ggm.Network) Replicate {
	r := Replicate{Converged: fit.Converged}
	for _, edge := range fit.Edges {
		i, j := m.position[edge.Source], m.position[edge.Target]
		r.add(min(i, j)*len(m.table)+max(i, j), edge.PartialCorrelation)
	}
	return r
}

// centralities sums each node's weights, without and with their signs.
func (m *network) centralities(weights Replicate) (strength, influence []float64) {
	strength, influence = make([]float64, len(m.table)), make([]float64, len(m.table))
	for k, key := range weights.Keys {
		i, j := m.ends(key)
		for _, node := range [2]int{i, j} {
			strength[node] += math.Abs(weights.Values[k])
			influence[node] += weights.Values[k]
		}
	}
	return strength, influence
}

// byKey indexes a replicate's values.
func (r Replicate) byKey() map[int]float64 {
	values := make(map[int]float64, len(r.Keys))
	for k, key := range r.Keys {
		values[key] = r.Values[k]
	}
	return values
}
