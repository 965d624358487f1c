// Package search starts the search that a plan names and hands it to the GEMS loop.
//
// A new search is a [task.Search], listed in [Run].
package search
