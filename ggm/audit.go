package ggm

import (
	"context"

	"gems/engine"
	"gems/internal/audit"
	"gems/internal/margin"
	"gems/internal/screen"
)

// audit records what each node's column can hold, and warns of what may make the network mislead.
// t has the nodes as numbers in their own units, and every row as it was passed.
func (net *Network) audit(ctx context.Context, t engine.Table) {
	if !audit.WantsSupports(ctx) {
		return
	}
	names, r2 := make([]string, len(net.Nodes)), make([]float64, len(net.Nodes))
	for j, node := range net.Nodes {
		names[j], r2[j] = node.Name, node.R2
	}
	t = audit.Columns(t, names)
	for j, c := range t {
		net.Nodes[j].Support = margin.Of(c.Values)
	}
	if audit.Skipped(ctx) {
		return
	}
	at, neighbours := screen.Positions(names), make([][]int, len(names))
	for _, edge := range net.Edges {
		i, j := at[edge.Source], at[edge.Target]
		neighbours[i], neighbours[j] = append(neighbours[i], j), append(neighbours[j], i)
	}
	net.Warnings = append(net.Warnings, audit.Network{Table: t, R2: r2, Neighbours: neighbours, Ranked: net.Options.Transform != "none"}.Check()...)
}
