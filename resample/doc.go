// Package resample repeats the whole selection of a network or a regression on other rows, to tell how stable
// it is, whether two groups differ, and how well it predicts. Every fit takes the result's own options, and the
// result may have come back from JSON.
//
// Each function sets up a [Study], and [Study.Run] carries it out. A replicate depends only on the seed and its
// number, so replicates may instead be fitted in any order and in separate processes, and then brought together
// by [Study.Summarise].
package resample
