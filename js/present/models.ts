// What each model and its figures are called.

import type { NetworkBootstrap } from "../calls/bootstrap.types.ts";
import type { Link } from "../calls/fit.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import type { Validation } from "../calls/validate.types.ts";
import { type Labels, labelOf } from "./names.ts";
import { count, formatCorrelation, formatNumber, whole } from "./numbers.ts";

/** A family's model, what a coefficient is the logarithm of, and what its exponential is called. */
const FAMILIES: Record<string, readonly [model: string, scale?: string, ratio?: string]> = {
  gaussian: ["Linear"],
  binomial: ["Logistic", "odds", "Odds ratio"],
  poisson: ["Poisson", "rate", "Rate ratio"],
  negbin: ["Negative binomial", "rate", "Rate ratio"],
  ordinal: ["Ordinal logistic", "odds", "Odds ratio"],
  multinomial: ["Multinomial logistic", "odds", "Odds ratio"],
};

export function isFamily(family: unknown): boolean {
  return typeof family === "string" && Object.hasOwn(FAMILIES, family);
}

export function modelName({ family }: Regression): string {
  return `${FAMILIES[family][0]} regression`;
}

/** What the exponential of a coefficient is called, or undefined if it means nothing. */
export function ratioName({ family }: Regression): string | undefined {
  return FAMILIES[family][2];
}

export function coefficientName({ family }: Regression): string {
  const scale = FAMILIES[family][1];
  return scale ? `Coefficient (log ${scale})` : "Coefficient";
}

/** What is modelled, with the event if there is one: "died = yes". */
export function outcomeName(fit: Regression, labels?: Labels): string {
  const response = labelOf(fit.options.response, labels);
  if (fit.family === "multinomial") return `${response} (each level against ${fit.reference})`;
  return typeof fit.event === "string" ? `${response} = ${fit.event}` : response;
}

/** The order of an ordinal response, which decides what its ratios mean: "low < mid < high". */
export function orderName(fit: Regression): string | undefined {
  return fit.family === "ordinal" ? fit.outcomes?.map(({ level }) => level).join(" < ") : undefined;
}

export const MEASURE_NAMES = {
  strength: "Strength",
  expectedInfluence: "Expected influence",
  degree: "Degree",
  r2: "Variance explained",
  edges: "Edge weights",
};

/** Ends a sentence on what a bootstrap's `low` and `high` are. */
export function rangeNote({ resamples, failed }: { resamples: number; failed: number }): string {
  return `the middle 95% of ${count(resamples - failed, "resample")}: they show stability, and are not confidence intervals.`;
}

/** Explains a strength that lies below its own range, which a reader would take for a misprint. It may be empty. */
export function strengthNote({ nodes = [] }: NetworkBootstrap): string {
  const below = nodes.some(({ strength }) => strength.estimate < strength.low);
  return below ? "Resamples gain chance edges, so a strength can lie below its range." : "";
}

/** How many edges a resample has. The more that exceeds the network's own, the less it means that one comes back. */
export function meanEdges({ edges }: NetworkBootstrap): number {
  return edges.reduce((sum, { inclusion }) => sum + inclusion, 0);
}

export function foldsName({ folds, repeats }: Validation): string {
  return `${folds}-fold cross-validation${repeats > 1 ? ` repeated ${whole(repeats)} times` : ""}`;
}

const AUC_NAMES: Record<string, string> = {
  ordinal: "Concordance",
  multinomial: "AUC, mean of each level against the rest",
};

/** The name and figure of each measure of prediction that a validation has. */
export function validationMeasures(validation: Validation): [name: string, figure: string][] {
  const { family, auc, brier, calibration, rmse, r2, logLoss, nullLogLoss } = validation;
  const figures: [string, number | null | undefined, ((value: number) => string)?][] = [
    [AUC_NAMES[family] ?? "AUC", auc],
    ["Brier score", brier],
    ["Calibration slope (ideal 1)", calibration?.slope],
    ["Calibration intercept (ideal 0)", calibration?.intercept],
    ["Root mean squared error", rmse, formatNumber],
    ["R²", r2],
    ["Log loss", logLoss],
    ["Log loss with no predictors", nullLogLoss],
  ];
  return figures.flatMap(([name, value, format = formatCorrelation]) =>
    typeof value === "number" ? [[name, format(value)]] : [],
  );
}

/** Whether an edge was in the network whatever the data said, so that its share of resamples means nothing. */
export function isFixed({ options }: Network, edge: Link): boolean {
  const pairs = [...(options.graph ?? []), ...(options.keep ?? [])];
  return pairs.some((pair) => pair.includes(edge.source) && pair.includes(edge.target));
}
