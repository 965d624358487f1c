# Makes hidden.json, the outside answers for networks of hidden variables.
# Run from this folder: Rscript hidden.R. Needs polycor, mvtnorm and jsonlite.
set.seed(31)

hidden <- function(n, R) mvtnorm::rmvnorm(n, sigma = R)
answer <- function(z, cuts) findInterval(z, cuts) + 1
both <- function(r) matrix(c(1, r, r, 1), 2)

polychoric <- function(r, first, second) {
  z <- hidden(600, both(r))
  a <- answer(z[, 1], first)
  b <- answer(z[, 2], second)
  list(data = list(a = a, b = b), correlation = polycor::polychor(a, b, ML = TRUE))
}
polyserial <- function(r, cuts) {
  z <- hidden(600, both(r))
  a <- round(z[, 1], 4)
  b <- answer(z[, 2], cuts)
  list(data = list(a = a, b = b), correlation = polycor::polyserial(a, b, ML = TRUE))
}
likert <- c(-0.3, 0.4, 1, 1.6)
polychorics <- list(
  polychoric(0.3, 0, 0.5), polychoric(0.8, 0, 0), polychoric(0.9, 1, 0.8), polychoric(-0.6, 0.7, -0.4),
  polychoric(0.5, likert, likert), polychoric(0.85, likert, -rev(likert)), polychoric(-0.7, c(-0.5, 0.5), 0.3)
)
polyserials <- list(polyserial(0.4, 0.5), polyserial(0.75, 0), polyserial(-0.6, likert))

# The maximum likelihood of a ring of four items with holes, thresholds included, by numerical integration.
ring <- cbind(1:4, c(2:4, 1))
correlations <- function(partial) {
  K <- diag(4)
  K[ring] <- K[ring[, 2:1]] <- -partial
  if (min(eigen(K)$values) <= 0) NULL else cov2cor(solve(K))
}
cuts <- list(0.3, c(-0.6, 0.6), -0.4, c(-0.2, 0.9))
z <- hidden(800, correlations(c(0.45, 0.3, -0.35, 0.4)))
X <- sapply(1:4, function(j) answer(z[, j], cuts[[j]]))
X[, 2:3][matrix(runif(1600) < ifelse(X[, 1] == 2, 0.4, 0.1), 800)] <- NA
key <- apply(X, 1, paste, collapse = " ")
patterns <- X[!duplicated(key), ]
counts <- table(key)[unique(key)]
deviance <- function(theta) {
  R <- correlations(theta[1:4])
  if (is.null(R)) return(1e9)
  ends <- lapply(relist(theta[-(1:4)], cuts), function(t) c(-9, sort(t), 9))
  -2 * sum(counts * apply(patterns, 1, function(x) {
    seen <- which(!is.na(x))
    end <- function(side) sapply(seen, function(j) ends[[j]][x[j] + side])
    log(mvtnorm::pmvnorm(end(0), end(1), corr = R[seen, seen], algorithm = mvtnorm::Miwa(steps = 256)))
  }))
}
best <- optim(c(0.4, 0.3, -0.3, 0.3, unlist(cuts)), deviance, method = "BFGS", control = list(parscale = rep(0.02, 10)))
colnames(X) <- letters[1:4]
graph <- list(
  data = as.list(as.data.frame(X)), graph = matrix(letters[ring], ncol = 2), partial = best$par[1:4],
  thresholds = best$par[-(1:4)], logLikelihood = -best$value / 2
)

writeLines(jsonlite::toJSON(list(polychoric = polychorics, polyserial = polyserials, ring = graph),
  auto_unbox = TRUE, digits = 6, na = "null"), "hidden.json")
