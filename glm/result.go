package glm

import (
	"gems/engine"
	"gems/glm/internal/moments"
	"gems/internal/margin"
)

// Regression is a fitted model. Its LogLikelihood is that of the response given the observed
// predictors. Its criterion is -2 LogLikelihood + k ln n + 2 gamma s ln p, for k parameters
// (the intercept and a Gaussian variance among them) and s of p predictors; for AIC, -2 LogLikelihood + 2k.
// With clusters, n is their number.
type Regression struct {
	engine.Summary
	// Options holds every setting used, and is valid as input.
	Options Options `json:"options"`
	Family  string  `json:"family"`
	// Event is the value of a binomial response whose probability is modelled,
	// and Reference the other value. A multinomial response has only a Reference, and other families neither.
	Event     *string `json:"event"`
	Reference *string `json:"reference"`
	// ResponseLevels is nil when the response column holds numbers.
	ResponseLevels []string `json:"responseLevels"`
	// ResponseSupport describes the values that a Gaussian response can hold.
	ResponseSupport *margin.Support `json:"responseSupport,omitempty"`
	// Outcomes lists the classes of a binomial, ordinal or multinomial response, from the reference or the lowest.
	Outcomes []Level `json:"outcomes,omitempty"`
	// Dispersion is the residual variance of a Gaussian response, with divisor n less
	// the number of coefficients. It is 1 in other families.
	Dispersion float64 `json:"dispersion"`
	// Theta is the size of a negative binomial, whose variance is mean + mean² / Theta.
	Theta *float64 `json:"theta,omitempty"`
	// Clusters counts them, if Options.Cluster is set.
	Clusters int `json:"clusters,omitempty"`
	// CompleteRows counts the rows that have every predictor, selected or not.
	CompleteRows *int `json:"completeRows,omitempty"`
	// Imputations counts the completed tables that were pooled. It is 0 if no hole mattered, or under a forest.
	Imputations int `json:"imputations,omitempty"`
	// Selected names the predictors in the model, in column order.
	Selected []string `json:"selected"`
	// Coefficients holds the intercepts or thresholds, then the terms of the selected predictors.
	Coefficients []Coefficient `json:"coefficients"`
	// Predictors describes every predictor considered, in column order.
	Predictors []Predictor `json:"predictors,omitempty"`
	Forest     Forest      `json:"forest"`
	// Moments is nil unless the fit pooled completed tables. [Predict] and [Impute] then use it before the forest.
	Moments *Moments `json:"moments,omitempty"`
}

// Predictor describes the observed values of a predictor in the rows used.
type Predictor struct {
	Name    string `json:"name"`
	Missing int    `json:"missing"`
	// Mean and SD, with divisor n - 1, are nil for a factor.
	Mean *float64 `json:"mean"`
	SD   *float64 `json:"sd"`
	// Levels is nil for a number. The first is the reference.
	Levels []Level `json:"levels"`
}

// Level counts the rows at a level of a factor or of the response.
type Level struct {
	Level string `json:"level"`
	Count int    `json:"count"`
	// Events counts those that have the event, for a predictor of a binomial response.
	Events *int `json:"events,omitempty"`
}

// Moments describes jointly the selected predictors, those most related to them, and the response. Its columns are the
// predictors', standardised as in the forest, and then the response's. Its form may change with the format's version.
type Moments struct {
	Predictors []string `json:"predictors"`
	// ResponseCenter and ResponseScale standardise a Gaussian response.
	ResponseCenter float64 `json:"responseCenter"`
	ResponseScale  float64 `json:"responseScale"`
	moments.Summary
	// Calibration is nil unless the response has classes and a selected predictor had holes.
	Calibration *moments.Calibration `json:"calibration,omitempty"`
}

// Coefficient is one term, on the scale of the link and the data's own units.
// Its measures of uncertainty take the selection as given, and are nil where they would mislead.
type Coefficient struct {
	// Term is "(Intercept)", a number's name, or a factor's name and level joined as in R.
	// A threshold's is "lower|higher". In a multinomial model it starts with the Outcome and a colon.
	Term string `json:"term"`
	// Variable is the predictor's name. It is "(Intercept)" for an intercept or a threshold.
	Variable string `json:"variable"`
	// Level is compared with the factor's first level. It is nil for a number.
	Level *string `json:"level"`
	// Outcome is the class that a multinomial term compares with the reference. For a threshold it is the
	// class below, and logit P(that class or lower) is the threshold less the linear predictor.
	Outcome  *string  `json:"outcome,omitempty"`
	Estimate float64  `json:"estimate"`
	StdError *float64 `json:"stdError"`
	// Statistic is Estimate over StdError: z, or t where holes, clusters or a Gaussian variance limit the freedom.
	Statistic *float64 `json:"statistic"`
	PValue    *float64 `json:"pValue"`
	// ConfLow and ConfHigh bound the 95% Wald interval.
	ConfLow  *float64 `json:"confLow"`
	ConfHigh *float64 `json:"confHigh"`
}

// Forest is the paper's model of the predictors.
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
