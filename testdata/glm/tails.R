# Writes tails.csv, small tables whose predictors have heavy tails, and R's answers to tails.json: the fit of every
# predictor, and the subset with the lowest BIC. Usage, from this folder: Rscript tails.R. Needs jsonlite.
set.seed(12)
n <- 100
tails <- list(lognormal = function() exp(rnorm(n, 0, 2.5)), cauchy = function() rcauchy(n),
              slip = function() replace(rexp(n), 1, 1e6), code = function() replace(rnorm(n), 1:2, c(-99999, 99999)))
subsets <- unlist(lapply(0:3, combn, x = c("a", "b", "c"), simplify = FALSE), recursive = FALSE)
exact <- glm.control(epsilon = 1e-14, maxit = 500)

tables <- answers <- list()
for (tail in names(tails)) for (run in 1:3) {
  d <- data.frame(a = signif(tails[[tail]](), 3), b = signif(tails[[tail]](), 3), c = round(rnorm(n), 2))
  d$y <- rbinom(n, 1, plogis(d$a - median(d$a) + d$c / 2))
  fit <- function(names) {
    f <- reformulate(c("1", names), "y")
    suppressWarnings(glm(f, binomial, d, start = coef(glm(f, binomial, d, control = exact)))) # R's errors use the weights of the step before
  }
  scores <- sapply(subsets, function(names) BIC(fit(names)))
  full <- coef(summary(fit(c("a", "b", "c"))))
  name <- paste0(tail, run)
  tables[[name]] <- cbind(table = name, d)
  answers[[name]] <- list(estimate = unname(full[, 1]), stdError = unname(full[, 2]), selected = I(subsets[[which.min(scores)]]), bic = min(scores))
}
write.csv(do.call(rbind, tables), "tails.csv", row.names = FALSE, quote = FALSE)
jsonlite::write_json(answers, "tails.json", digits = NA, auto_unbox = TRUE, pretty = TRUE)
