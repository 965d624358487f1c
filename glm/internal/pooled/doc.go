// Package pooled fits, selects and shrinks a regression on several completions of a table.
//
// One set of coefficients maximises the mean log-likelihood of the tables, which is the paper's Q.
// The tables' scores differ by what the holes leave unknown, and that gives both Rubin's variance and
// the number of parameters that a criterion must charge for. Clusters add to the same variance.
package pooled
