// The methods paragraph of a regression. Each sentence follows from the result's options.

import type { Regression } from "../calls/glm.types.ts";
import { foldsName, modelName, orderName, outcomeName } from "../present/models.ts";
import { type Labels, labelOf } from "../present/names.ts";
import { count, whole } from "../present/numbers.ts";
import { predictorsOf } from "../present/terms.ts";
import { type Maybe, sentences } from "./blocks.ts";
import { closing, criterionName, holes, listed, runNote } from "./prose.ts";
import type { RegressionStudy } from "./study.ts";

const LACKING: Record<string, string> = {
  empty_rows: "any value",
  missing_response: "the response",
  missing_exposure: "the exposure",
  missing_cluster: "a cluster",
};

/** Only the warnings say how many rows were left out. */
function leftOut({ warnings }: Regression): string[] {
  return warnings.flatMap(({ code, message }) => {
    const rows = /^Left out ([\d,]+ rows?) /.exec(message)?.[1] ?? "the rows";
    return Object.hasOwn(LACKING, code) ? [`We left out ${rows} without ${LACKING[code]}.`] : [];
  });
}

function model(fit: Regression, labels?: Labels): Maybe[] {
  const { exposure, cluster } = fit.options;
  const name = modelName(fit).replace(/^(?!Poisson)./, (letter) => letter.toLowerCase());
  const order = orderName(fit);
  const against = typeof fit.event === "string" ? ` (against ${fit.reference})` : "";
  const rows = cluster
    ? ` in ${count(fit.clusters ?? 0, "cluster")} of ${labelOf(cluster, labels)}`
    : ", taken to be independent";
  return [
    `We fitted ${order ? "an" : "a"} ${name} of ${outcomeName(fit, labels)}${against}${order ? ` (${order}), assuming proportional odds,` : ""} to ${count(fit.n, "row")}${rows}.`,
    ...leftOut(fit),
    exposure && `The logarithm of ${labelOf(exposure, labels)} was the offset.`,
  ];
}

function missingData(fit: Regression, labels?: Labels): Maybe[] {
  const amount = holes(predictorsOf(fit), fit.n, "predictor", labels);
  if (!amount) return ["No predictor had missing values."];
  let handling =
    "Missing values were assumed to be missing at random, and were integrated out of the likelihood under a model in which each predictor depends directly on at most one other and numbers are normal.";
  if (fit.options.method === "imputation") {
    handling =
      "Missing values were replaced once by means and modes, and then treated as observed, so intervals are too narrow.";
  } else if ("moments" in fit && fit.moments) {
    handling = fit.imputations
      ? `Missing values were assumed to be missing at random, and were imputed ${whole(fit.imputations)} times by chained equations that included the response; the model was fitted to all the imputations together, and its variances were combined by Rubin’s rules.`
      : "Missing values were assumed to be missing at random.";
  }
  const { completeRows: complete } = fit;
  return [
    amount,
    complete != null && `In all, ${count(complete, "row")} ${complete === 1 ? "was" : "were"} complete.`,
    handling,
  ];
}

function selection(fit: Regression, labels?: Labels): Maybe[] {
  const { select, method } = fit.options;
  const keep = fit.options.keep ?? [];
  if (!select) return ["The predictors were specified beforehand, with no selection."];
  const search = method === "imputation" ? "the group lasso" : "a stepwise search";
  return [
    `Predictors were selected from ${count(predictorsOf(fit).length, "candidate")} by ${search} for the lowest value of ${criterionName(fit)}.`,
    keep.length > 0 && `We kept ${listed(keep.map((name) => labelOf(name, labels)))} in the model regardless.`,
  ];
}

export function regressionMethods({ fit, stability, validation, labels }: RegressionStudy): string {
  const { shrink, cluster, select } = fit.options;
  const numbers = predictorsOf(fit).some(({ levels }) => levels === null);
  return sentences(
    ...model(fit, labels),
    numbers && "Numeric predictors entered linearly, and there were no interactions.",
    ...missingData(fit, labels),
    ...selection(fit, labels),
    shrink &&
      `Estimates were then shrunk toward zero by empirical Bayes${select ? ", which can also admit predictors too weak for the criterion" : ""}.`,
    cluster && "Standard errors are cluster-robust.",
    select && "Intervals and p-values take the selected model as given, so they overstate its certainty.",
    stability &&
      `To judge stability, we repeated the whole analysis on ${count(stability.resamples, "bootstrap resample")} of the ${cluster ? "clusters" : "rows"} ${runNote(stability)}.`,
    validation &&
      `Predictions were assessed by ${foldsName(validation)} ${runNote(validation)}, with the whole analysis repeated in each fold${cluster ? " and each cluster kept in one fold" : ""}.`,
    ...closing(fit),
  );
}
