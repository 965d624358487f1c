// Package likelihood is the likelihood of a response given the observed predictors, with its
// exact derivatives, its maximisation, and the uncertainty that the holes add.
package likelihood
