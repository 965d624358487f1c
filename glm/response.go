package glm

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gems/engine"
	"gems/internal/graph"
	"gems/internal/screen"
)

const (
	// mostCount is the largest count whose neighbours a float64 still tells apart with room to spare.
	mostCount = 1e12
	// mostClasses bounds those of a multinomial response, each of which has its own coefficients.
	mostClasses = 30
)

// response is the column to explain, coded for its family: as indices of outcomes, as counts, or standardised.
type response struct {
	y             []float64
	center, scale float64
	levels        []string // nil for a column of numbers
	outcomes      []string // the classes, from the reference or the lowest; nil for counts and Gaussian numbers
}

func isCount(family string) bool { return family == "poisson" || family == "negbin" }

func hasClasses(family string) bool { return family != "gaussian" && !isCount(family) }

// codeResponse codes a column that has no holes, and settles the family.
func (s *study) codeResponse(c engine.Column) error {
	values := distinct(c.Values)
	switch {
	case len(c.Values) < 3:
		return engine.Errorf(engine.CodeBadData, "The response %q is observed in %s. A regression needs at least 3.", c.Name, counted(len(c.Values), "row"))
	case len(values) == 1:
		return engine.Errorf(engine.CodeBadData, "The response %q is constant, so there is nothing to explain. Choose a column that varies.", c.Name)
	}
	if s.options.Family == "" {
		s.options.Family = s.defaultFamily(c, values)
	}
	family := s.options.Family
	s.response = response{y: c.Values, scale: 1}
	switch {
	case s.options.Event != "" && family != "binomial":
		return engine.Errorf(engine.CodeBadOption, "Option event is for a response with two values, but %q has %d and family %q. Leave it out; option levels sets the order of classes.",
			c.Name, len(values), family)
	case s.options.Exposure != "" && !isCount(family):
		return engine.Errorf(engine.CodeBadOption, `Option exposure is for counts, but the family is %q. Set family to "poisson" or "negbin".`, family)
	case hasClasses(family):
		return s.codeClasses(c, len(values))
	case c.Categorical():
		return engine.Errorf(engine.CodeBadData, `The response %q is categorical, and family %q needs numbers. Use family "binomial", "ordinal" or "multinomial".`, c.Name, family)
	case isCount(family):
		return checkCounts(c.Name, family, values)
	}
	if _, _, err := screen.Usable(engine.Table{c}, []string{c.Name}); err != nil {
		return engine.Errorf(engine.CodeBadData, "The response %q runs from %v to %v, which is too narrow or too wide to work with. Rescale it.",
			c.Name, values[0], values[len(values)-1])
	}
	r := &s.response
	r.center, r.scale, _ = screen.Moments(c.Values)
	r.y = standardised(c.Values, r.center, r.scale)
	return nil
}

// defaultFamily chooses from the column and its distinct values, and warns if they look like codes.
func (s *study) defaultFamily(c engine.Column, values []float64) string {
	const mostCodes, rowsPerCode = 7, 4
	switch {
	case s.options.Exposure != "" && !c.Categorical():
		return "poisson"
	case len(values) == 2:
		return "binomial"
	case c.Categorical() && c.Order != nil:
		return "ordinal"
	case c.Categorical():
		return "multinomial"
	}
	if len(values) <= mostCodes && len(c.Values) >= rowsPerCode*len(values) && !slices.ContainsFunc(values, func(y float64) bool { return y > math.Floor(y) }) {
		s.warn("coded_response", []string{c.Name}, `The response %q takes only %d whole values, from %v to %v, and was fitted as a measurement. `+
			`If they are codes, set family to "multinomial"; if grades, "ordinal"; if counts, "poisson". Family "gaussian" keeps this fit.`,
			c.Name, len(values), values[0], values[len(values)-1])
	}
	return "gaussian"
}

// codeClasses codes a binomial, ordinal or multinomial response that has that many distinct values.
func (s *study) codeClasses(c engine.Column, count int) error {
	family, numeric := s.options.Family, !c.Categorical()
	most := mostLevels
	if family == "multinomial" {
		most = mostClasses
	}
	switch {
	case family == "binomial" && count > 2:
		return engine.Errorf(engine.CodeBadData, `The response %q has %d distinct values, and family "binomial" takes two classes. Recode it or choose another family.`, c.Name, count)
	case count > most || count > 2 && 2*count > len(c.Values):
		return engine.Errorf(engine.CodeBadData, "The response %q has %d classes in %d rows, and family %q takes at most %d. Merge classes, or choose another column or family.",
			c.Name, count, len(c.Values), family, max(min(most, len(c.Values)/2), 2))
	}
	c = factor(c)
	if event := s.options.Event; event != "" {
		at := slices.IndexFunc(c.Levels, func(level string) bool { return level == event || numeric && sameCode(level, event) })
		if at < 0 {
			at = slices.IndexFunc(c.Levels, func(level string) bool { return strings.EqualFold(level, event) })
		}
		if at < 0 {
			return engine.Errorf(engine.CodeBadOption, "Option event is %q, but the values of the response %q are %s. Name one of them.", event, c.Name, screen.List(c.Levels))
		}
		c = reordered(c, c.Levels[1-at:2-at])
	} else if family == "ordinal" {
		if c.Order == nil && count > 2 {
			s.warn("assumed_order", []string{c.Name}, "The classes of %q have no known order, so they were taken from low to high as %s. Give their order in option levels.",
				c.Name, screen.List(c.Levels))
		}
		c = reordered(c, c.Order)
	}
	if s.response.y, s.response.outcomes = c.Values, c.Levels; !numeric {
		s.response.levels = c.Levels
	}
	return nil
}

// sameCode reports whether two labels stand for one number.
func sameCode(a, b string) bool {
	x, isNumber := code(a)
	y, isOtherNumber := code(b)
	return isNumber && isOtherNumber && x == y
}

// responseColumns describes a coded response by columns that are roughly linear in the predictors. Holes stay.
func responseColumns(family string, classes int, y, offset []float64) [][]float64 {
	columns := [][]float64{slices.Clone(y)}
	for len(columns) < classes-1 && family == "multinomial" {
		columns = append(columns, slices.Clone(y))
	}
	for c, column := range columns {
		for i, value := range y {
			switch {
			case family == "multinomial":
				column[i] = 1 - min(math.Abs(value-float64(c+1)), 1)
			case isCount(family) && offset != nil:
				column[i] = math.Log(value+0.5) - offset[i]
			case isCount(family):
				column[i] = math.Log(value + 0.5)
			}
		}
	}
	return columns
}

// byFrequency renumbers classes from the commonest, so that the choice of a reference leaves the draws alone.
func byFrequency(y []float64, labels []string) []float64 {
	counts, order, out := make([]int, len(labels)), graph.UpTo(len(labels)), make([]float64, len(y))
	for _, class := range y {
		counts[int(class)]++
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(labels[a], labels[b])) })
	for i, class := range y {
		out[i] = float64(slices.Index(order, int(class)))
	}
	return out
}

func checkCounts(name, family string, values []float64) error {
	at := slices.IndexFunc(values, func(y float64) bool { return y < 0 || y > mostCount || y > math.Floor(y) })
	if at < 0 {
		return nil
	}
	fault := "fractional"
	if values[at] < 0 {
		fault = "negative"
	} else if values[at] > mostCount {
		fault = "huge"
	}
	return engine.Errorf(engine.CodeBadData, `The response %q has the %s value %v, and family %q needs counts from 0 to %g. Correct it or use family "gaussian".`,
		name, fault, values[at], family, mostCount)
}
