package glm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// report turns the finished run into a result.
func (r *run) report(ctx context.Context) (*Regression, error) {
	fit, n := r.state.fit, len(r.response.y)
	r.options.Report("errors", len(r.trace)-1, r.criterion(fit))
	covariance, err := r.model.problem.Covariance(ctx, r.state.Belief, fit, r.tally)
	if err != nil {
		return nil, err
	}
	if exact := r.model.problem.Family.Dispersed() && fit.Dispersion < 10*likelihood.MinDispersion; exact {
		covariance = nil
		r.warn("exact_fit", r.names(fit.Set), "The response %q is an exact function of %s, so there are no standard errors. Exclude what it was computed from.",
			r.options.Response, screen.List(r.names(fit.Set)))
	} else if covariance == nil && !r.held {
		r.warn("singular_information", r.names(fit.Set),
			"The observed values do not pin down every coefficient, so there are no standard errors. Leave out predictors that are mostly missing.")
	}
	r.warnOfDoubts()

	out := &Regression{
		Summary: engine.Summary{
			Kind: "glm", FormatVersion: engine.FormatVersion, N: n, LogLikelihood: r.logLikelihood(fit),
			Criterion: engine.Criterion{Name: r.options.Criterion, Value: r.criterion(fit)},
			Trace:     r.finalTrace(), Converged: r.converged, Warnings: r.warnings,
		},
		Options: r.options, Family: r.options.Family, ResponseLevels: r.response.levels, Dispersion: 1,
		Selected: r.names(fit.Set), Forest: r.describeForest(),
	}
	out.Options.OnProgress = nil
	if outcomes := r.response.outcomes; outcomes != nil {
		out.Reference, out.Event = &outcomes[0], &outcomes[1]
	}
	freedom := math.Inf(1)
	if r.model.problem.Family.Dispersed() {
		// As in least squares, correct for the coefficients fitted and use Student's t.
		freedom = float64(n - fit.Rank)
		out.Dispersion = fit.Dispersion * r.response.scale * r.response.scale * float64(n) / freedom
		linalg.Scale(float64(n)/freedom, covariance)
	}
	out.Coefficients = r.describeCoefficients(covariance, freedom)
	return out, nil
}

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

func (r *run) warnOfDoubts() {
	fit, problem := r.state.fit, r.model.problem
	if names := r.marked(r.unstable); r.held {
		r.warn("separation", names, "Values of %s predict the response perfectly in some or all rows, so the likelihood has no finite maximum. "+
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
	if starved := problem.Starved(r.state.Belief, fit.Coefficients); starved > len(problem.Y)/20 {
		r.warn("few_draws", nil, "In %s, few of the %d sampled combinations of missing levels suit the response, so the fit depends on the seed. Raise option draws.",
			counted(starved, "row"), r.options.Draws)
	}
}

// describeCoefficients undoes the standardisation. Covariance may be nil.
func (r *run) describeCoefficients(covariance []float64, freedom float64) []Coefficient {
	fit, y := r.state.fit, r.response
	d, critical := len(fit.Beta), criticalValue(freedom)
	// The intercept is a combination of the standardised coefficients.
	contrast, first := make([]float64, d), make([]int, len(r.predictors))
	contrast[0] = 1
	steady, j := !r.unstable[0], 1
	for _, v := range fit.Set {
		p := r.predictors[v]
		if first[v] = j; !fit.Aliased[j] {
			contrast[j] = -p.center / p.scale
		}
		steady = steady && (contrast[j] == 0 || !r.unstable[j])
		j += likelihood.Width(len(p.Levels))
	}
	out := []Coefficient{{Term: interceptTerm, Variable: interceptTerm, Estimate: y.center + y.scale*linalg.Dot(contrast, fit.Beta)}}
	if covariance != nil && steady {
		product := make([]float64, d)
		linalg.MulT(product, covariance, contrast, d, 1, d)
		out[0].infer(y.scale*math.Sqrt(linalg.Dot(product, contrast)), freedom, critical)
	}
	for _, v := range r.inColumnOrder(fit.Set) {
		p := r.predictors[v]
		for l := range likelihood.Width(len(p.Levels)) {
			j, unit := first[v]+l, y.scale/p.scale
			c := Coefficient{Term: p.Name, Variable: p.Name, Estimate: unit * fit.Beta[j]}
			if p.Categorical() {
				level := p.Levels[l+1]
				c.Term, c.Level = p.Name+level, &level
			}
			if covariance != nil && !r.unstable[j] && !fit.Aliased[j] {
				c.infer(unit*math.Sqrt(covariance[j*d+j]), freedom, critical)
			}
			out = append(out, c)
		}
	}
	return out
}

// infer adds the Wald test and interval, on infinite degrees of freedom for a z statistic.
func (c *Coefficient) infer(stdError, freedom, critical float64) {
	if !(stdError > 0) || math.IsInf(stdError, 0) {
		return
	}
	statistic := c.Estimate / stdError
	pValue := math.Erfc(math.Abs(statistic) / math.Sqrt2)
	if !math.IsInf(freedom, 0) {
		pValue = mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+statistic*statistic))
	}
	low, high := c.Estimate-critical*stdError, c.Estimate+critical*stdError
	c.StdError, c.Statistic, c.PValue, c.ConfLow, c.ConfHigh = &stdError, &statistic, &pValue, &low, &high
}

// criticalValue is the 97.5% point of Student's t.
func criticalValue(freedom float64) float64 {
	if math.IsInf(freedom, 0) {
		return math.Sqrt2 * math.Erfinv(0.95)
	}
	share := mathext.InvRegIncBeta(0.5, freedom/2, 0.95)
	return math.Sqrt(freedom * share / (1 - share))
}

func (r *run) describeForest() Forest {
	out := Forest{Nodes: []ForestNode{}, Edges: []ForestEdge{}}
	for _, v := range r.inColumnOrder(r.everyPredictor()) {
		p, node := r.predictors[v], r.state.Forest.Nodes[v]
		out.Nodes = append(out.Nodes, ForestNode{
			Name: p.Name, Levels: p.Levels, Missing: p.Missing(), Center: p.center, Scale: p.scale,
			Table: slices.Collect(slices.Chunk(node.Table, max(node.Levels, 1))), Slope: node.Slope, Variance: node.Variance,
		})
		if node.Parent != forest.None {
			out.Edges = append(out.Edges, ForestEdge{Source: r.predictors[node.Parent].Name, Target: p.Name})
		}
	}
	return out
}
