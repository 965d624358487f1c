// Package task is all that a search may touch: the sample, a fitter, the
// constraints, the price of an edge and a way to report.
package task
