package glm

import (
	"math"
	"slices"

	"gems/glm/internal/likelihood"
	"gems/internal/screen"
)

// marked names the predictors that have a marked coefficient.
func (r *run) marked(marks []bool) []string {
	var set []int
	marks = marks[1:]
	for _, v := range r.state.fit.Set {
		width := likelihood.Width(len(r.predictors[v].Levels))
		if slices.Contains(marks[:width], true) {
			set = append(set, v)
		}
		marks = marks[width:]
	}
	return r.names(set)
}

// warnOfDoubts says what makes a finished fit less than it seems.
func (r *run) warnOfDoubts() {
	fit, problem := r.state.fit, r.model.problem
	if names := r.marked(r.unstable); r.held {
		r.warn("separation", names, "The observed values of %s are consistent with a perfect prediction of the response, in some or all rows, so the likelihood has no finite maximum. "+
			"A prior holds their coefficients finite: trust the signs, not the sizes. They have no standard errors. Merge rare levels or use fewer predictors.",
			screen.List(names))
	} else if len(names) > 0 {
		r.warn("separation", names, "Values of %s predict the response almost perfectly, so their coefficients are unstable "+
			"and have no standard errors. Merge rare levels or use fewer predictors.", screen.List(names))
	}
	if names := r.marked(fit.Aliased); len(names) > 0 {
		r.warn("aliased_term", names, "Some terms of %s repeat other terms of the model. They are set to 0 and have no standard errors.", screen.List(names))
	}
	if *r.options.Select && len(fit.Set) == len(r.keep) {
		beyond := ""
		if len(r.keep) > 0 {
			beyond = " beyond those in option keep"
		}
		r.warn("empty_selection", nil, `No predictor was selected%s: none lowers the criterion. Criterion "aic" is more lenient.`, beyond)
	}
	if most := r.model.mostColumns; len(fit.Set) > len(r.keep) && len(fit.Set) < len(r.predictors) && len(fit.Beta) >= most {
		r.warn("size_limit", nil, `The search stopped at %d coefficients, the most it allows for %d rows, and has probably fitted noise. Use criterion "ebic" with a larger gamma.`,
			most, len(problem.Y))
	}
	if ratio, excessive := overdispersion(fit); excessive && r.options.Family == "poisson" {
		r.warn("overdispersion", []string{r.options.Response}, "The counts vary %.1f times as much as a Poisson model allows, so the standard errors are too small "+
			`and too many predictors may be selected. Try family "gaussian" on their logarithm or square root.`, ratio)
	}
	if starved := problem.Starved(r.state.Belief, fit.Coefficients); starved > len(problem.Y)/20 {
		r.warn("few_draws", nil, "In %s, few of the %d sampled combinations of missing levels suit the response, so the fit depends on the seed. Raise option draws.",
			counted(starved, "row"), r.options.Draws)
	}
}

// overdispersion is Pearson's statistic over its degrees of freedom, with each row's curvature
// for its variance, and whether that is well above 1.
func overdispersion(fit *likelihood.Fit) (ratio float64, excessive bool) {
	freedom := float64(len(fit.Residual) - fit.Rank)
	for i, residual := range fit.Residual {
		// The floor keeps one row with a tiny curvature from deciding.
		if fit.Curvature[i] > 0 {
			ratio += residual * residual / max(fit.Curvature[i], 0.2) / freedom
		}
	}
	return ratio, ratio > 1.3+3*math.Sqrt(2/freedom)
}
