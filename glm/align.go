package glm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/internal/screen"
)

// aligner matches a table with a saved model: columns by name and levels by label.
type aligner struct {
	rows     int
	columns  map[string]engine.Column
	warnings []engine.Warning
}

func newAligner(t engine.Table) (*aligner, error) {
	if err := screen.Check(t); err != nil {
		return nil, err
	}
	a := &aligner{rows: t.Rows(), columns: make(map[string]engine.Column, len(t)), warnings: []engine.Warning{}}
	for _, c := range t {
		a.columns[c.Name] = c
	}
	return a, nil
}

// predictors returns the model's predictors, coded as in the fit.
func (a *aligner) predictors(s *saved) (*forest.Data, error) {
	features := 0
	for _, levels := range s.levels {
		features += max(levels, 3)
	}
	if features*a.rows > 3*mostFeatureCells {
		return nil, engine.Errorf(engine.CodeTooLarge, "The table has %d rows, and the limit for this model is %d. Pass it in parts.", a.rows, 3*mostFeatureCells/features)
	}
	columns := make([][]float64, len(s.levels))
	var absent []string
	for v, node := range s.Forest.Nodes {
		if _, present := a.columns[node.Name]; !present {
			absent = append(absent, node.Name)
		}
		var err error
		if columns[v], err = a.coded(node); err != nil {
			return nil, err
		}
	}
	if len(absent) > 0 {
		a.warnings = append(a.warnings, engine.Warningf("absent_column", absent,
			"The table lacks %s of the model: %s. Their values were treated as missing.", counted(len(absent), "column"), screen.List(absent)))
	}
	return forest.NewData(s.levels, columns, a.rows), nil
}

// offsets returns the logarithms of the exposure, or nil if the model has none. A row without one gets an exposure of 1,
// with a warning, unless it has its response in y: that then says nothing about its holes.
func (a *aligner) offsets(s *saved, y []float64) ([]float64, error) {
	name := s.Options.Exposure
	if name == "" {
		return nil, nil
	}
	c, present := a.columns[name]
	if !present {
		c.Values = slices.Repeat([]float64{math.NaN()}, a.rows)
	}
	offset, err := offsets(c)
	lacking := 0
	for i, value := range offset {
		if math.IsNaN(value) && (y == nil || math.IsNaN(y[i])) {
			offset[i], lacking = 0, lacking+1
		}
	}
	if _, wanted := a.columns[s.Options.Response]; lacking > 0 && (y == nil || wanted) {
		a.warnings = append(a.warnings, engine.Warningf("missing_exposure", []string{name},
			"The exposure %q is missing in %s, whose counts are therefore for one unit of it.", name, counted(lacking, "row")))
	}
	return offset, err
}

// coded returns a node's column standardised, or as indices of the node's levels.
func (a *aligner) coded(node ForestNode) ([]float64, error) {
	c, present := a.columns[node.Name]
	switch {
	case !present || c.Missing() == a.rows:
		return slices.Repeat([]float64{math.NaN()}, a.rows), nil
	case node.Levels != nil:
		return a.relabelled(c, node.Levels), nil
	case c.Categorical():
		return nil, engine.Errorf(engine.CodeBadData, "Column %q is categorical here, but held numbers when the model was fitted. Give it numbers.", c.Name)
	}
	values := standardised(c.Values, node.Center, node.Scale)
	if i := slices.IndexFunc(values, func(z float64) bool { return math.Abs(z) > largest }); i >= 0 {
		return nil, engine.Errorf(engine.CodeBadData, "Column %q holds %v in row %d, far beyond the data that the model was fitted to. Correct the value or make it missing.",
			c.Name, c.Values[i], i+1)
	}
	return values, nil
}

func (a *aligner) relabelled(c engine.Column, levels []string) []float64 {
	c = factor(c)
	index := make([]float64, len(c.Levels))
	var unseen []string
	for l, level := range c.Levels {
		if index[l] = float64(slices.Index(levels, level)); index[l] < 0 {
			index[l], unseen = math.NaN(), append(unseen, level)
		}
	}
	for i, value := range c.Values {
		if !math.IsNaN(value) {
			c.Values[i] = index[int(value)]
		}
	}
	if len(unseen) > 0 {
		a.warnings = append(a.warnings, engine.Warningf("unseen_level", []string{c.Name},
			"Column %q has %s that the model has not seen: %s. Those values were treated as missing.", c.Name, counted(len(unseen), "level"), screen.List(unseen)))
	}
	return c.Values
}

// decoded returns the table's column with its holes taken from values, which are coded as in the fit.
func (a *aligner) decoded(node ForestNode, values []float64) (engine.Column, error) {
	c := a.columns[node.Name]
	out := engine.Column{Name: c.Name, Values: slices.Clone(c.Values)}
	// meaning[l] stands for the node's level l in the column: a code if both are numbers, else an index.
	meaning, numeric := make([]float64, len(node.Levels)), !c.Categorical()
	for l := 0; l < len(meaning) && numeric; l++ {
		meaning[l], numeric = code(node.Levels[l])
	}
	if node.Levels != nil && !numeric {
		if out.Levels = slices.Clone(c.Levels); !c.Categorical() {
			out = factor(c)
		}
		for l, level := range node.Levels {
			if !slices.Contains(out.Levels, level) {
				out.Levels = append(out.Levels, level)
			}
			meaning[l] = float64(slices.Index(out.Levels, level))
		}
	}
	for i, value := range values {
		if !math.IsNaN(c.Values[i]) {
			continue
		}
		if out.Values[i] = node.Center + node.Scale*value; math.IsNaN(out.Values[i]) || math.IsInf(out.Values[i], 0) {
			return out, overflow(i)
		}
		if node.Levels != nil {
			out.Values[i] = meaning[int(value)]
		}
	}
	return out, nil
}

func overflow(row int) error {
	return engine.Errorf(engine.CodeBadData, "Row %d is so far beyond the data that the model was fitted to that the answer overflows. Check its values and their units.", row+1)
}
