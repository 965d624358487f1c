package glm

import (
	"context"
	"math"
	"slices"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/moments"
	"gems/internal/graph"
)

// observe completes a result whose predictors have holes: it calibrates the probabilities of classes, and
// sets the log-likelihood to that of the responses given the observed predictors, as [Predict] has it.
func (p *pooling) observe(ctx context.Context, r *Regression, set []int, data *forest.Data, rank int) error {
	s, err := restore(r)
	if err != nil {
		return engine.Errorf(engine.CodeNoFit, "The model's coefficients are too large to work with. Look for extreme values in its predictors.")
	}
	j, total := s.joint, 0.0
	// A result has its predictors in the order of the table, and the fit in that of their names.
	order := p.inColumnOrder(graph.UpTo(len(p.predictors)))
	for k, v := range j.nodes {
		j.nodes[k] = order[v]
	}
	if r.Family == "gaussian" {
		j.extras[0] += math.Log(1 - float64(rank)/float64(data.Rows))
	} else if hasClasses(r.Family) {
		j.calibration = moments.Calibrate(p.trials(j, set, data))
		r.Moments.Calibration = j.calibration
	}
	for i, y := range p.response.y {
		if i%batch == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		j.linear(data.Row(i), offsetAt(p.offset, i))
		total += j.logDensity(y)
	}
	r.LogLikelihood = p.onOwnScale(total)
	return nil
}

// trials hides in completed rows what other rows lack. A row's own holes would not do, as they may depend on its response.
func (p *pooling) trials(j *joint, set []int, data *forest.Data) []moments.Trial {
	const count = 500
	d := p.problem.Design
	incomplete := slices.DeleteFunc(slices.Clone(d.Order), func(i int) bool {
		return !slices.ContainsFunc(set, func(v int) bool { return math.IsNaN(data.Row(i)[v]) })
	})
	trials, values := make([]moments.Trial, count), make([]float64, len(p.predictors))
	for k := range trials {
		p.pulse.Beat()
		// The golden ratio spreads the pairs of rows evenly.
		_, share := math.Modf(float64(k) * math.Phi)
		i, other := d.Order[k*d.Rows/count], incomplete[int(share*float64(len(incomplete)))]
		for _, v := range j.nodes {
			c := &p.predictors[v]
			if values[v] = d.Predictors[v].Completed(i, k%d.Tables); !c.Categorical() {
				values[v] = (p.origins[v] - c.center + p.units[v]*values[v]) / c.scale
			}
		}
		j.linear(values, 0)
		trials[k].Whole = slices.Clone(j.chances())
		for _, v := range j.nodes {
			values[v] += 0 * data.Row(other)[v]
		}
		j.linear(values, 0)
		trials[k].Hidden, trials[k].Doubt = slices.Clone(j.chances()), j.doubt()
	}
	return trials
}
