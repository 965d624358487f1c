# Writes the simulated tables in this folder, and R's answers for them to answers.json.
# Usage, from this folder: Rscript make.R. Needs lavaan and jsonlite.
set.seed(41)
keep <- function(d, file) {
  write.csv(d, file, row.names = FALSE, quote = FALSE)
  read.csv(file, stringsAsFactors = TRUE)
}

n <- 150
d <- data.frame(dose = round(rnorm(n, 50, 10), 1), site = sample(c("east", "north", "west"), n, TRUE),
                year = sample(1990:2020, n, TRUE), sex = sample(c("f", "m"), n, TRUE), idle = round(rexp(n), 2))
d$year2 <- d$year^2
eta <- with(d, 0.08 * (dose - 50) + (site == "west") - 0.6 * (sex == "m") + 0.004 * (year - 2005)^2 - 0.3)
d$binomial <- rbinom(n, 1, plogis(eta))
d$gaussian <- round(100 + 7 * eta + rnorm(n, 0, 6), 2)
d$poisson <- rpois(n, exp(eta / 2 + 1))
d <- keep(d, "complete.csv")

predictors <- c("dose", "site", "year", "sex", "idle", "year2")
summarise <- function(family) {
  fit <- glm(reformulate(predictors, family), family, d, control = list(epsilon = 1e-14, maxit = 50))
  fit <- glm(formula(fit), family, d, start = coef(fit)) # R's standard errors use the weights of the step before
  table <- coef(summary(fit))
  limits <- if (family == "gaussian") confint(lm(formula(fit), d)) else confint.default(fit)
  subsets <- unlist(lapply(1:6, combn, x = predictors, simplify = FALSE), recursive = FALSE)
  bic <- sapply(subsets, function(s) BIC(glm(reformulate(s, family), family, d)))
  list(terms = rownames(table), estimate = table[, 1], stdError = table[, 2], pValue = table[, 4], confLow = limits[, 1],
       logLikelihood = c(logLik(fit)), bic = BIC(fit), aic = AIC(fit), dispersion = summary(fit)$dispersion,
       fitted = fitted(fit)[1:5], best = I(subsets[[which.min(bic)]]), bestBic = min(bic))
}

# Predictors on the tree x1 - x2 - x3, x2 - x4. Holes in x2 depend on the response.
n <- 400
x1 <- rnorm(n)
x2 <- 0.7 * x1 + rnorm(n)
x3 <- 2 - 0.8 * x2 + rnorm(n)
x4 <- 0.9 * x2 + rnorm(n)
y <- 1 + 0.5 * x1 + x2 - 0.7 * x3 + 0.3 * x4 + rnorm(n)
x2[runif(n) < plogis(0.8 * y - 1)] <- NA
lose <- function(x) replace(x, runif(n) < 0.2, NA)
tree <- keep(round(data.frame(y, x1 = lose(x1), x2, x3 = lose(x3), x4), 3), "tree.csv")
fiml <- function(model) {
  fit <- lavaan::sem(paste("y ~ x1 + x2 + x3 + x4;", model), tree, missing = "fiml", fixed.x = FALSE)
  rows <- subset(lavaan::parameterEstimates(fit), lhs == "y" & op != "~~")[c(5, 1:4), ]
  list(estimate = rows$est, stdError = rows$se)
}

answers <- c(sapply(c("binomial", "gaussian", "poisson"), summarise, simplify = FALSE),
             list(tree = fiml("x2 ~ x1; x3 ~ x2; x4 ~ x2"), saturated = fiml("")))
jsonlite::write_json(answers, "answers.json", digits = NA, auto_unbox = TRUE, pretty = TRUE)
