# Makes reference.json, the outside answers that the tests of ggm/ compare with.
# Run from this folder: Rscript reference.R. Needs glasso, lavaan and jsonlite.
set.seed(20)

draw <- function(n, K, rate) {
  p <- ncol(K)
  X <- t(backsolve(chol(K), matrix(rnorm(n * p), p)))
  X <- signif(sweep(sweep(X, 2, seq(0.5, 3, length.out = p), "*"), 2, 1:p, "+"), 6)
  X[matrix(runif(n * p) < rate, n)] <- NA
  colnames(X) <- sprintf("v%02d", 1:p)
  X[rowSums(!is.na(X)) > 0, ]
}
ring <- function(p, weights) {
  gap <- abs(outer(1:p, 1:p, "-"))
  matrix(c(1, weights, rep(0, p))[pmin(gap, p - gap) + 1], p)
}
named_pairs <- function(A, names) matrix(names[which(upper.tri(A) & A, arr.ind = TRUE)], ncol = 2)

# The graphical lasso, with more variables than rows.
S <- cor(draw(15, ring(20, c(0.4, 0.15)), 0))
lasso <- list(s = c(S), fits = lapply(c(0.6, 0.35, 0.15), function(lambda) {
  fit <- glasso::glasso(S, lambda, penalize.diagonal = FALSE, thr = 1e-12, maxit = 1e5)
  list(lambda = lambda, precision = c(fit$wi))
}))

# Iterative proportional scaling, edge by edge, under a graph that is not decomposable.
scaling <- function(S, A) {
  K <- diag(1 / diag(S))
  edges <- which(upper.tri(A) & A, arr.ind = TRUE)
  repeat {
    before <- K
    for (e in seq_len(nrow(edges))) {
      v <- edges[e, ]
      K[v, v] <- K[v, v] + solve(S[v, v]) - solve(solve(K)[v, v])
    }
    if (max(abs(K - before)) < 1e-13) return(K)
  }
}
K <- ring(12, c(-0.4, 0, 0.1))
X <- draw(60, K, 0)
complete <- list(data = as.data.frame(X), graph = named_pairs(K != 0, colnames(X)),
                 precision = c(scaling(cov(X) * (nrow(X) - 1) / nrow(X), K != 0)))

# lavaan's full-information fit. The graph is written as a directed one with no
# converging arrows, which is possible when it is decomposable.
fiml <- function(X, model) {
  fit <- lavaan::sem(model, as.data.frame(X), missing = "fiml", fixed.x = FALSE)
  stopifnot(lavaan::lavInspect(fit, "converged"))
  implied <- lavaan::fitted(fit)
  names <- colnames(X)
  K <- solve(implied$cov[names, names])
  list(data = as.data.frame(X), graph = named_pairs(abs(K) > 1e-9, names), precision = c(K),
       mean = unname(unclass(implied$mean[names])), logLikelihood = as.numeric(lavaan::logLik(fit)))
}
X <- draw(150, ring(6, c(-0.35, 0.2)), 0.2)
X[which(X[, 1] > 1.2), 2] <- NA
holes <- fiml(X, "v02 ~ v01; v03 ~ v01 + v02; v04 ~ v03; v05 ~ v03 + v04; v06 ~ v02; v05 ~~ 0*v06")

# Brute force: the observed deviance of all 64 graphs on four variables, by a general optimiser.
deviance_of <- function(X, A) {
  p <- ncol(X)
  free <- upper.tri(A) & A
  groups <- lapply(split(seq_len(nrow(X)), apply(is.na(X), 1, paste, collapse = "")), function(rows) {
    o <- which(!is.na(X[rows[1], ]))
    list(o = o, x = t(X[rows, o, drop = FALSE]))
  })
  objective <- function(theta) {
    K <- diag(exp(theta[p + 1:p]) / 2)
    K[free] <- theta[-(1:(2 * p))]
    R <- tryCatch(chol(K + t(K)), error = function(e) NULL)
    if (is.null(R)) return(1e10)
    W <- chol2inv(R)
    total <- 0
    for (g in groups) {
      U <- chol.default(W[g$o, g$o, drop = FALSE])
      total <- total + sum(backsolve(U, g$x - theta[g$o], transpose = TRUE)^2) + 2 * ncol(g$x) * sum(log(diag(U)))
    }
    total + sum(!is.na(X)) * log(2 * pi)
  }
  start <- c(colMeans(X, na.rm = TRUE), -log(apply(X, 2, var, na.rm = TRUE)), rep(0, sum(free)))
  nlminb(start, objective)$objective
}
brute <- lapply(list(-0.25, 0.2, c(-0.3, 0.3)), function(weights) {
  X <- draw(120, ring(4, weights), 0.25)
  graphs <- lapply(0:63, function(code) replace(matrix(FALSE, 4, 4), upper.tri(diag(4)), bitwAnd(code, 2^(0:5)) > 0))
  bic <- vapply(graphs, function(A) deviance_of(X, A) + sum(A) * log(nrow(X)), 0)
  list(data = as.data.frame(X), graph = named_pairs(graphs[[which.min(bic)]], colnames(X)), bic = min(bic))
})

jsonlite::write_json(list(lasso = lasso, complete = complete, holes = holes, brute = brute), "reference.json",
                     digits = 12, auto_unbox = TRUE, dataframe = "columns", na = "null")
