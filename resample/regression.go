package resample

import (
	"context"
	"slices"

	"gems/engine"
	"gems/glm"
	"gems/internal/screen"
)

// regression gives the intercept the key 0, and the terms of every predictor the keys after it, in column order.
type regression struct {
	*glm.Regression
	terms []Term
	// first is the key of each predictor's first term.
	first map[string]int
}

// OfRegression sets up the bootstrap of a regression, which may have come back from JSON.
// The levels of data's categorical columns must start with the result's.
func OfRegression(ctx context.Context, result *glm.Regression, data engine.Table) (*Study, error) {
	if err := screen.Check(data); err != nil {
		return nil, err
	}
	// Predict checks the whole result.
	if _, _, err := glm.Predict(ctx, result, screen.Rows(data, []int{0})); err != nil {
		return nil, err
	}
	names := make([]string, len(result.Forest.Nodes))
	for j, node := range result.Forest.Nodes {
		names[j] = node.Name
	}
	table, err := pick(data, append(names, result.Options.Response))
	if err != nil {
		return nil, err
	}

	intercept := result.Coefficients[0]
	m := regression{result, []Term{{Term: intercept.Term, Variable: intercept.Variable}}, map[string]int{}}
	for j, node := range result.Forest.Nodes {
		m.first[node.Name] = len(m.terms)
		if levels := table[j].Levels; len(levels) < len(node.Levels) || !slices.Equal(levels[:len(node.Levels)], node.Levels) ||
			table[j].Categorical() != (node.Levels != nil) {
			return nil, engine.Errorf(engine.CodeBadData,
				"Column %q does not have the levels that it has in the result. Pass the data that the result was fitted to.", node.Name)
		}
		if node.Levels == nil {
			m.terms = append(m.terms, Term{Term: node.Name, Variable: node.Name})
			continue
		}
		for _, level := range node.Levels[1:] {
			m.terms = append(m.terms, Term{Term: node.Name + level, Variable: node.Name, Level: &level})
		}
	}
	return newStudy(m, result.N, table, table[len(names):])
}

func (m regression) keys() int { return len(m.terms) }

func (m regression) original() Replicate { return m.replicate(m.Regression) }

func (m regression) refit(ctx context.Context, table engine.Table) (Replicate, error) {
	options := m.Options
	// Coded columns are already categorical, and some that the option names may have been set aside.
	options.Categorical = nil
	fit, err := glm.Fit(ctx, table, options)
	if err != nil {
		return Replicate{}, err
	}
	return m.replicate(fit), nil
}

// replicate lines a fit's coefficients up with the original terms. A resample may miss a rare level, and then
// has no estimate for it. If it misses a reference level, that factor's terms and the intercept mean something else.
func (m regression) replicate(fit *glm.Regression) Replicate {
	type term struct{ variable, level string }
	estimates := map[term]float64{}
	for _, c := range fit.Coefficients[1:] {
		estimates[term{c.Variable, labelOf(c.Level)}] = c.Estimate
	}
	r := Replicate{Converged: fit.Converged}
	sameIntercept := true
	for _, name := range fit.Selected {
		sameReference := referenceOf(fit, name) == referenceOf(m.Regression, name)
		sameIntercept = sameIntercept && sameReference
		for key := m.first[name]; key < len(m.terms) && m.terms[key].Variable == name; key++ {
			if estimate, ok := estimates[term{name, labelOf(m.terms[key].Level)}]; ok && sameReference {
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

func (m regression) report(summary *Summary, stability map[int]Stability) {
	summary.Terms = slices.Clone(m.terms)
	for key := range summary.Terms {
		s, ever := stability[key]
		if !ever {
			s = Stability{Low: new(0.0), High: new(0.0)}
		}
		summary.Terms[key].Stability = s
	}
}
