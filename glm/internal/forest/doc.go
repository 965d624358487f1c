// Package forest models mixed predictors by a strongly decomposable forest (Edwards, de Abreu
// and Labouriau 2010): each variable has at most one parent, and no number is the parent of a
// factor. So every connected set of numbers hangs from at most one factor, and one pass up and
// one pass down give the exact distribution of a row's holes.
//
// Numbers are expected on a standardised scale. A number's variance does not depend on the level
// of its parent, so the missing numbers of a row are a mixture of Gaussians with one covariance.
package forest
