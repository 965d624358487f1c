// Package graph holds undirected graphs and what is laid out by them: sparse symmetric matrices and
// their determinants, dense matrices by component, moves, constraints and a union-find.
//
// It knows nothing of data or models.
package graph
