// Package exhaustive compares all graphs on a few variables, by branch and bound.
package exhaustive
