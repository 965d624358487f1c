package glm

import (
	"gems/engine"
	"gems/internal/margin"
)

// Regression is a fitted model. Its LogLikelihood is that of the response given the observed
// predictors. Its criterion is -2 LogLikelihood + k ln n + 2 gamma s ln p, for k parameters
// (the intercept and a Gaussian variance among them) and s of p predictors; for AIC, -2 LogLikelihood + 2k.
type Regression struct {
	engine.Summary
	// Options holds every setting used, and is valid as input.
	Options Options `json:"options"`
	Family  string  `json:"family"`
	// Event is the value of a binomial response whose probability is modelled,
	// and Reference the other value. Both are nil in other families.
	Event     *string `json:"event"`
	Reference *string `json:"reference"`
	// ResponseLevels is nil when the response column holds numbers.
	ResponseLevels []string `json:"responseLevels"`
	// ResponseSupport describes the values that a Gaussian response can hold.
	ResponseSupport *margin.Support `json:"responseSupport,omitempty"`
	// Dispersion is the residual variance of a Gaussian response, with divisor n less
	// the number of coefficients. It is 1 in other families.
	Dispersion float64 `json:"dispersion"`
	// Selected names the predictors in the model, in column order.
	Selected []string `json:"selected"`
	// Coefficients holds the intercept, then the terms of the selected predictors.
	Coefficients []Coefficient `json:"coefficients"`
	Forest       Forest        `json:"forest"`
}

// Coefficient is one term, on the scale of the link and the data's own units.
// Its measures of uncertainty take the selection as given, and are nil where they would mislead.
type Coefficient struct {
	// Term is "(Intercept)", a number's name, or a factor's name and level joined as in R.
	Term string `json:"term"`
	// Variable is the predictor's name. It is "(Intercept)" for the intercept.
	Variable string `json:"variable"`
	// Level is compared with the factor's first level. It is nil for a number.
	Level    *string  `json:"level"`
	Estimate float64  `json:"estimate"`
	StdError *float64 `json:"stdError"`
	// Statistic is Estimate over StdError: t for a Gaussian response, else z.
	Statistic *float64 `json:"statistic"`
	PValue    *float64 `json:"pValue"`
	// ConfLow and ConfHigh bound the 95% Wald interval.
	ConfLow  *float64 `json:"confLow"`
	ConfHigh *float64 `json:"confHigh"`
}

// Forest is the fitted model of the predictors.
type Forest struct {
	// Nodes holds every predictor considered, selected or not, in column order.
	Nodes []ForestNode `json:"nodes"`
	// Edges gives each node's parent, if it has one. A number is never the parent of a factor.
	Edges []ForestEdge `json:"edges"`
}

// ForestEdge joins a parent, Source, to its child.
type ForestEdge struct {
	Source string `json:"source"`
	Target string `json:"target"`
}

// ForestNode is the distribution of one predictor given its parent.
type ForestNode struct {
	Name string `json:"name"`
	// Levels is nil for a number.
	Levels []string `json:"levels"`
	// Missing counts the holes in the rows used.
	Missing int `json:"missing"`
	// Center and Scale standardise a number, and the fields below describe it so standardised.
	// They are 0 and 1 for a factor.
	Center float64 `json:"center"`
	Scale  float64 `json:"scale"`
	// Table has a row for each level of a factor parent, else one row. A factor's
	// row holds its probabilities, and a number's row its intercept.
	Table [][]float64 `json:"table"`
	// Slope is a number's coefficient on a numeric parent, and Variance its residual variance.
	Slope    float64 `json:"slope"`
	Variance float64 `json:"variance"`
	// Support describes the values that a number can hold.
	Support *margin.Support `json:"support,omitempty"`
}

const interceptTerm = "(Intercept)"
