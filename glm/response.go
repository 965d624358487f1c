package glm

import (
	"math"
	"slices"

	"gems/engine"
	"gems/internal/screen"
)

// mostCount is the largest count whose neighbours a float64 still tells apart with room to spare.
const mostCount = 1e12

// response is the column to explain, coded for its family: 0 and 1, counts, or standardised.
type response struct {
	family        string
	y             []float64
	center, scale float64
	levels        []string // nil for a column of numbers
	outcomes      []string // of a binomial response: the reference, then the event
}

// newResponse codes a column that has no holes. An empty family is chosen from the values.
func newResponse(c engine.Column, family string) (response, error) {
	values := distinct(c.Values)
	r := response{family: family, y: c.Values, scale: 1, levels: c.Levels}
	switch {
	case len(c.Values) < 3:
		return r, engine.Errorf(engine.CodeBadData, "The response %q is observed in %s. A regression needs at least 3.", c.Name, counted(len(c.Values), "row"))
	case len(values) == 1:
		return r, engine.Errorf(engine.CodeBadData, "The response %q is constant, so there is nothing to explain. Choose a column that varies.", c.Name)
	case len(c.Levels) > 2:
		return r, engine.Errorf(engine.CodeBadData, "The response %q has %d classes (%s), and a binomial model takes two. Merge classes or leave out rows.",
			c.Name, len(c.Levels), screen.List(c.Levels))
	case family == "binomial" && len(values) > 2:
		return r, engine.Errorf(engine.CodeBadData, `The response %q has %d distinct values, and family "binomial" takes two classes. Recode it or choose another family.`,
			c.Name, len(values))
	case family == "binomial" || family == "" && len(values) == 2:
		c = factor(c)
		r.family, r.y, r.outcomes = "binomial", c.Values, c.Levels
		return r, nil
	case c.Categorical():
		return r, engine.Errorf(engine.CodeBadData, `The response %q is categorical, and family %q needs numbers. Use family "binomial".`, c.Name, family)
	case family == "poisson":
		return r, checkCounts(c.Name, values)
	}
	if _, _, err := screen.Usable(engine.Table{c}, []string{c.Name}); err != nil {
		return r, engine.Errorf(engine.CodeBadData, "The response %q runs from %v to %v, which is too narrow or too wide to work with. Rescale it.",
			c.Name, values[0], values[len(values)-1])
	}
	r.family = "gaussian"
	r.center, r.scale, _ = screen.Moments(c.Values)
	r.y = standardised(c.Values, r.center, r.scale)
	return r, nil
}

func checkCounts(name string, values []float64) error {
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
	return engine.Errorf(engine.CodeBadData, `The response %q has the %s value %v, and family "poisson" needs counts from 0 to %g. Correct it or use family "gaussian".`,
		name, fault, values[at], mostCount)
}
