// Package latent is the E-step for rows of hidden normal values that are seen exactly, as
// intervals, or not at all. It knows nothing of graphs: a caller gives it a mean and a covariance.
//
// Exact values and holes are conditioned on exactly. Intervals go by expectation propagation
// (Minka, 2001), which replaces each by the normal "site" that has the same effect on the
// row's mean and variance.
package latent
