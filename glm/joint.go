package glm

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gems/engine"
	"gems/glm/internal/design"
	"gems/glm/internal/forest"
	"gems/glm/internal/moments"
	"gems/glm/internal/outcome"
	"gems/internal/linalg"
)

// joint applies a result that has moments. Given what a row has, its linear predictors are taken to be normal.
type joint struct {
	*moments.Model
	family *outcome.Family
	// nodes lists the predictors that the moments cover, and first gives each one's first column. The response's follow.
	nodes, first []int
	// starts is as in [moments.Model.Draw].
	starts []int
	// Each linear predictor has an intercept, and a run of slopes over all the columns.
	intercepts, slopes, extras []float64

	row, eta, covariance []float64
}

// restoreJoint checks the moments and the coefficients.
func (s *saved) restoreJoint() error {
	m, classes := s.Moments, len(s.Outcomes)
	j := &joint{family: outcome.New(s.Family, classes), first: []int{0}}
	for _, name := range m.Predictors {
		v, known := s.index[name]
		if !known || slices.Contains(j.nodes, v) {
			return damaged("its moments do not match predictor %q", name)
		}
		start := -1
		if s.levels[v] > 0 {
			start = len(j.starts)
		}
		j.starts = append(j.starts, slices.Repeat([]int{start}, design.Width(s.levels[v]))...)
		j.nodes, j.first = append(j.nodes, v), append(j.first, len(j.starts))
	}
	width := j.family.Width()
	j.starts = append(j.starts, slices.Repeat([]int{-1}, width)...)
	size := len(j.starts)
	s.center, s.scale = m.ResponseCenter, m.ResponseScale
	if j.Model = moments.New(m.Summary, size); j.Model == nil || !within(s.center, -1e300, 1e300) || !within(s.scale, 1e-300, 1e300) {
		return damaged("its moments are not valid")
	}

	leading := width
	if s.Family == "ordinal" {
		leading = classes - 1
	}
	if len(s.Coefficients) < leading || slices.ContainsFunc(s.Coefficients[:leading], func(c Coefficient) bool { return c.Variable != interceptTerm }) {
		return damaged("its coefficients do not start with the intercept")
	}
	for _, c := range s.Coefficients[:width] {
		j.intercepts = append(j.intercepts, (c.Estimate-s.center)/s.scale)
	}
	if s.Family == "ordinal" {
		j.intercepts[0] = -j.intercepts[0]
	}
	j.slopes = make([]float64, width*size)
	err := s.readSlopes(s.Coefficients[leading:], width, func(v, column, class int, estimate float64) bool {
		at, node := slices.Index(j.nodes, v), s.Forest.Nodes[v]
		if at < 0 {
			return false
		}
		if estimate /= s.scale; node.Levels == nil {
			j.intercepts[class] += estimate * node.Center
			estimate *= node.Scale
		}
		j.slopes[class*size+j.first[at]+column] = estimate
		return true
	})
	if err != nil {
		return err
	}
	switch s.Family {
	case "gaussian":
		j.extras = []float64{math.Log(s.Dispersion) - 2*math.Log(s.scale)}
	case "negbin":
		if s.Theta == nil || !within(*s.Theta, 1/largest, largest) {
			return damaged("it has no valid theta")
		}
		j.extras = []float64{math.Log(*s.Theta)}
	case "ordinal":
		for _, c := range s.Coefficients[1:leading] {
			j.extras = append(j.extras, c.Estimate-s.Coefficients[0].Estimate)
		}
		if !slices.IsSorted(append([]float64{0}, j.extras...)) {
			return damaged("its thresholds are out of order")
		}
	}
	if slices.ContainsFunc(slices.Concat(j.intercepts, j.slopes, j.extras), func(beta float64) bool { return !within(beta, -largest, largest) }) {
		return damaged("a coefficient is out of range")
	}
	j.row, j.eta, j.covariance, s.joint = make([]float64, size), make([]float64, width), make([]float64, width*width), j
	return nil
}

// load codes the predictors of a row. The response's columns are holes.
func (j *joint) load(values []float64) {
	for k, v := range j.nodes {
		columns := j.row[j.first[k]:j.first[k+1]]
		for c := range columns {
			if columns[c] = values[v]; j.starts[j.first[k]] >= 0 {
				columns[c] = 1 - min(math.Abs(values[v]-float64(c+1)), 1)
			}
		}
	}
	for c := j.first[len(j.nodes)]; c < len(j.row); c++ {
		j.row[c] = math.NaN()
	}
}

// combine sets eta from the row, and reports whether the row has all that it needs.
func (j *joint) combine(offset float64) bool {
	for c, intercept := range j.intercepts {
		j.eta[c] = intercept + offset
		for k, slope := range j.slopes[c*len(j.row):][:len(j.row)] {
			if slope != 0 {
				j.eta[c] += slope * j.row[k]
			}
		}
	}
	return !math.IsNaN(linalg.Dot(j.eta, j.eta))
}

// linear sets eta and covariance to the moments of a row's linear predictors.
func (j *joint) linear(values []float64, offset float64) {
	j.load(values)
	if clear(j.covariance); !j.combine(offset) {
		j.Condition(j.row)
		j.combine(offset)
		j.Covariance(j.covariance, j.slopes)
	}
}

func offsetAt(offset []float64, i int) float64 {
	if offset == nil {
		return 0
	}
	return offset[i]
}

// observedLikelihood is the log-likelihood of the responses given the observed predictors, as [Predict] would have it.
func observedLikelihood(ctx context.Context, r *Regression, data *forest.Data, y response, offset []float64, rank int, onWork func()) (float64, error) {
	s, err := restore(r)
	if err != nil {
		return 0, engine.Errorf(engine.CodeNoFit, "The model's coefficients are too large to work with. Look for extreme values in its predictors.")
	}
	j, n, total := s.joint, float64(data.Rows), 0.0
	if r.Family == "gaussian" {
		j.extras[0] += math.Log(1 - float64(rank)/n)
	}
	// The fit has its predictors in the order of their names.
	names := make([]string, len(s.levels))
	for v, node := range r.Forest.Nodes {
		names[v] = node.Name
	}
	sorted := slices.Sorted(slices.Values(names))
	for k, v := range j.nodes {
		j.nodes[k], _ = slices.BinarySearch(sorted, names[v])
	}
	for i, value := range y.y {
		if i%(16*batch) == 0 {
			if onWork(); ctx.Err() != nil {
				return 0, ctx.Err()
			}
		}
		j.linear(data.Row(i), offsetAt(offset, i))
		total += j.family.Marginal(value, j.extras, j.eta, j.covariance)
	}
	return total - n*math.Log(y.scale), nil
}

// predict returns the expected response of each row, or its probability of each class.
func (j *joint) predict(ctx context.Context, s *saved, data *forest.Data, offset []float64) ([]float64, error) {
	each := s.predictions()
	out := make([]float64, data.Rows*each)
	for i := range data.Rows {
		if i%batch == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		own := out[i*each:][:each]
		j.linear(data.Row(i), offsetAt(offset, i))
		j.family.Expected(j.extras, j.eta, j.covariance, own)
		if own[0] = s.center + s.scale*own[0]; math.IsNaN(own[0]) || math.IsInf(own[0], 0) {
			return nil, overflow(i)
		}
	}
	return out, nil
}

// impute overwrites, in tables laid out as an imputer's, the holes of the response and of the predictors that
// the moments cover. It draws them, unless rng is nil.
func (j *joint) impute(ctx context.Context, s *saved, data *forest.Data, y, offset []float64, tables [][]float64, rng *rand.Rand) error {
	n, last := data.Rows, len(s.levels)
	response, expected := responseColumns(s.Family, len(s.Outcomes), y, offset), make([]float64, s.predictions())
	for i := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		values := data.Row(i)
		j.load(values)
		for c, column := range response {
			j.row[j.first[len(j.nodes)]+c] = column[i]
		}
		j.Condition(j.row)
		for _, table := range tables {
			if rng != nil {
				j.Draw(j.row, j.starts, rng)
			}
			for k, v := range j.nodes {
				columns := j.row[j.first[k]:j.first[k+1]]
				switch {
				case !math.IsNaN(values[v]):
				case s.levels[v] == 0:
					table[v*n+i] = columns[0]
				case rng == nil:
					table[v*n+i] = float64(j.Likeliest(j.first[k], len(columns)))
				default:
					table[v*n+i] = float64(slices.Index(columns, 1) + 1)
				}
			}
			if !math.IsNaN(y[i]) {
				continue
			}
			if j.combine(offsetAt(offset, i)); rng != nil {
				table[last*n+i] = j.family.Draw(j.extras, j.eta, rng)
				continue
			}
			j.Covariance(j.covariance, j.slopes)
			j.family.Expected(j.extras, j.eta, j.covariance, expected)
			if table[last*n+i] = expected[0]; s.Family == "binomial" {
				table[last*n+i] = math.Round(expected[0])
			} else if len(expected) > 1 {
				table[last*n+i] = float64(slices.Index(expected, slices.Max(expected)))
			}
		}
	}
	return nil
}
