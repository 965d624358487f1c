// Package gaussian is the normal model of a table with holes: the E-step, the
// maximum-likelihood estimate under a graph, EM, and filling holes.
//
// A [Sample] arranges the data and a [Fitter] works on it, in standard units. The
// package chooses no graph and knows no criterion.
package gaussian
