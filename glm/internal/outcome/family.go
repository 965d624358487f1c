package outcome

import "math/rand/v2"

// Names lists the families.
var Names = []string{"binomial", "gaussian", "poisson", "ordinal", "multinomial", "negbin"}

// Family is the distribution of a response given its linear predictors.
// It keeps buffers, so each goroutine needs its own.
type Family struct {
	distribution
	width, extras int
	// levels is the number of classes, or 0 for a count or a number.
	levels int
}

// distribution is what each family's file supplies.
type distribution interface {
	// differentiate fills in the derivatives of all rows, and returns their weighted log-likelihood.
	differentiate(r *rows, extras []float64) float64
	// start sets the intercepts and extras to those of the model with no predictors, or near them.
	start(d Data, intercepts, extras []float64)

	// Expected sets out to the mean response, or to the probability of each level of an ordinal or
	// multinomial one, when η is normal with that mean and covariance. The covariance may be singular.
	Expected(extras, mean, covariance, out []float64)
	// Marginal is the logarithm of the density of y, averaged over the same normal.
	Marginal(y float64, extras, mean, covariance []float64) float64
	// Draw draws y given η.
	Draw(extras, eta []float64, rng *rand.Rand) float64
}

// New returns the family of that name, or nil. An ordinal or multinomial response has at least
// two levels, and y is a level's index. The other families ignore levels.
func New(name string, levels int) *Family {
	switch name {
	case "gaussian":
		return &Family{gaussian{canonicalNamed(name)}, 1, 1, 0}
	case "binomial":
		return &Family{binomial{canonicalNamed(name)}, 1, 0, 2}
	case "poisson":
		return &Family{poisson{canonicalNamed(name)}, 1, 0, 0}
	case "negbin":
		return &Family{&negbin{}, 1, 1, 0}
	case "ordinal":
		return &Family{ordinal{canonicalNamed("binomial")}, 1, levels - 2, levels}
	case "multinomial":
		return &Family{newMultinomial(levels - 1), levels - 1, 0, levels}
	}
	return nil
}

// Width is the number of linear predictors that a row has.
func (f *Family) Width() int { return f.width }

// Extras is the number of parameters that follow the coefficients.
func (f *Family) Extras() int { return f.extras }

// Data is a response with its design.
type Data struct {
	// Weight is 1 where nil, and Offset 0. The offset is added to every linear predictor.
	Y, Weight, Offset []float64
	// X holds the design column after column.
	X []float64
}

// Single is the one table of a fit that has no others.
func Single(d Data) func(int) Data { return func(int) Data { return d } }

func (d Data) columns() int { return len(d.X) / len(d.Y) }

func (d Data) column(j int) []float64 { return d.X[j*len(d.Y) : (j+1)*len(d.Y)] }

// rows is what a distribution reads and writes. Each array holds runs of len(y) values.
type rows struct {
	y, weight []float64
	eta       []float64 // a run for each linear predictor
	// residual and curvature are as in [Solver.Residuals].
	residual, curvature []float64
	// cross has a run for each extra: minus the second derivative in it and η.
	cross []float64
	// corner is the weighted information of the extras. It starts at zero.
	corner []float64
	// expected is as in [Settings].
	expected bool
	// saturated is set when a row gives some value of y next to no chance, as separated rows do.
	saturated bool
}

// noChance is what counts as next to none. Newton's method takes separated rows well below it.
const noChance = 1e-8

// shares returns each level's share of the weight. None is zero.
func shares(d Data, levels int) []float64 {
	const least = 1e-8
	out, total := make([]float64, levels), 0.0
	for i, y := range d.Y {
		out[int(y)] += d.Weight[i]
		total += d.Weight[i]
	}
	for k := range out {
		out[k] = (out[k]/total + least) / (1 + least*float64(levels))
	}
	return out
}
