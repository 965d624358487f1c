package glm

import (
	"fmt"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/design"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/glm/internal/outcome"
	"gems/internal/screen"
)

// saved is a result that has been checked and put back on the standardised scale.
type saved struct {
	*Regression
	family family.Family
	levels []int
	index  map[string]int // of the nodes, by name
	forest *forest.Forest
	model  likelihood.Coefficients
	// joint stands in for family and model in a result that has moments.
	joint *joint
	// A Gaussian response is measured from center in units of scale: under a forest, residual standard deviations.
	center, scale float64
}

// largest bounds a standardised parameter or value, so that products of a few stay finite.
const largest = 1e30

func damaged(format string, args ...any) error {
	return engine.Errorf(engine.CodeBadResult, "The result is damaged: %s. Fit the model again.", fmt.Sprintf(format, args...))
}

func within(value, low, high float64) bool { return value >= low && value <= high }

func restore(r *Regression) (*saved, error) {
	if r == nil {
		return nil, damaged("it is empty")
	}
	if err := screen.Saved(r.Summary, "glm"); err != nil {
		return nil, err
	}
	s := &saved{Regression: r, family: family.Named(r.Family), scale: 1, index: map[string]int{}}
	restoreModel := s.restoreCoefficients
	if r.Moments != nil {
		restoreModel = s.restoreJoint
	}
	for _, step := range []func() error{s.checkSettings, s.checkClasses, s.restoreForest, restoreModel} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *saved) checkSettings() error {
	o := s.Options
	switch {
	case !slices.Contains(outcome.Names, s.Family):
		return damaged("its family is %q", s.Family)
	case s.Moments == nil && (s.family == nil || o.Exposure != "" || s.FormatVersion > engine.FormatVersion):
		return damaged("it lacks its moments")
	case o.Method != methodGEMS && (s.Moments != nil || o.Method != methodForest && o.Method != methodImputation):
		return damaged("its options.method is %q", o.Method)
	case o.Draws < 1 || o.Draws > mostDraws || o.Seed == nil:
		return damaged("it has no valid options.draws and options.seed")
	case !within(s.Dispersion, 1e-300, 1e300):
		return damaged("its dispersion is %v", s.Dispersion)
	case s.Forest.Nodes == nil || s.Forest.Edges == nil || s.Selected == nil:
		return damaged("it lacks selected, forest.nodes or forest.edges")
	}
	return nil
}

// checkClasses checks the fields that name the classes of the response.
func (s *saved) checkClasses() error {
	switch {
	case !hasClasses(s.Family) && s.ResponseLevels != nil:
		return damaged("family %q cannot have responseLevels", s.Family)
	case !hasClasses(s.Family):
		return nil
	case s.Family == "binomial" && (s.Event == nil || s.Reference == nil || *s.Event == *s.Reference):
		return damaged("it lacks the two values of its response, event and reference")
	}
	labels := s.responseNode().Levels
	if !validLevels(labels) || s.Family == "multinomial" && len(labels) > mostClasses {
		return damaged("its outcomes are not valid")
	}
	numeric := s.ResponseLevels == nil && !slices.ContainsFunc(labels, func(label string) bool { return !sameCode(label, label) })
	if !numeric && !slices.Equal(s.ResponseLevels, labels) {
		return damaged("its responseLevels do not match its outcomes, or its event and reference")
	}
	return nil
}

func validLevels(labels []string) bool {
	return len(labels) >= 2 && len(labels) <= mostLevels && len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels)
}

func (s *saved) restoreForest() error {
	nodes := make([]forest.Node, len(s.Forest.Nodes))
	for v, node := range s.Forest.Nodes {
		if _, taken := s.index[node.Name]; taken || node.Name == s.Options.Response {
			return damaged("column %q appears twice", node.Name)
		}
		levels := len(node.Levels)
		if node.Levels != nil && !validLevels(node.Levels) {
			return damaged("the levels of %q are not valid", node.Name)
		}
		s.index[node.Name], s.levels = v, append(s.levels, levels)
		nodes[v] = forest.Node{Levels: levels, Parent: forest.None, Table: slices.Concat(node.Table...), Slope: node.Slope, Variance: node.Variance}
	}
	for _, e := range s.Forest.Edges {
		parent, hasParent := s.index[e.Source]
		child, hasChild := s.index[e.Target]
		if !hasParent || !hasChild || nodes[child].Parent != forest.None || s.levels[parent] == 0 && s.levels[child] > 0 || s.Options.Method == methodImputation {
			return damaged("its forest cannot have an edge from %q to %q", e.Source, e.Target)
		}
		nodes[child].Parent = parent
	}
	for v, node := range s.Forest.Nodes {
		rows := 1
		if parent := nodes[v].Parent; parent != forest.None {
			rows = max(s.levels[parent], 1)
		}
		if !node.valid(rows) {
			return damaged("the parameters of %q are not valid", node.Name)
		}
	}
	if s.forest = forest.New(nodes); s.forest == nil {
		return damaged("its forest has a cycle")
	}
	return nil
}

// valid reports whether the node is a distribution with that many rows in its table.
func (node ForestNode) valid(rows int) bool {
	factor := node.Levels != nil
	for _, row := range node.Table {
		sum := 0.0
		for _, value := range row {
			if sum += value; !within(value, -largest, largest) || factor && value < 1/largest {
				return false
			}
		}
		if len(row) != max(len(node.Levels), 1) || factor && math.Abs(sum-1) > 1e-6 {
			return false
		}
	}
	return len(node.Table) == rows && (factor || within(node.Center, -1e300, 1e300) && within(node.Scale, 1e-300, 1e300) &&
		within(node.Slope, -largest, largest) && within(node.Variance, forest.MinVariance/2, largest))
}

func (s *saved) restoreCoefficients() error {
	if len(s.Coefficients) == 0 || s.Coefficients[0].Term != interceptTerm {
		return damaged("its coefficients do not start with the intercept")
	}
	if s.family.Dispersed() {
		s.scale = math.Sqrt(s.Dispersion)
	}
	s.model = likelihood.Coefficients{Beta: []float64{s.Coefficients[0].Estimate}, Dispersion: 1}
	err := s.readSlopes(s.Coefficients[1:], 1, func(v, column, _ int, beta float64) bool {
		if column == 0 {
			s.model.Set = append(s.model.Set, v)
		}
		if node := s.Forest.Nodes[v]; node.Levels == nil {
			s.model.Beta[0] += beta * node.Center
			beta *= node.Scale
		}
		s.model.Beta = append(s.model.Beta, beta/s.scale)
		return true
	})
	if err != nil {
		return err
	}
	if s.family.Dispersed() {
		s.center, s.model.Beta[0] = s.model.Beta[0], 0
	}
	if !within(s.center, -1e300, 1e300) || slices.ContainsFunc(s.model.Beta, func(beta float64) bool { return !within(beta, -largest, largest) }) {
		return damaged("a coefficient is out of range")
	}
	return nil
}

// readSlopes matches the rows after the intercepts with the selected predictors, each of whose columns
// has width of them. It passes each estimate to use, which may refuse it.
func (s *saved) readSlopes(rows []Coefficient, width int, use func(v, column, class int, estimate float64) bool) error {
	previous := -1
	for _, name := range s.Selected {
		v, known := s.index[name]
		if !known || v <= previous {
			return damaged("selected predictor %q does not match its forest", name)
		}
		previous = v
		levels := s.Forest.Nodes[v].Levels
		for k := range width * design.Width(len(levels)) {
			if len(rows) == 0 || rows[0].Variable != name || (rows[0].Level == nil) != (levels == nil) || levels != nil && *rows[0].Level != levels[k/width+1] ||
				s.Family == "multinomial" && (rows[0].Outcome == nil || *rows[0].Outcome != s.Outcomes[k%width+1].Level) || !use(v, k/width, k%width, rows[0].Estimate) {
				return damaged("its coefficients do not match predictor %q", name)
			}
			rows = rows[1:]
		}
	}
	if len(rows) > 0 {
		return damaged("coefficient %q belongs to no selected predictor", rows[0].Term)
	}
	return nil
}

// predictions counts the numbers that [Predict] gives for a row.
func (s *saved) predictions() int {
	if s.Family == "ordinal" || s.Family == "multinomial" {
		return len(s.Outcomes)
	}
	return 1
}

// responseNode describes how the response is coded, in the manner of a predictor.
func (s *saved) responseNode() ForestNode {
	node := ForestNode{Name: s.Options.Response, Center: s.center, Scale: s.scale}
	if s.Family == "binomial" {
		node.Levels = []string{*s.Reference, *s.Event}
	} else if hasClasses(s.Family) {
		for _, class := range s.Outcomes {
			node.Levels = append(node.Levels, class.Level)
		}
	}
	return node
}
