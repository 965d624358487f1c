package ggm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// maxVariables keeps the few dense p x p matrices of a fit within WebAssembly's memory.
const maxVariables = 7000

// maxDenseVariables is the limit of a fit that inverts a full matrix at every step.
const maxDenseVariables = 1000

// usableTable returns the columns and rows that a network can be fitted to, and warns of the rest.
// Under the rank transform the columns hold normal scores, and it returns their maps by name.
func usableTable(t engine.Table, o Options) (engine.Table, map[string]*Scores, []engine.Warning, error) {
	if err := screen.Check(t); err != nil {
		return nil, nil, nil, err
	}
	if err := screen.Known(t, "required", o.Required); err != nil {
		return nil, nil, nil, err
	}
	needed, err := namedPairs(t, o)
	if err != nil {
		return nil, nil, nil, err
	}
	required := slices.Concat(needed, o.Required)
	numeric, warnings, err := numericColumns(t, required, o)
	if err != nil {
		return nil, nil, nil, err
	}
	if err := screen.NotSummary(numeric); err != nil {
		return nil, nil, nil, err
	}
	usable, unusable, err := screen.Usable(numeric, required)
	if err != nil {
		return nil, nil, nil, err
	}
	usable, redundant := screen.Redundant(usable, needed)
	warnings = slices.Concat(warnings, unusable, redundant)
	var scores map[string]*Scores
	if o.Transform != "none" {
		var ranked engine.Table
		ranked, scores = normalScores(usable)
		// A column and its logarithm, say, have the same scores.
		ranked, redundant = screen.Redundant(ranked, needed)
		if warnings = append(warnings, redundant...); o.Transform == "rank" {
			usable = ranked
		} else {
			distinct := ranked.Names()
			usable, scores = slices.DeleteFunc(slices.Clone(usable), func(c engine.Column) bool { return !slices.Contains(distinct, c.Name) }), nil
		}
	}
	if len(usable) < 2 {
		return nil, nil, nil, tooFewColumns(len(usable), warnings)
	}
	usable, empty := withoutEmptyRows(usable)
	return usable, scores, append(warnings, empty...), nil
}

// numericColumns scores the text columns that the options admit, and sets the others aside.
func numericColumns(t engine.Table, required []string, o Options) (numeric engine.Table, warnings []engine.Warning, err error) {
	for _, c := range t {
		switch order := o.orderOf(c); {
		case !c.Categorical():
			numeric = append(numeric, c)
		case order != nil:
			c, others := scored(c, order)
			if others != nil {
				return nil, nil, engine.Errorf(engine.CodeBadData, "The order of column %q lacks %s. List every label.", c.Name, screen.List(others))
			}
			numeric = append(numeric, c)
		case slices.Contains(required, c.Name):
			return nil, nil, engine.Errorf(engine.CodeBadData,
				"Column %q was asked for but holds text, and this network takes numbers only. %s", c.Name, textRemedy(c))
		default:
			warnings = append(warnings, engine.Warningf("text_column", []string{c.Name},
				"Column %q holds text and was set aside. %s", c.Name, textRemedy(c)))
		}
	}
	switch {
	case len(numeric) > maxVariables:
		return nil, nil, engine.Errorf(engine.CodeTooLarge, "The table has %d numeric columns and a network takes at most %d. Choose some with columns.",
			len(numeric), maxVariables)
	case o.dense() && len(numeric) > maxDenseVariables:
		return nil, nil, engine.Errorf(engine.CodeTooLarge, `The table has %d columns, and shrink or transform "latent" takes at most %d. Choose some with columns.`,
			len(numeric), maxDenseVariables)
	}
	return numeric, warnings, nil
}

func tooFewColumns(count int, warnings []engine.Warning) error {
	reasons := ""
	for _, w := range warnings[:min(3, len(warnings))] {
		reasons += " " + w.Message
	}
	return engine.Errorf(engine.CodeBadData,
		"A network needs two or more numeric columns that vary, each with three or more values, and the table has %d.%s", count, reasons)
}

func withoutEmptyRows(t engine.Table) (engine.Table, []engine.Warning) {
	rows := make([]int, 0, t.Rows())
	for i := range t.Rows() {
		if slices.ContainsFunc(t, func(c engine.Column) bool { return !math.IsNaN(c.Values[i]) }) {
			rows = append(rows, i)
		}
	}
	if len(rows) == t.Rows() {
		return t, nil
	}
	return screen.Rows(t, rows), []engine.Warning{engine.Warningf("empty_rows", nil,
		"Rows with no value in any column used were left out: %d of %d.", t.Rows()-len(rows), t.Rows())}
}
