// Package outcome fits a response to a design that has no holes, with weights and offsets.
//
// A row has [Family.Width] linear predictors η. The parameters are one vector θ: first θ[j*Width+c],
// the coefficient of column j in linear predictor c, then the family's [Family.Extras].
// Column 0 of a design is the intercept.
//
//	gaussian     y = η + a normal error                    extra: ln variance
//	binomial     logit P(y = 1) = η
//	poisson      ln E y = η
//	negbin       ln E y = η, var y = E y + (E y)²/size     extra: ln size
//	ordinal      logit P(y ≤ k) = cut_k - η, cut_0 = 0     extras: cut_1 and those above it
//	multinomial  ln P(y = c+1) - ln P(y = 0) = η_c
//
// The package knows nothing of tables, holes or selection.
package outcome
