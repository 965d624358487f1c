package glm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/design"
	"gems/glm/internal/forest"
	"gems/internal/graph"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// estimate is a finished fit, by either route.
type estimate struct {
	set []int
	// theta has, for the intercept and then each column of the set, a run of width coefficients. An ordinal
	// response's later cuts follow. A number enters as its distance from origins[v], in units[v].
	theta          []float64
	width          int
	origins, units []float64
	// aliased marks columns, and infinite the parameters that a prior holds finite. It is nil if there are none.
	aliased, infinite []bool
	// within and between are the parts of theta's covariance. Within is nil if there is none to report.
	// Between is nil unless tables were pooled.
	within, between []float64
	tables          int
	// freedom is what the rows would leave to Student's t if they were complete.
	freedom float64
}

// result describes all but the search, the likelihood and the dispersion.
func (s *study) result(e *estimate, f *forest.Forest) *Regression {
	out := &Regression{
		Summary: engine.Summary{Kind: "glm", FormatVersion: engine.FormatVersion, Version: engine.Version, N: len(s.response.y)},
		Options: s.options, Family: s.options.Family, ResponseLevels: s.response.levels, Dispersion: 1, Clusters: s.clusters,
		Selected: s.names(e.set), Coefficients: s.describeCoefficients(e), Forest: s.describeForest(f),
	}
	out.Options.OnProgress, out.Options.Required = nil, nil
	outcomes := s.response.outcomes
	out.Outcomes = countLevels(outcomes, s.response.y, nil)
	var events []float64
	switch out.Family {
	case "binomial":
		out.Reference, out.Event, events = &outcomes[0], &outcomes[1], s.response.y
	case "multinomial":
		out.Reference = &outcomes[0]
	}
	incomplete := make([]float64, out.N)
	for _, v := range s.inColumnOrder(graph.UpTo(len(s.predictors))) {
		p := s.predictors[v]
		described := Predictor{Name: p.Name, Missing: p.Missing(), Levels: countLevels(p.Levels, p.Values, events)}
		if seen := float64(out.N - described.Missing); !p.Categorical() {
			described.Mean, described.SD = new(p.mean), new(p.scale*math.Sqrt(seen/(seen-1)))
		}
		out.Predictors = append(out.Predictors, described)
		linalg.Axpy(1, p.Values, incomplete)
	}
	out.CompleteRows = new(out.N - engine.Column{Values: incomplete}.Missing())
	out.Warnings = s.warnings
	return out
}

// countLevels counts the rows at each level and, unless events is nil, their events.
func countLevels(labels []string, values, events []float64) (levels []Level) {
	for _, label := range labels {
		if levels = append(levels, Level{Level: label}); events != nil {
			levels[len(levels)-1].Events = new(0)
		}
	}
	for i, value := range values {
		if levels == nil || math.IsNaN(value) {
			continue
		}
		if levels[int(value)].Count++; events != nil {
			*levels[int(value)].Events += int(events[i])
		}
	}
	return levels
}

// describeCoefficients undoes the standardisation, and warns of the terms that the holes mostly decide.
func (s *study) describeCoefficients(e *estimate) (out []Coefficient) {
	const mostlyMissing = 0.7
	y, first, columns := s.response, make([]int, len(s.predictors)), 1
	// An intercept is a combination of the standardised coefficients, and so is a threshold.
	places, weights := []int{0}, []float64{1}
	for _, v := range e.set {
		if first[v] = columns; e.origins[v] != 0 && !e.aliased[columns] {
			places, weights = append(places, columns), append(weights, -e.origins[v]/e.units[v])
		}
		columns += design.Width(len(s.predictors[v].Levels))
	}
	// add appends a row for each linear predictor, and returns the greatest share of information that is missing.
	add := func(c Coefficient, origin, unit float64, columns []int, weights []float64) (missing float64) {
		for class := range e.width {
			row, places := c, make([]int, len(columns))
			for k, j := range columns {
				places[k] = j*e.width + class
			}
			if s.options.Family == "multinomial" {
				row.Outcome, row.Term = &y.outcomes[class+1], y.outcomes[class+1]+":"+c.Term
			}
			missing = max(missing, e.describe(&row, origin, unit, places, weights))
			out = append(out, row)
		}
		return missing
	}
	if s.options.Family != "ordinal" {
		add(Coefficient{Term: interceptTerm, Variable: interceptTerm}, y.center, y.scale, places, weights)
	}
	for cut := 0; s.options.Family == "ordinal" && cut < len(y.outcomes)-1; cut++ {
		c := Coefficient{Term: y.outcomes[cut] + "|" + y.outcomes[cut+1], Variable: interceptTerm, Outcome: &y.outcomes[cut]}
		if cut == 0 {
			add(c, 0, -1, places, weights)
		} else {
			add(c, 0, -1, append(places, columns+cut-1), append(weights, -1))
		}
	}

	var imputed []string
	for _, v := range s.inColumnOrder(e.set) {
		p, missing := s.predictors[v], 0.0
		for l := range design.Width(len(p.Levels)) {
			c := Coefficient{Term: p.Name, Variable: p.Name}
			if p.Categorical() {
				c.Term, c.Level = p.Name+p.Levels[l+1], new(p.Levels[l+1])
			}
			missing = max(missing, add(c, 0, y.scale/e.units[v], []int{first[v] + l}, []float64{1}))
		}
		if missing > mostlyMissing {
			imputed = append(imputed, p.Name)
		}
	}
	if imputed != nil {
		s.warn("mostly_imputed", imputed, "Over %.0f%% of the information about %s is missing, so the estimates rest on the model of the predictors "+
			"and move with the seed. Raise option draws, or leave out predictors that are mostly missing.", 100*mostlyMissing, screen.List(imputed))
	}
	return out
}

// describe sets c to origin plus unit times a combination of parameters, with its uncertainty if that is sound.
// It returns the share of the variance that the holes add.
func (e *estimate) describe(c *Coefficient, origin, unit float64, places []int, weights []float64) (missing float64) {
	size, sound := len(e.theta), e.within != nil
	var sum, within, between float64
	for k, a := range places {
		sum += weights[k] * e.theta[a]
		sound = sound && (e.infinite == nil || !e.infinite[a]) && (a/e.width >= len(e.aliased) || !e.aliased[a/e.width])
		for l := 0; l < len(places) && sound; l++ {
			if within += weights[k] * weights[l] * e.within[a*size+places[l]]; e.between != nil {
				between += weights[k] * weights[l] * e.between[a*size+places[l]]
			}
		}
	}
	if c.Estimate = origin + unit*sum; !sound || !(within > 0) {
		return 0
	}
	missing = max(between, 0) / (within + between)
	wald(c, math.Abs(unit)*math.Sqrt(within+between), pooledFreedom(e.freedom, missing, e.tables))
	return missing
}

func (s *study) describeForest(f *forest.Forest) Forest {
	out := Forest{Nodes: []ForestNode{}, Edges: []ForestEdge{}}
	for _, v := range s.inColumnOrder(graph.UpTo(len(s.predictors))) {
		p, node := s.predictors[v], f.Nodes[v]
		out.Nodes = append(out.Nodes, ForestNode{
			Name: p.Name, Levels: p.Levels, Missing: p.Missing(), Center: p.center, Scale: p.scale,
			Table: slices.Collect(slices.Chunk(node.Table, max(node.Levels, 1))), Slope: node.Slope, Variance: node.Variance,
		})
		if node.Parent != forest.None {
			out.Edges = append(out.Edges, ForestEdge{Source: s.predictors[node.Parent].Name, Target: p.Name})
		}
	}
	return out
}

// asLeastSquares corrects a Gaussian fit for its coefficients, of which rank are free, and turns to Student's t.
// It returns the residual variance on the response's own scale.
func (s *study) asLeastSquares(e *estimate, variance float64, rank int) float64 {
	n := float64(len(s.response.y))
	freedom := n - float64(rank)
	if s.cluster == nil {
		e.freedom = freedom
		linalg.Scale(n/freedom, e.within)
	}
	return variance * s.response.scale * s.response.scale * n / freedom
}

// endingAt shifts a trace, and makes it end at the criterion reported.
func endingAt(trace []engine.Step, criterion, shift float64) []engine.Step {
	last := len(trace) - 1
	trace[last].Criterion = criterion
	for k := last - 1; k >= 0; k-- {
		trace[k].Criterion = max(trace[k].Criterion+shift, trace[k+1].Criterion) // against rounding
	}
	return trace
}
