package glm

import (
	"fmt"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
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
	// A Gaussian response is measured from center in residual standard deviations, scale.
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
	for _, step := range []func() error{s.checkSettings, s.restoreForest, s.restoreCoefficients} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *saved) checkSettings() error {
	o := s.Options
	switch {
	case s.family == nil:
		return damaged("its family is %q", s.Family)
	case o.Method != methodGEMS && o.Method != methodImputation:
		return damaged("its options.method is %q", o.Method)
	case o.Draws < 1 || o.Draws > mostDraws || o.Seed == nil:
		return damaged("it has no valid options.draws and options.seed")
	case !within(s.Dispersion, 1e-300, 1e300):
		return damaged("its dispersion is %v", s.Dispersion)
	case s.Forest.Nodes == nil || s.Forest.Edges == nil || s.Selected == nil:
		return damaged("it lacks selected, forest.nodes or forest.edges")
	case s.Family != "binomial" && s.ResponseLevels != nil:
		return damaged("family %q cannot have responseLevels", s.Family)
	case s.Family != "binomial":
		return nil
	case s.Event == nil || s.Reference == nil || *s.Event == *s.Reference:
		return damaged("it lacks the two values of its response, event and reference")
	}
	_, firstIsNumber := code(*s.Reference)
	_, secondIsNumber := code(*s.Event)
	if numeric := firstIsNumber && secondIsNumber && s.ResponseLevels == nil; !numeric && !slices.Equal(s.ResponseLevels, s.responseNode().Levels) {
		return damaged("its responseLevels do not match its event and reference")
	}
	return nil
}

func (s *saved) restoreForest() error {
	nodes := make([]forest.Node, len(s.Forest.Nodes))
	for v, node := range s.Forest.Nodes {
		if _, taken := s.index[node.Name]; taken || node.Name == s.Options.Response {
			return damaged("column %q appears twice", node.Name)
		}
		levels := len(node.Levels)
		if node.Levels != nil && (levels < 2 || levels > mostLevels || len(slices.Compact(slices.Sorted(slices.Values(node.Levels)))) < levels) {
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
	rest := s.Coefficients[1:]
	for _, name := range s.Selected {
		v, known := s.index[name]
		if !known || len(s.model.Set) > 0 && v <= s.model.Set[len(s.model.Set)-1] {
			return damaged("selected predictor %q does not match its forest", name)
		}
		s.model.Set = append(s.model.Set, v)
		node := s.Forest.Nodes[v]
		for l := range likelihood.Width(s.levels[v]) {
			if len(rest) == 0 || rest[0].Variable != name || (rest[0].Level == nil) != (node.Levels == nil) ||
				node.Levels != nil && *rest[0].Level != node.Levels[l+1] {
				return damaged("its coefficients do not match predictor %q", name)
			}
			beta := rest[0].Estimate
			if rest = rest[1:]; node.Levels == nil {
				s.model.Beta[0] += beta * node.Center
				beta *= node.Scale
			}
			s.model.Beta = append(s.model.Beta, beta/s.scale)
		}
	}
	if len(rest) > 0 {
		return damaged("coefficient %q belongs to no selected predictor", rest[0].Term)
	}
	if s.family.Dispersed() {
		s.center, s.model.Beta[0] = s.model.Beta[0], 0
	}
	if !within(s.center, -1e300, 1e300) || slices.ContainsFunc(s.model.Beta, func(beta float64) bool { return !within(beta, -largest, largest) }) {
		return damaged("a coefficient is out of range")
	}
	return nil
}

// responseNode describes how the response is coded, in the manner of a predictor.
func (s *saved) responseNode() ForestNode {
	node := ForestNode{Name: s.Options.Response, Center: s.center, Scale: s.scale}
	if s.Family == "binomial" {
		node.Levels = []string{*s.Reference, *s.Event}
	}
	return node
}
