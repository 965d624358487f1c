# Writes outcomes.csv, and R's answers for its responses to outcomes.json.
# Usage, from this folder: Rscript outcomes.R. Needs MASS, nnet, sandwich and jsonlite.
set.seed(58)
n <- 240
patient <- sort(c(1:30, sample(30, n - 30, TRUE)))
d <- data.frame(patient, dose = round(rnorm(n, 50, 10), 1), site = sample(c("east", "north", "west"), n, TRUE),
                marker = signif(exp(rnorm(n, 0, 2.5)), 3), years = round(runif(n, 0.2, 4), 2), weight = sample(1:4, n, TRUE) / 2)
eta <- with(d, 0.06 * (dose - 50) + 0.8 * (site == "west") + rnorm(30, 0, 0.5)[patient])
d$gaussian <- round(100 + 7 * eta + rnorm(n, 0, 6), 2)
d$binomial <- rbinom(n, 1, plogis(eta - 1 + 0.3 * d$marker)) # the marker's tail gives fitted values of 1, but no separation
d$poisson <- rpois(n, d$years * exp(eta / 2 + 0.5))
d$negbin <- rnbinom(n, size = 1.5, mu = d$years * exp(eta / 2 + 1))
d$ordinal <- findInterval(eta + rlogis(n), c(-1, 0.3, 1.8)) + 1
d$multinomial <- c("cyst", "polyp", "ulcer")[max.col(cbind(0, eta, 0.5 - eta / 2) - log(matrix(rexp(3 * n), n)))]
write.csv(d, "outcomes.csv", row.names = FALSE, quote = FALSE)
d <- read.csv("outcomes.csv", stringsAsFactors = TRUE)

exact <- glm.control(epsilon = 1e-14, maxit = 100)
fit_family <- function(family, w) {
  f <- reformulate(c("dose", "site", "marker", if (family %in% c("poisson", "negbin")) "offset(log(years))"), family)
  environment(f) <- environment()
  suppressWarnings(switch(family,
    # Scaled steps, as the Hessian is by differences and the marker runs to thousands.
    ordinal = MASS::polr(factor(ordinal) ~ dose + site + marker, d, w, Hess = TRUE,
                         control = list(reltol = 1e-16, maxit = 5000, ndeps = c(1e-6, 1e-4, 1e-4, 1e-7, 1e-4, 1e-4, 1e-4))),
    multinomial = nnet::multinom(f, d, w, Hess = TRUE, reltol = 1e-16, maxit = 5000, trace = FALSE),
    negbin = MASS::glm.nb(f, d, w, control = exact),
    glm(f, family, d, w, start = coef(glm(f, family, d, w, control = exact))))) # R's errors use the weights of the step before
}

# sandwich has no methods for multinom.
library(sandwich)
estfun.multinom <- function(x, ...) do.call(cbind, lapply(2:3, function(k) residuals(x)[, k] * model.matrix(~ dose + site + marker, d)))
bread.multinom <- function(x, ...) vcov(x) * n

estimates <- function(fit) if (inherits(fit, "polr")) c(fit$zeta, coef(fit)) else c(t(coef(fit)))
errors <- function(fit, v) sqrt(diag(v))[if (inherits(fit, "polr")) c(5:7, 1:4) else TRUE]
summarise <- function(family) {
  fit <- fit_family(family, rep(1, n))
  list(estimate = estimates(fit), stdError = errors(fit, vcov(fit)), clustered = errors(fit, vcovCL(fit, d$patient)),
       logLikelihood = c(logLik(fit)), bic = BIC(fit), theta = if (family == "negbin") fit$theta else 0,
       fitted = c(t(as.matrix(fitted(fit))[1:5, ])), weighted = estimates(fit_family(family, d$weight)))
}
families <- c("gaussian", "binomial", "poisson", "negbin", "ordinal", "multinomial")
jsonlite::write_json(sapply(families, summarise, simplify = FALSE), "outcomes.json", digits = NA, auto_unbox = TRUE, pretty = TRUE)
