// Package refine is the default search. It scores single edges on the observed likelihood, makes
// batches of moves, and keeps a batch only if a refit lowers the criterion.
package refine
