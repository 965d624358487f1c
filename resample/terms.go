package resample

import (
	"context"
	"slices"

	"gems/engine"
	"gems/glm"
)

// terms numbers a regression's intercepts, and then the terms of every predictor in column order.
type terms struct {
	*regression
	all []Term
	// first is the key of each variable's first term.
	first map[string]int
}

func newTerms(m *regression) *terms {
	t := &terms{regression: m, first: map[string]int{}}
	intercept := m.result.Coefficients[0]
	t.all = []Term{{Term: intercept.Term, Variable: intercept.Variable}}
	for _, node := range m.result.Forest.Nodes {
		t.first[node.Name] = len(t.all)
		if node.Levels == nil {
			t.all = append(t.all, Term{Term: node.Name, Variable: node.Name})
			continue
		}
		for _, level := range node.Levels[1:] {
			t.all = append(t.all, Term{Term: node.Name + level, Variable: node.Name, Level: &level})
		}
	}
	return t
}

func (t *terms) keys() int { return len(t.all) }

func (t *terms) estimates(ctx context.Context, table engine.Table) (Replicate, error) {
	fit, err := t.refit(ctx, table)
	if err != nil {
		return Replicate{}, err
	}
	return t.lineUp(fit), nil
}

// lineUp matches a fit's coefficients with the original terms. A resample may miss a rare level, and then
// has no estimate for it. If it misses a reference level, that factor's terms and the intercept mean something else.
func (t *terms) lineUp(fit *glm.Regression) Replicate {
	type term struct{ variable, level string }
	estimates := map[term]float64{}
	for _, c := range fit.Coefficients[1:] {
		estimates[term{c.Variable, labelOf(c.Level)}] = c.Estimate
	}
	r := Replicate{Converged: fit.Converged}
	sameIntercept := true
	for _, name := range fit.Selected {
		sameReference := referenceOf(fit, name) == referenceOf(t.result, name)
		sameIntercept = sameIntercept && sameReference
		for key := t.first[name]; key < len(t.all) && t.all[key].Variable == name; key++ {
			if estimate, ok := estimates[term{name, labelOf(t.all[key].Level)}]; ok && sameReference {
				r.add(key, estimate)
			} else {
				r.Unestimated = append(r.Unestimated, key)
			}
		}
	}
	if sameIntercept {
		r.add(0, fit.Coefficients[0].Estimate)
	} else {
		r.Unestimated = append(r.Unestimated, 0)
	}
	return r
}

func labelOf(level *string) string {
	if level == nil {
		return ""
	}
	return *level
}

// referenceOf is a predictor's first level, or empty for a number.
func referenceOf(fit *glm.Regression, name string) string {
	for _, node := range fit.Forest.Nodes {
		if node.Name == name && len(node.Levels) > 0 {
			return node.Levels[0]
		}
	}
	return ""
}

func (t *terms) report(summary *Bootstrap, replicates []Replicate) {
	summary.Terms = slices.Clone(t.all)
	for key := range summary.Terms {
		summary.Terms[key].Stability = Stability{Low: new(0.0), High: new(0.0)}
	}
	keys, stability := stabilities(t.lineUp(t.result), replicates)
	for k, key := range keys {
		summary.Terms[key].Stability = stability[k]
	}
}
