package glm

import (
	"cmp"
	"math"

	"gems/engine"
	"gems/glm/internal/outcome"
	"gems/internal/screen"
)

// Options steers [Fit]. Only Response must be set; a zero field asks for the default.
type Options struct {
	engine.Options
	// Response names the column to explain. Every other column is a candidate predictor.
	Response string `json:"response"`
	// Family is "binomial", "gaussian", "poisson", "negbin", "ordinal" or "multinomial". The default is binomial
	// for a response with two distinct values, and otherwise Gaussian for numbers, ordinal for a categorical
	// column that has an Order, and multinomial for one that has none.
	Family string `json:"family"`
	// Event is the value of a binomial response whose probability is modelled. The default is the later one.
	Event string `json:"event,omitempty"`
	// Exposure names a column whose logarithm is the offset of a count.
	Exposure string `json:"exposure,omitempty"`
	// Cluster names a column that says which rows belong together. Standard errors and the selection allow for it.
	Cluster string `json:"cluster,omitempty"`
	// Shrink pulls the estimates toward zero by as much as the data warrant, but for those of the predictors in Keep.
	Shrink bool `json:"shrink,omitempty"`
	// Categorical names numeric columns whose values are codes.
	Categorical []string `json:"categorical"`
	// Keep names predictors that stay in the model.
	Keep []string `json:"keep"`
	// Select, if false, fits all the predictors with no search.
	Select *bool `json:"select"`
	// Method is "gems", "forest" for the paper's model of the predictors, or "imputation" for
	// means and modes followed by the group lasso.
	Method string `json:"method"`
	// Draws scales the Monte Carlo effort. The completed tables that are pooled number from a tenth of it, for
	// large tables, to two fifths. Under a forest it bounds the combinations of missing levels that a row's
	// likelihood sums over. The default is 100, and less past 200,000 rows.
	Draws int `json:"draws"`
	// Seed fixes the draws. The default is 1.
	Seed *uint64 `json:"seed"`
	// Required names predictors that must be usable: one that is constant or nearly empty is then an error,
	// where it would be set aside with a warning. A result does not record it.
	Required []string `json:"-"`
}

const (
	methodGEMS       = "gems"
	methodForest     = "forest"
	methodImputation = "imputation"

	defaultDraws, mostDraws = 100, 10000
	defaultIterations       = 100
	defaultTolerance        = 1e-3
	// gammaLevel was chosen by simulation, in which 0.75 and 1.05 select about as well.
	gammaLevel = 0.9
)

// defaultGamma makes a numeric predictor cost at least 2 gammaLevel ln p, which is about the largest
// gain that one of p useless predictors shows by chance. When ln n is already more, that is plain BIC.
func defaultGamma(rows, predictors int) float64 {
	if predictors < 2 {
		return 0
	}
	gamma := gammaLevel - math.Log(float64(rows))/(2*math.Log(float64(predictors)))
	return max(math.Round(100*gamma)/100, 0)
}

// resolveDraws bounds the memory of the rows' mixtures.
func resolveDraws(draws, rows int) (int, error) {
	const mostComponents = 20_000_000
	most := max(mostComponents/rows, 1)
	if draws > most {
		return 0, engine.Errorf(engine.CodeTooLarge, "Option draws is %d, and the limit for %d rows is %d. Use fewer draws.", draws, rows, most)
	}
	return cmp.Or(draws, min(defaultDraws, most)), nil
}

// resolveOwn checks and completes the options that do not depend on the data.
func (o Options) resolveOwn() (Options, error) {
	if o.Method == "" {
		o.Method = methodGEMS
	}
	if err := screen.Choice("method", o.Method, methodGEMS, methodForest, methodImputation); err != nil {
		return o, err
	}
	if o.Family != "" {
		if err := screen.Choice("family", o.Family, outcome.Names...); err != nil {
			return o, err
		}
	}
	if o.Draws < 0 || o.Draws > mostDraws {
		return o, engine.Errorf(engine.CodeBadOption, "Option draws is %d. Use a whole number from 1 to %d.", o.Draws, mostDraws)
	}
	if o.Method == methodImputation && o.Criterion == "" && o.Gamma == nil {
		o.Criterion = "bic"
	}
	search, seed := o.Select == nil || *o.Select, uint64(1)
	if o.Seed != nil {
		seed = *o.Seed
	}
	o.Select, o.Seed = &search, &seed
	o.Categorical, o.Keep = append([]string{}, o.Categorical...), append([]string{}, o.Keep...)
	return o, nil
}
