// Package dense fits networks whose every pair is weighed at once: those of hidden normal
// variables, and shrunken ones. It is a model of the GEMS loop, with package latent as its E-step.
//
// An E-step passes over every row, so each is made to go far. It is summed up as a stand-in
// likelihood that costs nothing per row (standin.go), on which the graph is changed (shrinking.go,
// selecting.go) by the evidence for each pair (evidence.go) and refitted (newton.go). The next
// E-step tells how far the stand-in could be trusted (rounds.go).
package dense
