package glm

import (
	"math"
	"slices"

	"gems/glm/internal/design"
	"gems/internal/screen"
)

// marked names the predictors that have a marked parameter, where each column has width of them.
func (s *study) marked(set []int, marks []bool, width int) []string {
	var found []int
	for k, at := 0, width; marks != nil && k < len(set); k++ {
		size := width * design.Width(len(s.predictors[set[k]].Levels))
		if slices.Contains(marks[at:at+size], true) {
			found = append(found, set[k])
		}
		at += size
	}
	return s.names(found)
}

// warnOfDoubts says what makes a finished fit less than it seems. Exact says that it has no residuals.
func (s *study) warnOfDoubts(e *estimate, exact bool) {
	const fewClusters = 15
	selected := s.names(e.set)
	if exact {
		e.within = nil
		s.warn("exact_fit", selected, "The response %q is an exact function of %s, so there are no standard errors. Exclude what it was computed from.",
			s.options.Response, screen.List(selected))
	} else if e.within == nil && e.infinite == nil {
		s.warn("singular_information", selected,
			"The observed values do not pin down every coefficient, so there are no standard errors. Leave out predictors that are mostly missing.")
	}
	if names := s.marked(e.set, e.infinite, e.width); e.infinite != nil {
		s.warn("separation", names, "The observed values of %s are consistent with a perfect prediction of the response, in some or all rows, so the likelihood has no finite maximum. "+
			"A prior holds their coefficients finite: trust the signs, not the sizes. They have no standard errors. Merge rare levels or use fewer predictors.",
			screen.List(names))
	}
	if names := s.marked(e.set, e.aliased, 1); len(names) > 0 {
		s.warn("aliased_term", names, "Some terms of %s repeat other terms of the model. They are set to 0 and have no standard errors.", screen.List(names))
	}
	if *s.options.Select && len(e.set) == len(s.keep) {
		beyond := ""
		if len(s.keep) > 0 {
			beyond = " beyond those in option keep"
		}
		s.warn("empty_selection", nil, `No predictor was selected%s: none lowers the criterion. Criterion "aic" is more lenient.`, beyond)
	}
	if most := s.mostColumns(e.width); !s.options.Shrink && len(e.set) > len(s.keep) && len(e.set) < len(s.predictors) && len(e.aliased) >= most {
		s.warn("size_limit", nil, `The search stopped at %d coefficients, the most it allows for %d rows, and has probably fitted noise. Use criterion "ebic" with a larger gamma.`,
			most*e.width, len(s.response.y))
	}
	if s.cluster != nil && s.clusters < fewClusters {
		s.warn("few_clusters", []string{s.options.Cluster}, "Column %q makes only %d clusters, so the standard errors and the selection are rough. "+
			"With so few, consider making it a categorical predictor instead.", s.options.Cluster, s.clusters)
	}
}

func (s *study) warnUnsettled(set []int) {
	s.warn("iteration_limit", s.names(set), "The coefficients had not settled when Newton's method stopped. Look for extreme values, or use fewer predictors.")
}

// warnOfOverdispersion compares Pearson's statistic with its degrees of freedom, taking each row's curvature for its variance.
// Standard errors that allow for clusters allow for that too.
func (s *study) warnOfOverdispersion(residuals, curvature []float64, rank int) {
	freedom, ratio := float64(len(curvature)-rank), 0.0
	for i, variance := range curvature {
		// The floor keeps one row with a tiny curvature from deciding.
		if variance > 0 {
			ratio += residuals[i] * residuals[i] / max(variance, 0.2) / freedom
		}
	}
	if s.options.Family == "poisson" && s.cluster == nil && ratio > 1.3+3*math.Sqrt(2/freedom) {
		s.warn("overdispersion", []string{s.options.Response}, "The counts vary %.1f times as much as a Poisson model allows, so the standard errors are too small "+
			`and too many predictors may be selected. Use family "negbin".`, ratio)
	}
}
