# What a statistician would run in R. Usage: Rscript peers.R PEER, with a JSON list of tasks on standard input.
# A task has `data`, an object of columns whose response is y. Prints a list of answers, each with its CPU `seconds`.

as_table <- function(columns) {
  as.data.frame(lapply(columns, function(cells) unlist(lapply(cells, function(x) if (is.null(x)) NA else x))), stringsAsFactors = TRUE)
}

# Rubin's rules for one regression on several completed tables.
pooled <- function(tables, predictors) {
  family <- if (length(unique(tables[[1]]$y)) == 2) binomial else gaussian
  fits <- lapply(tables, function(d) suppressWarnings(glm(reformulate(predictors, "y"), family, d)))
  m <- length(fits)
  estimates <- sapply(fits, coef)
  between <- (1 + 1 / m) * cov(t(estimates))
  variance <- Reduce(`+`, lapply(fits, vcov)) / m + between
  list(estimate = rowMeans(estimates), variance = variance, variable = attr(model.matrix(fits[[1]]), "assign"),
       margin = qt(0.975, (m - 1) * (diag(variance) / diag(between))^2) * sqrt(diag(variance)))
}

peers <- list(
  # Ten imputations with mice's defaults. The pooled model with every predictor, and
  # backward elimination on pooled Wald statistics at the BIC's price.
  mice = function(d, task) {
    tables <- mice::complete(suppressWarnings(mice::mice(d, m = 10, printFlag = FALSE, seed = 1)), "all")
    kept <- setdiff(names(d), "y")
    full <- pooled(tables, kept)
    while (length(kept)) {
      fit <- pooled(tables, kept)
      worth <- sapply(seq_along(kept), function(v) {
        k <- fit$variable == v
        sum(fit$estimate[k] * solve(fit$variance[k, k, drop = FALSE], fit$estimate[k])) - sum(k) * log(nrow(d))
      })
      if (min(worth) > 0) break
      kept <- kept[-which.min(worth)]
    }
    list(selected = I(kept), coefficients = with(full, data.frame(
      term = names(estimate), estimate, confLow = estimate - margin, confHigh = estimate + margin, row.names = NULL)))
  },
  # The full-information fit of a linear model on jointly normal predictors.
  lavaan = function(d, task) {
    model <- paste("y ~", paste(setdiff(names(d), "y"), collapse = " + "))
    fit <- lavaan::sem(model, d, missing = "fiml", fixed.x = FALSE, h1 = FALSE, baseline = FALSE, test = "none")
    rows <- subset(lavaan::parameterEstimates(fit), op == "~")
    list(coefficients = with(rows, data.frame(term = rhs, estimate = est, confLow = ci.lower, confHigh = ci.upper)))
  },
  # Held-out risks from the training rows' means and modes, then the lasso at its lowest cross-validated deviance.
  glmnet = function(d, task) {
    fold <- unlist(task$folds)
    risks <- numeric(nrow(d))
    for (k in unique(fold)) {
      training <- fold != k
      usual <- function(x) if (is.numeric(x)) mean(x, na.rm = TRUE) else names(which.max(table(x)))
      X <- model.matrix(y ~ ., as.data.frame(lapply(d, function(x) replace(x, is.na(x), usual(x[training])))))[, -1]
      set.seed(1)
      fit <- glmnet::cv.glmnet(X[training, ], d$y[training], family = "binomial")
      risks[!training] <- predict(fit, X[!training, ], s = "lambda.min", type = "response")
    }
    list(risks = risks)
  }
)

peer <- commandArgs(TRUE)[1]
invisible(suppressMessages(loadNamespace(peer)))
answer <- function(task) {
  d <- as_table(task$data)
  time <- system.time(result <- peers[[peer]](d, task))
  c(result, seconds = time[["user.self"]] + time[["sys.self"]])
}
cat(jsonlite::toJSON(lapply(jsonlite::fromJSON(file("stdin"), simplifyVector = FALSE), answer), digits = NA, auto_unbox = TRUE))
