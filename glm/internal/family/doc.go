// Package family holds the response distributions, each with its canonical link.
//
// When predictors are missing, the linear predictor η is a mixture of normals. So beside the
// density f(y | η), a family supplies its integral against a normal density of η.
package family
