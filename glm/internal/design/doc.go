// Package design holds the predictors as the columns of a regression, with several completions of
// their holes. Only the drawn cells are stored, so many completed tables cost little more than one.
package design
