package glm

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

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
	calibration                *moments.Calibration
	// predictions counts the numbers that [Predict] gives for a row.
	predictions int

	row, eta, covariance, classes []float64
}

// restoreJoint checks the moments and the coefficients.
func (s *saved) restoreJoint() error {
	m, classes := s.Moments, len(s.responseNode().Levels)
	j := &joint{family: outcome.New(s.Family, classes), first: []int{0}, calibration: m.Calibration, predictions: s.predictions(), classes: make([]float64, classes)}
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
	if m.Calibration != nil && (!hasClasses(s.Family) || !m.Calibration.Valid(classes)) {
		return damaged("its calibration is not valid")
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

// chances returns the probability of each class at eta and covariance, before calibration. It lasts until the next call.
func (j *joint) chances() []float64 {
	out := j.classes[len(j.classes)-j.predictions:]
	if j.family.Expected(j.extras, j.eta, j.covariance, out); j.predictions == 1 {
		j.classes[0] = 1 - out[0]
	}
	return j.classes
}

func (j *joint) doubt() float64 { return moments.Doubt(j.covariance, len(j.eta)) }

// expect sets out to the expected response, or to the probability of each class, at eta and covariance.
func (j *joint) expect(out []float64) {
	if j.calibration == nil || j.doubt() == 0 {
		j.family.Expected(j.extras, j.eta, j.covariance, out)
		return
	}
	j.calibration.Apply(j.chances(), j.doubt())
	copy(out, j.classes[len(j.classes)-len(out):])
}

// logDensity is that of a response at eta and covariance.
func (j *joint) logDensity(y float64) float64 {
	plain := j.family.Marginal(y, j.extras, j.eta, j.covariance)
	if j.calibration == nil || j.doubt() == 0 {
		return plain
	}
	return j.calibration.Corrected(int(y), plain, j.doubt()) - j.calibration.Apply(j.chances(), j.doubt())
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
		j.expect(own)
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
			j.expect(expected)
			if table[last*n+i] = expected[0]; s.Family == "binomial" {
				table[last*n+i] = math.Round(expected[0])
			} else if len(expected) > 1 {
				table[last*n+i] = float64(slices.Index(expected, slices.Max(expected)))
			}
		}
	}
	return nil
}
