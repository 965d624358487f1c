package resample

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gems/engine"
	"gems/ggm"
	"gems/internal/screen"
)

// network gives the edge between nodes i < j the key i p + j.
type network struct {
	*ggm.Network
	position map[string]int
}

// OfNetwork sets up the bootstrap of a network, which may have come back from JSON.
func OfNetwork(ctx context.Context, result *ggm.Network, data engine.Table) (*Study, error) {
	if err := screen.Check(data); err != nil {
		return nil, err
	}
	// Impute checks the whole result.
	if _, _, err := ggm.Impute(ctx, result, screen.Rows(data, []int{0}), 0, 0); err != nil {
		return nil, err
	}
	names := make([]string, len(result.Nodes))
	for j, node := range result.Nodes {
		names[j] = node.Name
	}
	table, err := pick(data, names)
	if err != nil {
		return nil, err
	}
	return newStudy(network{result, screen.Positions(names)}, result.N, table, table)
}

func (m network) keys() int { return len(m.Nodes) * len(m.Nodes) }

func (m network) original() Replicate { return m.replicate(m.Network) }

func (m network) refit(ctx context.Context, table engine.Table) (Replicate, error) {
	fit, err := ggm.Fit(ctx, table, m.Options)
	if err != nil {
		return Replicate{}, err
	}
	return m.replicate(fit), nil
}

func (m network) replicate(fit *ggm.Network) Replicate {
	r := Replicate{Converged: fit.Converged}
	for _, edge := range fit.Edges {
		i, j := m.position[edge.Source], m.position[edge.Target]
		r.add(min(i, j)*len(m.Nodes)+max(i, j), edge.PartialCorrelation)
	}
	return r
}

func (m network) report(summary *Summary, stability map[int]Stability) {
	keys := slices.SortedFunc(maps.Keys(stability), func(a, b int) int {
		x, y := stability[a], stability[b]
		return cmp.Or(cmp.Compare(y.Inclusion, x.Inclusion), cmp.Compare(math.Abs(y.Estimate), math.Abs(x.Estimate)), a-b)
	})
	summary.Edges = make([]Edge, len(keys))
	for k, key := range keys {
		summary.Edges[k] = Edge{m.Nodes[key/len(m.Nodes)].Name, m.Nodes[key%len(m.Nodes)].Name, stability[key]}
	}
}
