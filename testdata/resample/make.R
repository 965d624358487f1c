# Writes answers.json. Run it from this folder: Rscript make.R
set.seed(1)

# The case-dropping bootstrap by its definition, for a network with every edge.
items <- na.omit(read.csv("../data/bfi.csv")[c(paste0("A", 1:5), paste0("C", 1:3))])[1:300, ]
measures <- function(rows) {
  w <- -cov2cor(solve(cov(rows)))
  diag(w) <- 0
  list(strength = rowSums(abs(w)), expectedInfluence = rowSums(w), edges = w[upper.tri(w)])
}
full <- measures(items)
dropped <- seq(0.05, 0.75, length.out = 10)
correlations <- lapply(dropped, function(share) replicate(4000, {
  kept <- sample(nrow(items), round((1 - share) * nrow(items)))
  mapply(cor, full, measures(items[kept, ]))
}))
shares <- sapply(correlations, function(r) rowMeans(r >= 0.7))
cases <- list(
  items = unname(as.list(items)),
  mean = unname(sapply(correlations, rowMeans)),
  share = unname(shares),
  stability = unname(apply(shares, 1, function(s) max(0, dropped[s >= 0.95])))
)

# The scores of some probabilities, with ties among them.
p <- round(plogis(rnorm(150, -0.5, 1.5)), 2) * 0.98 + 0.01
y <- rbinom(150, 1, plogis(0.4 + 0.6 * qlogis(p)))
exact <- glm.control(1e-14)
scores <- list(
  p = p, y = y,
  auc = unname(wilcox.test(p[y == 1], p[y == 0], exact = FALSE)$statistic) / sum(y) / sum(1 - y),
  brier = mean((p - y)^2),
  intercept = unname(coef(glm(y ~ offset(qlogis(p)), binomial, control = exact))),
  slope = unname(coef(glm(y ~ qlogis(p), binomial, control = exact))[2]),
  wilson = as.vector(prop.test(4, 15, correct = FALSE)$conf.int),
  losses = -c(dnorm(7, 4.5, sqrt(0.4), log = TRUE), dpois(7, 4.5, log = TRUE), dnbinom(7, size = 1 / 0.4, mu = 4.5, log = TRUE))
)
jsonlite::write_json(list(cases = cases, scores = scores), "answers.json", digits = 12, auto_unbox = TRUE)
