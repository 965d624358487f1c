// Package grouplasso traces the path of the group lasso (Yuan and Lin 2006) for a generalised
// linear model on complete data. It minimises
//
//	-loglik/n + λ Σ √(size of g) ‖β_g‖
//
// after centring each group's columns and making them orthonormal, so that the answer depends
// neither on units nor on a factor's reference level.
package grouplasso
