package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/internal/linalg"
	"gems/internal/screen"
)

// report turns the finished run into a result.
func (r *run) report(ctx context.Context) (*Regression, error) {
	fit, n := r.state.fit, len(r.response.y)
	r.options.Report("errors", r.done(), r.criterion(fit))
	covariance, err := r.model.problem.Covariance(ctx, r.state.Belief, fit, r.tally)
	if err != nil {
		return nil, err
	}
	exact := r.model.problem.Family.Dispersed() && fit.Dispersion < 10*likelihood.MinDispersion
	if exact {
		covariance = nil
		r.warn("exact_fit", r.names(fit.Set), "The response %q is an exact function of %s, so there are no standard errors. Exclude what it was computed from.",
			r.options.Response, screen.List(r.names(fit.Set)))
	} else if covariance == nil && !r.held {
		r.warn("singular_information", r.names(fit.Set),
			"The observed values do not pin down every coefficient, so there are no standard errors. Leave out predictors that are mostly missing.")
	}
	if fit.Floored && !exact {
		r.warn("variance_bound", r.names(fit.Set), "Too few rows have all of the model's predictors to estimate the residual variance, so it is held at a lower bound. "+
			"The standard errors are rough. Use fewer predictors, or ones with fewer holes.")
	}
	r.warnOfDoubts()

	out := &Regression{
		Summary: engine.Summary{
			Kind: "glm", FormatVersion: engine.FormatVersion, Version: engine.Version, N: n, LogLikelihood: r.logLikelihood(fit),
			Criterion: engine.Criterion{Name: r.options.Criterion, Value: r.criterion(fit)},
			Trace:     r.finalTrace(), Converged: r.converged, Warnings: r.warnings,
		},
		Options: r.options, Family: r.options.Family, ResponseLevels: r.response.levels, Dispersion: 1,
		Selected: r.names(fit.Set), Forest: r.describeForest(),
	}
	out.Options.OnProgress, out.Options.Required = nil, nil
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

// describeCoefficients undoes the standardisation. Covariance may be nil.
func (r *run) describeCoefficients(covariance []float64, freedom float64) []Coefficient {
	fit, y := r.state.fit, r.response
	d, tests := len(fit.Beta), newWald(freedom)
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
		tests.describe(&out[0], y.scale*math.Sqrt(linalg.Dot(product, contrast)))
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
				tests.describe(&c, unit*math.Sqrt(covariance[j*d+j]))
			}
			out = append(out, c)
		}
	}
	return out
}

func (r *run) describeForest() Forest {
	out := Forest{Nodes: []ForestNode{}, Edges: []ForestEdge{}}
	for _, v := range r.inColumnOrder(upTo(len(r.predictors))) {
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
