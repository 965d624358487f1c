// Package glm selects the predictors of a generalised linear model when values of numbers and
// factors alike are missing at random (after section 4 of Xu, Shang, Tang, Shan and Tian, arXiv 2106.10983).
//
// [Fit] completes the predictors several times by chained equations, and selects and estimates on all the
// completions together. For a wide table, or on request, it uses the paper's forest and its exact likelihood instead.
// [Predict] and [Impute] apply the result, or a copy that has been through JSON, to any table.
package glm
