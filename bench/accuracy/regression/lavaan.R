# Reads a JSON list of tables on standard input. Prints, for each, lavaan's full-information
# slopes of y on the other columns, with their standard errors.
tables <- jsonlite::fromJSON(file("stdin"), simplifyDataFrame = FALSE)
fit <- function(columns) {
  d <- as.data.frame(columns)
  model <- paste("y ~", paste(setdiff(names(d), "y"), collapse = " + "))
  fitted <- lavaan::sem(model, d, missing = "fiml", fixed.x = FALSE, h1 = FALSE, baseline = FALSE, test = "none")
  rows <- subset(lavaan::parameterEstimates(fitted), op == "~")
  data.frame(estimate = rows$est, stdError = rows$se)
}
cat(jsonlite::toJSON(lapply(tables, fit), digits = NA))
