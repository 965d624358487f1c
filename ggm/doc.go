// Package ggm selects a Gaussian graphical model, a network of partial
// correlations, from a table with values missing at random.
//
// It leads from a table to a result, and uses one. The searches are in its internal packages.
package ggm
