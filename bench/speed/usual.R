# Times the call that most users of R would make. Usage: Rscript usual.R PEER data.csv COLUMNS CALLS
# Prints the seconds of each call. Starting R, loading packages and reading are left out.
arguments <- commandArgs(TRUE)
peer <- arguments[1]
d <- read.csv(arguments[2], na.strings = c("", "NA"), stringsAsFactors = TRUE)[seq_len(as.integer(arguments[3]))]
for (package in if (peer == "mice") "mice" else c("qgraph", "lavaan")) suppressMessages(loadNamespace(package))

call <- switch(peer,
  pearson = function() qgraph::EBICglasso(cor(d, use = "pairwise"), nrow(d)),
  polychoric = function() qgraph::EBICglasso(qgraph::cor_auto(d, verbose = FALSE), nrow(d)),
  # Five imputations, the logistic regression of the last column on the rest in each, and Rubin's rules.
  mice = function() {
    model <- reformulate(".", names(d)[ncol(d)])
    tables <- mice::complete(mice::mice(d, printFlag = FALSE, seed = 1), "all")
    summary(mice::pool(lapply(tables, function(table) glm(model, binomial, table))), conf.int = TRUE)
  }
)
for (k in seq_len(as.integer(arguments[4]))) cat(system.time(suppressWarnings(suppressMessages(call())))[["elapsed"]], "\n")
