// Package glm selects the predictors of a generalised linear model when values of numbers and
// factors alike are missing at random (section 4 of Xu, Shang, Tang, Shan and Tian, arXiv 2106.10983).
//
// A forest models the predictors. The response is binomial, Gaussian or Poisson given them.
// [Fit] estimates both by GEMS, judging predictors on the likelihood of the observed data.
// [Predict] and [Impute] apply the result, or a copy that has been through JSON, to any table.
package glm
