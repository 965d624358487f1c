// Checks that a result has what a plot or a report reads from it.

import type { CaseDropBootstrap, NetworkBootstrap } from "../calls/bootstrap.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import type { Validation } from "../calls/validate.types.ts";
import { isText, type Rule } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import { isFamily } from "./models.ts";
import { listOf, nullable, number, optional, shape, text } from "./shape.ts";

/** Whether a value is a plain object whose every field is accepted. */
export function isRecordOf(value: unknown, accepts: Rule[0]): boolean {
  return Object.prototype.toString.call(value) === "[object Object]" && Object.values(value as object).every(accepts);
}

export const labelsRule: Rule = [
  (value) => isRecordOf(value, isText),
  'the text to show for each column, such as { sbp: "Blood pressure" }',
];

/** Whoever takes the result checks the fields that it reads. */
export function resultRule(source: string): Rule {
  return [(value) => typeof value === "object", `the result of ${source}`];
}

/** Whether a value is a list of objects whose named fields are texts and finite numbers. */
export function isRows(rows: unknown, texts: string[], numbers: string[]): boolean {
  return (
    Array.isArray(rows) &&
    rows.every(
      (row) =>
        texts.every((field) => typeof row?.[field] === "string") &&
        numbers.every((field) => Number.isFinite(row?.[field])),
    )
  );
}

export function badResult(caller: string, source: string, given: unknown): GemsError {
  const remedy = given instanceof Promise ? "It got a promise: await it first." : "Pass that result unchanged.";
  return new GemsError("bad_result", `${caller} needs the result of ${source}. ${remedy}`);
}

export function checkNetwork(caller: string, network: Network): void {
  const whole =
    isRows(network?.nodes, ["name"], ["strength", "degree", "r2"]) &&
    isRows(network.edges, ["source", "target"], ["partialCorrelation"]);
  const names = new Set(whole ? network.nodes.map((node) => node.name) : []);
  if (!whole || !network.edges.every((edge) => names.has(edge.source) && names.has(edge.target))) {
    throw badResult(caller, "ggm", network);
  }
}

const figure = optional(number);
const counted = shape({ level: text, count: number, events: figure });
const isRegression = shape({
  family: isFamily,
  coefficients: listOf(
    shape({ term: text, variable: text, level: nullable(text), outcome: optional(text), estimate: number }),
  ),
  options: optional(shape({ keep: optional(listOf(text)) })),
  outcomes: optional(listOf(counted)),
  predictors: optional(listOf(shape({ name: text, mean: figure, sd: figure, levels: nullable(listOf(counted, 1)) }))),
  forest: optional(
    shape({ nodes: listOf(shape({ name: text, center: figure, scale: figure, levels: nullable(listOf(text, 1)) })) }),
  ),
});

export function checkRegression(caller: string, fit: Regression): void {
  if (!isRegression(fit)) throw badResult(caller, "glm", fit);
}

export function hasEdgeRanges(stability: NetworkBootstrap): boolean {
  return (
    isRows([stability], [], ["resamples", "failed"]) &&
    isRows(stability.edges, ["source", "target"], ["estimate", "inclusion", "low", "high"])
  );
}

export function hasNodeRanges(stability: NetworkBootstrap, { nodes }: Network): boolean {
  if (!hasEdgeRanges(stability) || !isRows(stability.nodes, ["name"], [])) return false;
  const ranges = new Map(stability.nodes.map((node) => [node.name, [node.strength, node.expectedInfluence]]));
  return nodes.every(({ name }) => isRows(ranges.get(name), [], ["low", "high"]));
}

export const CASE_MEASURES = ["strength", "expectedInfluence", "edges"] as const;

export function isCaseDrop(cases: CaseDropBootstrap): boolean {
  return (
    isRows(cases?.curve, [], ["dropped"]) &&
    cases.curve.length > 0 &&
    isRows([cases.stability], [], [...CASE_MEASURES]) &&
    cases.curve.every((point) => CASE_MEASURES.every((name) => isRows([point[name]], [], ["mean", "low", "high"])))
  );
}

export function isValidation(validation: Validation): boolean {
  return isRows([validation], [], ["n", "folds", "repeats", "logLoss"]) && isFamily(validation.family);
}
