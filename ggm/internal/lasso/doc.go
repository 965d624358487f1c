// Package lasso solves the graphical lasso, and holds the searches along its path of
// penalties: the paper's Algorithm 1 and its two rivals.
package lasso
