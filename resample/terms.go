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
	all        []Term
	intercepts int
	// first is the key of each variable's first term.
	first map[string]int
}

func newTerms(m *regression) *terms {
	t := &terms{regression: m, first: map[string]int{}}
	// A multinomial model has each term once for each of its intercepts.
	outcomes := []*string{nil}
	for _, c := range m.result.Coefficients[:intercepts(m.result)] {
		t.all = append(t.all, Term{Term: c.Term, Variable: c.Variable, Outcome: c.Outcome})
		outcomes = append(outcomes, c.Outcome)
	}
	if t.intercepts = len(t.all); m.result.Family == "multinomial" {
		outcomes = outcomes[1:]
	} else {
		outcomes = outcomes[:1]
	}
	add := func(variable string, level *string) {
		for _, outcome := range outcomes {
			term := Term{Term: variable + labelOf(level), Variable: variable, Level: level, Outcome: outcome}
			if outcome != nil {
				term.Term = *outcome + ":" + term.Term
			}
			t.all = append(t.all, term)
		}
	}
	for _, node := range m.result.Forest.Nodes {
		t.first[node.Name] = len(t.all)
		if node.Levels == nil {
			add(node.Name, nil)
			continue
		}
		for _, level := range node.Levels[1:] {
			add(node.Name, &level)
		}
	}
	return t
}

// intercepts counts the intercepts or thresholds, with which a fit's coefficients start.
func intercepts(fit *glm.Regression) int {
	return min(max(len(fit.Outcomes)-1, 1), len(fit.Coefficients))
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
// has no estimate for it. If it misses a reference level, that factor's terms and the intercepts mean something
// else, and so does every term if it misses the reference of the response.
func (t *terms) lineUp(fit *glm.Regression) Replicate {
	// Terms alone could be equal, as for the level "1" of x and the number x1.
	type name struct{ term, variable, outcome string }
	estimates := map[name]float64{}
	for _, c := range fit.Coefficients {
		estimates[name{c.Term, c.Variable, labelOf(c.Outcome)}] = c.Estimate
	}
	r := Replicate{Converged: fit.Converged}
	sameOutcome := labelOf(fit.Reference) == labelOf(t.result.Reference)
	note := func(key int, alike bool) {
		term := t.all[key]
		if estimate, ok := estimates[name{term.Term, term.Variable, labelOf(term.Outcome)}]; ok && alike && sameOutcome {
			r.add(key, estimate)
		} else {
			r.Unestimated = append(r.Unestimated, key)
		}
	}
	sameIntercepts := true
	for _, variable := range fit.Selected {
		sameReference := referenceOf(fit, variable) == referenceOf(t.result, variable)
		sameIntercepts = sameIntercepts && sameReference
		for key := t.first[variable]; key < len(t.all) && t.all[key].Variable == variable; key++ {
			note(key, sameReference)
		}
	}
	for key := range t.intercepts {
		note(key, sameIntercepts)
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
