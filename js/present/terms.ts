// A regression's terms as a reader wants them: named, and each number on a scale that means something.

import type { Coefficient, Regression, Term } from "../calls/glm.types.ts";
import { type Labels, labelOf } from "./names.ts";
import { formatNumber, formatRange, formatRatio, trimmed } from "./numbers.ts";

/** A term's estimate and limits, multiplied by `unit`. */
export interface Effect {
  term: Coefficient;
  name: string;
  /** The step in the predictor that the figures are for. It is 1 for a level. */
  unit: number;
  /** That step in words, such as "per 10", or "" for one unit or a level. */
  per: string;
  estimate: number;
  low: number | null;
  high: number | null;
}

/** Per unit, per standard deviation, or per the power of ten that suits the predictor's spread. */
export type Scale = "unit" | "sd" | "round";

/** "arm: treated", and in a multinomial fit "arm: treated (cured)". */
export function termName({ variable, level, outcome }: Term, labels?: Labels): string {
  const name = labelOf(variable, labels) + (level === null ? "" : `: ${level}`);
  return outcome == null ? name : `${name} (${outcome})`;
}

/** A candidate predictor. A result of format 1 has no counts. */
export interface Described {
  name: string;
  missing: number;
  mean: number | null;
  sd: number | null;
  levels: { level: string; count?: number; events?: number | null }[] | null;
}

export function predictorsOf(fit: Regression): Described[] {
  if (fit.predictors) return fit.predictors;
  return (fit.forest?.nodes ?? []).map((node) => {
    const { center = null, scale = null } = node.levels ? {} : (node as { center?: number; scale?: number });
    const levels = node.levels?.map((level) => ({ level })) ?? null;
    return { name: node.name, missing: node.missing, mean: center, sd: scale, levels };
  });
}

/** Whether a predictor was in the model whatever the data said, so that its share of resamples means nothing. */
export function isForced({ options }: Regression, variable: string): boolean {
  return options?.select === false || (options?.keep?.includes(variable) ?? false);
}

/** Intercepts and an ordinal fit's thresholds come first. */
export function isIntercept({ variable }: Term): boolean {
  return variable === "(Intercept)";
}

/**
 * The levels of a number that takes only two neighbouring whole values, such as 0 and 1, with the rows at each.
 * Its variance gives it away: it is p (1 - p) for the share p at the higher value.
 */
export function indicatorLevels({ mean, sd, missing }: Described, n: number): Described["levels"] {
  if (!mean || !sd) return null;
  const [low, rows] = [Math.floor(mean), n - missing];
  const ones = Math.round((mean - low) * rows);
  const squares = (ones * (rows - ones)) / rows;
  // Results of format 1 divide by the rows, and later ones by one less.
  const fits = [rows, rows - 1].some((divisor) => Math.abs(sd ** 2 * divisor - squares) < 1e-9 * squares);
  return fits ? [rows - ones, ones].map((count, i) => ({ level: String(low + i), count })) : null;
}

function roundUnit(sd: number): number {
  return sd >= 0.25 && sd < 10 ? 1 : Number(`1e${Math.floor(Math.log10(sd))}`);
}

/** The terms of the selected predictors, without intercepts and thresholds. */
export function effects(
  fit: Regression,
  { scale = "unit", labels }: { scale?: Scale; labels?: Labels } = {},
): Effect[] {
  const predictors = new Map(predictorsOf(fit).map((predictor) => [predictor.name, predictor]));
  const terms = fit.coefficients.filter((term) => !isIntercept(term));
  return terms.map((term) => {
    const predictor = predictors.get(term.variable);
    const sd = predictor?.sd;
    let unit = 1;
    if (sd && scale === "sd") unit = sd;
    if (sd && scale === "round" && !indicatorLevels(predictor, fit.n)) unit = roundUnit(sd);
    let per = unit === 1 ? "" : `per ${trimmed(formatNumber(unit))}`;
    if (sd && scale === "sd") per = `per SD of ${formatNumber(unit)}`;
    const limit = (value: number | null) => (Number.isFinite(value) ? (value as number) * unit : null);
    const [low, high] = [limit(term.confLow), limit(term.confHigh)];
    return { term, name: termName(term, labels), unit, per, estimate: term.estimate * unit, low, high };
  });
}

/** "age, per 10". */
export function steppedName({ name, per }: Effect): string {
  return per ? `${name}, ${per}` : name;
}

/** An effect's figures as text, as ratios or on the scale of the link. `interval` is null if it has none. */
export function formatEffect(
  { estimate, low, high }: Pick<Effect, "estimate" | "low" | "high">,
  ratios: boolean,
): { estimate: string; interval: string | null } {
  const reach = Math.max(...[estimate, low ?? 0, high ?? 0].map(Math.abs));
  const format = (value: number) => (ratios ? formatRatio(value, reach) : formatNumber(value));
  return {
    estimate: format(estimate),
    interval: low === null || high === null ? null : formatRange(low, high, format),
  };
}

/** Says which level each factor of the model is compared with. It is empty if the model has none. */
export function referenceNote(fit: Regression, labels?: Labels): string {
  const used = new Set(fit.coefficients.map((term) => term.variable));
  const references = predictorsOf(fit).flatMap(({ name, levels }) =>
    used.has(name) && levels ? [`${labelOf(name, labels)}: ${levels[0].level}`] : [],
  );
  return references.length > 0 ? `Categories are compared with ${references.join("; ")}.` : "";
}
