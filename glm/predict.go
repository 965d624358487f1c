package glm

import (
	"context"
	"math"

	"gems/engine"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
)

// batch is the number of rows whose posteriors are held at once.
const batch = 256

// Predict returns the expected response of each row: for the binomial family, the probability of the
// event. For the ordinal and multinomial families it returns the probability of each of r.Outcomes, row after row.
// A count is that for the row's exposure, if the model has one. It averages over the predictors that a row lacks, given those that it has. Absent columns
// and unseen levels count as missing, with a warning. The response column is not read.
func Predict(ctx context.Context, r *Regression, t engine.Table) ([]float64, []engine.Warning, error) {
	s, a, data, err := apply(r, t)
	if err != nil {
		return nil, nil, err
	}
	if s.joint != nil {
		offset, err := a.offsets(s, nil)
		if err != nil {
			return nil, nil, err
		}
		out, err := s.joint.predict(ctx, s, data, offset)
		return out, a.warnings, err
	}
	out := make([]float64, data.Rows)
	predictor, mixer := likelihood.NewPredictor(s.family, s.levels, s.model), s.mixer()
	for from := 0; from < len(out); from += batch {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		rows, _ := s.forest.Condition(data.Slice(from, min(from+batch, len(out))))
		for k := range rows {
			mean := s.center + s.scale*s.mean(predictor, mixer, &rows[k])
			if math.IsNaN(mean) || math.IsInf(mean, 0) {
				return nil, nil, overflow(from + k)
			}
			out[from+k] = mean
		}
	}
	return out, a.warnings, nil
}

// apply checks a result and matches a table with it.
func apply(r *Regression, t engine.Table) (*saved, *aligner, *forest.Data, error) {
	s, err := restore(r)
	if err != nil {
		return nil, nil, nil, err
	}
	a, err := newAligner(t)
	if err != nil {
		return nil, nil, nil, err
	}
	data, err := a.predictors(s)
	return s, a, data, err
}

// mixer returns a mixer with more draws than a fit takes, since here each row's error stands alone.
func (s *saved) mixer() *forest.Mixer {
	return forest.NewMixer(max(s.Options.Draws, 1000), *s.Options.Seed)
}

// mean is a row's expected response, standardised. Every row gets the same
// random numbers, so that its answer does not depend on its place in the table.
func (s *saved) mean(predictor *likelihood.Predictor, mixer *forest.Mixer, row *forest.Posterior) float64 {
	if s.Options.Method == methodImputation {
		values := make([]float64, len(row.Values))
		for v := range values {
			values[v] = plainFill(row.Values[v], s.forest.Nodes[v])
		}
		return predictor.Mean(values, &forest.Mixture{})
	}
	mixer.Reset()
	mixture := mixer.Mix(s.forest, row, s.model.Set, 0)
	return predictor.Mean(row.Values, &mixture)
}
