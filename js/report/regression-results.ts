import type { Coefficient } from "../calls/glm.types.ts";
import { coefficientName, orderName, outcomeName, ratioName } from "../present/models.ts";
import { labelOf } from "../present/names.ts";
import { count, formatNumber, formatP, formatPrecise, formatShare, whole } from "../present/numbers.ts";
import {
  type Described,
  type Effect,
  effects,
  formatEffect,
  indicatorLevels,
  isForced,
  isIntercept,
  predictorsOf,
  termName,
} from "../present/terms.ts";
import { type Block, sentences, type Table, table } from "./blocks.ts";
import { fitFigures, listed, withShare } from "./prose.ts";
import { validationTable } from "./resampling.ts";
import type { RegressionStudy } from "./study.ts";

const DASH = "–";

/** A line of the table of effects. Reference levels and missing values have no effect. */
interface Line {
  predictor: string;
  level: string;
  count?: number;
  events?: number | null;
  effect?: Effect | "reference";
}

function linesOf({ fit, labels }: RegressionStudy, own: Effect[]): Line[] {
  const allEvents = fit.outcomes?.[1]?.count ?? 0;
  return predictorsOf(fit).flatMap((described): Line[] => {
    const { name, missing } = described;
    const terms = own.filter(({ term }) => term.variable === name);
    if (terms.length === 0) return [];
    const predictor = labelOf(name, labels);
    const levels = described.levels ?? indicatorLevels(described, fit.n);
    if (levels === null)
      return [{ predictor, level: terms[0].per || "per 1", count: fit.n - missing, effect: terms[0] }];
    const lines = levels.map(
      (level, i): Line => ({
        ...level,
        predictor: i === 0 ? predictor : "",
        effect: i === 0 ? "reference" : terms.find(({ term }) => (term.level ?? level.level) === level.level),
      }),
    );
    const events =
      levels[0].events == null ? null : levels.reduce((rest, level) => rest - (level.events ?? 0), allEvents);
    return missing > 0 ? [...lines, { predictor: "", level: "(missing)", count: missing, events }] : lines;
  });
}

function effectTable(study: RegressionStudy, own: Effect[], outcome: string): Table {
  const { fit } = study;
  const ratio = ratioName(fit);
  const lines = linesOf(study, own);
  const figures = ({ effect }: Line) => {
    if (typeof effect !== "object") return effect ? `${ratio ? 1 : 0} (reference)` : "";
    const { estimate, interval } = formatEffect(effect, ratio !== undefined);
    return `${estimate} (${interval ?? "no interval"})`;
  };
  const p = ({ effect }: Line) =>
    typeof effect !== "object" ? "" : effect.term.pValue === null ? DASH : formatP(effect.term.pValue);
  const number = (value: number | null | undefined) => (value == null ? "" : whole(value));
  const { shrink } = fit.options;
  return table<Line>(
    `${ratio ?? "Coefficient"}s for ${outcome}`,
    lines,
    2,
    [
      ["Predictor", (line) => line.predictor],
      ["Level or step", (line) => line.level],
      "predictors" in fit && ["Rows", (line) => number(line.count)],
      lines.some((line) => line.events != null) && ["Events", (line) => number(line.events)],
      [`${ratio ?? "Coefficient"} (95% ${shrink ? "interval" : "CI"})`, figures],
      ["p", p],
    ],
    "predictors" in fit &&
      lines.some((line) => line.level.startsWith("per ")) &&
      "For a numeric predictor, Rows counts its observed values.",
    fit.selected.length > 1 && "Each effect is adjusted for the other predictors in the table.",
    fit.options.select && "Intervals and p-values do not allow for the selection.",
    own.some(({ low }) => low === null) && "An interval is left out where it would mislead: see the warnings.",
  );
}

function effectTables(study: RegressionStudy): Table[] {
  const { fit, labels } = study;
  const all = effects(fit, { scale: "round" });
  const response = labelOf(fit.options.response, labels);
  const order = orderName(fit);
  const outcomeOf = ({ term }: Effect) => term.outcome ?? null;
  return [...new Set(all.map(outcomeOf))].map((level) => {
    let outcome = order ? `a higher ${response} (${order})` : outcomeName(fit, labels);
    if (fit.options.exposure) outcome += `, per unit of ${labelOf(fit.options.exposure, labels)}`;
    if (level !== null) outcome = `${response} = ${level}, against ${fit.reference}`;
    return effectTable(
      study,
      all.filter((effect) => outcomeOf(effect) === level),
      outcome,
    );
  });
}

function candidateTable({ fit, stability, labels }: RegressionStudy): Table {
  const shares = new Map<string, number>();
  for (const { variable, inclusion } of stability?.terms ?? [])
    shares.set(variable, Math.max(inclusion, shares.get(variable) ?? 0));
  const summary = ({ levels, mean, sd }: Described) =>
    levels ? count(levels.length, "level") : `${formatNumber(mean ?? 0)} (${formatNumber(sd ?? 0)})`;
  const unlessForced =
    (cell: (name: string) => string) =>
    ({ name }: Described) =>
      isForced(fit, name) ? "forced" : cell(name);
  const { select } = fit.options;
  return table<Described>(
    select ? "Candidate predictors" : "Predictors",
    predictorsOf(fit),
    1,
    [
      ["Predictor", ({ name }) => labelOf(name, labels)],
      [predictorsOf(fit).some(({ levels }) => levels) ? "Mean (SD), or levels" : "Mean (SD)", summary],
      ["Missing", ({ missing }) => withShare(missing, fit.n)],
      select && ["Selected", unlessForced((name) => (fit.selected.includes(name) ? "yes" : "no"))],
      select && stability && ["Selected in resamples", unlessForced((name) => formatShare(shares.get(name) ?? 0))],
    ],
    "Means and standard deviations are those of the observed values.",
  );
}

/** What a reader needs to compute a prediction. */
function equationTable({ fit, labels }: RegressionStudy): Table {
  const { exposure } = fit.options;
  const ordinal = orderName(fit) !== undefined;
  const name = (term: Coefficient) =>
    ordinal && isIntercept(term) ? `Threshold ${term.term}` : termName(term, labels);
  return table<Coefficient>(
    `The whole model of ${outcomeName(fit, labels)}, per unit of each predictor`,
    fit.coefficients,
    1,
    [
      ["Term", name],
      [coefficientName(fit), (term) => formatPrecise(term.estimate)],
      ["Standard error", (term) => (term.stdError === null ? DASH : formatNumber(term.stdError))],
    ],
    ordinal && "The log odds of a level or a lower one are its threshold less the sum of the other terms.",
    exposure && `The rate is per unit of ${labelOf(exposure, labels)}.`,
  );
}

export function regressionResults(study: RegressionStudy): Block[] {
  const { fit, validation, labels } = study;
  const { theta } = fit;
  const response = labelOf(fit.options.response, labels);
  const counts = (fit.outcomes ?? []).map(
    ({ level, count }) => `${withShare(count, fit.n)} had ${response} = ${level}`,
  );
  const forced = fit.options.keep?.length ?? 0;
  const candidates = predictorsOf(fit).length;
  const paragraph = sentences(
    counts.length > 0 && `Of ${count(fit.n, "row")}, ${listed(counts)}.`,
    fit.options.select &&
      `The model kept ${whole(fit.selected.length)} of ${count(candidates, "candidate predictor")}${forced > 0 ? `, of which ${whole(forced)} had to stay` : ""}.`,
    fit.family === "gaussian" && `The residual standard deviation was ${formatNumber(Math.sqrt(fit.dispersion))}.`,
    theta != null && `The negative binomial size parameter θ was ${formatNumber(theta)}.`,
    fitFigures(fit),
  );
  return [
    { paragraph },
    ...effectTables(study),
    ...(candidates > 0 ? [candidateTable(study)] : []),
    equationTable(study),
    ...(validation
      ? [validationTable(validation, fit.family === "multinomial" ? response : outcomeName(fit, labels))]
      : []),
  ];
}
