package glm

import (
	"context"
	"slices"

	"gems/engine"
	"gems/internal/audit"
	"gems/internal/margin"
)

// audit records what each numeric column can hold, and warns of what may make the regression mislead. t is the table as it was passed.
func (r *Regression) audit(ctx context.Context, t engine.Table) {
	if !audit.WantsSupports(ctx) {
		return
	}
	nodes := map[string]*ForestNode{}
	for v := range r.Forest.Nodes {
		nodes[r.Forest.Nodes[v].Name] = &r.Forest.Nodes[v]
	}
	t = slices.DeleteFunc(slices.Clone(t), func(c engine.Column) bool { return nodes[c.Name] == nil && c.Name != r.Options.Response })
	fit := audit.Regression{Response: slices.Index(t.Names(), r.Options.Response), Selected: r.Selected, Linear: r.Family == "gaussian", Clustered: r.Options.Cluster != ""}
	fit.Table = audit.WithResponse(t, fit.Response)
	for j, c := range fit.Table {
		switch node := nodes[c.Name]; {
		case node != nil && node.Levels == nil:
			node.Support = margin.Of(c.Values)
		case node == nil && fit.Linear:
			r.ResponseSupport = margin.Of(c.Values)
		case node != nil && !c.Categorical(), node == nil && hasClasses(r.Family):
			// A response of classes that follows from its predictors is reported as separation.
			fit.Table[j] = factor(c)
		}
	}
	if audit.Skipped(ctx) {
		return
	}
	exact := slices.ContainsFunc(r.Warnings, func(w engine.Warning) bool { return w.Code == "exact_fit" })
	for _, w := range fit.Check() {
		if !exact || !slices.Contains(w.Columns, r.Options.Response) {
			r.Warnings = append(r.Warnings, w)
		}
	}
}
