// Package chain completes the predictors several times by chained equations (van Buuren 2007).
//
// Each incomplete predictor is regressed, on the rows that have it, on the response and on the other
// predictors as they are filled at present. Coefficients are drawn from their posterior, under a prior
// whose scale the data decide. A missing number is then its prediction plus the residual of a similar row,
// which keeps skew and unequal variance. A missing level is drawn from logistic regressions.
//
// Rows, columns and levels are put in an order that their contents decide, so that neither their order
// in the table, nor their names, nor their units change the draws.
package chain
