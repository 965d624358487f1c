// Package stepwise searches sets of predictors for the lowest criterion on the observed likelihood.
// Score and Wald statistics rank every addition, removal and exchange; only an exact refit accepts one.
package stepwise
