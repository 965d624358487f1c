package glm

import (
	"context"
	"math"
	"math/rand/v2"

	"gems/engine"
	"gems/glm/internal/family"
	"gems/glm/internal/forest"
	"gems/glm/internal/likelihood"
	"gems/internal/screen"
)

// imputeFromModel is [Impute] with no regard to the values that a column can hold.
func imputeFromModel(ctx context.Context, r *Regression, t engine.Table, draws int, seed uint64) ([]engine.Table, []engine.Warning, error) {
	s, a, data, err := apply(r, t)
	if err != nil {
		return nil, nil, err
	}
	nodes := append(append([]ForestNode{}, s.Forest.Nodes...), s.responseNode())
	if err := screen.Draws(draws, data.Rows, len(nodes)); err != nil {
		return nil, nil, err
	}
	y, err := a.coded(s.responseNode())
	if err == nil && isCount(s.Family) {
		err = checkCounts(s.Options.Response, s.Family, y)
	}
	if err != nil {
		return nil, nil, err
	}

	offset, err := a.offsets(s, y)
	if err != nil {
		return nil, nil, err
	}
	evidence := y
	if s.joint != nil {
		// The forest fills only what the moments leave out, none of which is in the regression.
		s.family, s.model, evidence = family.Named("gaussian"), likelihood.Coefficients{Beta: []float64{0}, Dispersion: 1}, make([]float64, len(y))
	}

	m := imputer{
		saved: s, y: evidence, predictor: likelihood.NewPredictor(s.family, s.levels, s.model), mixer: s.mixer(),
		rng: rand.New(rand.NewPCG(seed, 2)), tables: make([][]float64, max(draws, 1)),
	}
	for h := range m.tables {
		m.tables[h] = make([]float64, len(nodes)*len(y))
	}
	covered := s.joint != nil && len(s.joint.nodes) == len(s.levels)
	for from := 0; from < len(y) && err == nil && !covered; from += batch {
		if part := data.Slice(from, min(from+batch, len(y))); draws == 0 {
			m.fill(part, from)
			err = ctx.Err()
		} else {
			err = m.draw(ctx, part, from)
		}
	}
	if s.joint != nil && err == nil {
		if draws == 0 {
			m.rng = nil
		}
		err = s.joint.impute(ctx, s, data, y, offset, m.tables, m.rng)
	}
	if err != nil {
		return nil, nil, err
	}

	out := make([]engine.Table, len(m.tables))
	for h, values := range m.tables {
		out[h] = engine.Table{}
		for v, node := range nodes {
			if _, present := a.columns[node.Name]; present {
				column, err := a.decoded(node, values[v*len(y):(v+1)*len(y)])
				if err != nil {
					return nil, nil, err
				}
				out[h] = append(out[h], column)
			}
		}
		m.tables[h] = nil
	}
	return out, a.warnings, nil
}

type imputer struct {
	*saved
	y         []float64
	predictor *likelihood.Predictor
	mixer     *forest.Mixer
	mixture   forest.Mixture
	rng       *rand.Rand
	// tables holds the filled values by columns: the predictors, then the response.
	tables [][]float64
}

// evidence is what the response of row i says about its holes. Under means and modes it says nothing.
func (m *imputer) evidence(row *forest.Posterior, i int) *forest.Evidence {
	m.mixer.Reset()
	if m.mixture = (forest.Mixture{}); !math.IsNaN(m.y[i]) && m.Options.Method != methodImputation {
		m.mixture = m.mixer.Mix(m.forest, row, m.model.Set, 0)
	}
	return m.predictor.Evidence(m.y[i], row.Values, &m.mixture)
}

// fill writes the means and likeliest levels of a part of the table that starts at row from.
func (m *imputer) fill(part *forest.Data, from int) {
	n, table := len(m.y), m.tables[0]
	rows, _ := m.forest.Condition(part)
	m.forest.Expect(part, rows, func(k int) *forest.Evidence { return m.evidence(&rows[k], from+k) }).
		Fill(func(k, v int, value float64) { table[v*n+from+k] = value })
	for k := range rows {
		if math.IsNaN(m.y[from+k]) {
			table[len(m.levels)*n+from+k] = m.family.Likeliest(m.mean(m.predictor, m.mixer, &rows[k]))
		}
	}
}

// draw writes every table's draws for such a part.
func (m *imputer) draw(ctx context.Context, part *forest.Data, from int) error {
	n, updater := len(m.y), forest.NewUpdater(m.forest)
	rows, _ := m.forest.Condition(part)
	for k := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := from + k
		updater.Draw(&rows[k], m.evidence(&rows[k], i), len(m.tables), m.rng, m.predictor.Linear(m.y[i], m.rng), func(h int, values []float64) {
			for v, value := range values {
				m.tables[h][v*n+i] = value
			}
			if math.IsNaN(m.y[i]) {
				m.tables[h][len(values)*n+i] = m.family.Draw(m.predictor.Known(values), 1, m.rng)
			}
		})
	}
	return nil
}
