// Checks that a result and its resamplings are whole, and that they belong together.

import type { CaseDropBootstrap, NetworkBootstrap, RegressionBootstrap } from "../calls/bootstrap.types.ts";
import type { Comparison } from "../calls/compare.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import type { Validation } from "../calls/validate.types.ts";
import { GemsError } from "../errors.ts";
import {
  badResult,
  checkNetwork,
  checkRegression,
  hasEdgeRanges,
  hasNodeRanges,
  isCaseDrop,
  isRows,
  isValidation,
} from "../present/check.ts";
import { type Labels, pairKey } from "../present/names.ts";
import { predictorsOf } from "../present/terms.ts";
import type { ReportOptions } from "./types.ts";

export interface NetworkStudy {
  network: Network;
  stability?: NetworkBootstrap;
  cases?: CaseDropBootstrap;
  comparison?: Comparison;
  labels?: Labels;
}

export interface RegressionStudy {
  fit: Regression;
  stability?: RegressionBootstrap;
  validation?: Validation;
  labels?: Labels;
}

const NEWEST_FORMAT = 2;

function isResampled(value: unknown, ...numbers: string[]): boolean {
  return isRows([value], [], ["failed", "seed", ...numbers]) && isRows((value as Validation).warnings, ["message"], []);
}

/** Whether each of a result's estimates is also the one that a bootstrap holds. */
function agree(own: [string, number][], held: [string, number][]): boolean {
  const estimates = new Map(held);
  return own.every(([key, value]) => Math.abs((estimates.get(key) ?? Number.NaN) - value) <= 1e-9 * Math.abs(value));
}

function refuse(option: string, owner: string): never {
  throw new GemsError("bad_option", `Option ${option} is for the report of a ${owner}. Leave it out.`);
}

function ofNetwork(network: Network, { bootstrap = [], validation, comparison, labels }: ReportOptions): NetworkStudy {
  checkNetwork("report", network);
  if (!isRows(network.nodes, [], ["missing", "mean", "sd", "expectedInfluence"]))
    throw badResult("report", "ggm", network);
  if (validation) refuse("validation", "regression");
  const study: NetworkStudy = { network, comparison, labels };
  for (const given of [bootstrap].flat()) {
    const [cases, stability] = [given as CaseDropBootstrap, given as NetworkBootstrap];
    const whole = isResampled(given, "resamples");
    const belongs = () =>
      agree(
        network.edges.map((edge) => [pairKey(edge), edge.partialCorrelation]),
        stability.edges.map((edge) => [pairKey(edge), edge.estimate]),
      ) &&
      // A bootstrap saved by the first release has no nodes.
      (stability.nodes === undefined || hasNodeRanges(stability, network));
    if (whole && !study.cases && isCaseDrop(cases)) study.cases = cases;
    else if (whole && !study.stability && hasEdgeRanges(stability) && belongs()) study.stability = stability;
    else throw badResult("Option bootstrap", "bootstrap on this network, at most one of each type", given);
  }
  if (comparison && !isComparisonOf(comparison, network)) {
    throw badResult("Option comparison", "compare on this network", comparison);
  }
  return study;
}

function isComparisonOf(comparison: Comparison, { nodes }: Network): boolean {
  const { by, groups, networks, structure, globalStrength, edges } = comparison;
  const names = new Set(nodes.map(({ name }) => name));
  const isPair = (pair: unknown, type: string) =>
    Array.isArray(pair) && pair.length === 2 && pair.every((item) => typeof item === type);
  return (
    isResampled(comparison, "resamples") &&
    typeof by === "string" &&
    isPair(groups, "string") &&
    isPair(networks, "object") &&
    isRows(networks, [], ["n"]) &&
    networks.every(
      (each) =>
        isRows(each.edges, [], []) &&
        isRows(each.nodes, ["name"], []) &&
        each.nodes.every(({ name }) => names.has(name)),
    ) &&
    isRows([structure, globalStrength], [], ["statistic", "pValue"]) &&
    isPair(globalStrength.values, "number") &&
    isRows(edges, ["source", "target"], ["difference", "pValue"]) &&
    edges.every(({ weights }) => isPair(weights, "number"))
  );
}

function ofRegression(
  fit: Regression,
  { bootstrap = [], validation, comparison, labels }: ReportOptions,
): RegressionStudy {
  checkRegression("report", fit);
  const described = Array.isArray(fit.forest?.nodes) && isRows(predictorsOf(fit), ["name"], ["missing"]);
  if (!described || !Array.isArray(fit.selected) || typeof fit.options.response !== "string")
    throw badResult("report", "glm", fit);
  if (comparison) refuse("comparison", "network");
  const [stability, ...more] = [bootstrap].flat() as RegressionBootstrap[];
  const estimates = (terms: { term: string; estimate: number }[]) =>
    terms.map(({ term, estimate }): [string, number] => [term, estimate]);
  const belongs = () =>
    isResampled(stability, "resamples") &&
    isRows(stability.terms, ["term", "variable"], ["estimate", "inclusion"]) &&
    agree(estimates(fit.coefficients), estimates(stability.terms));
  if (more.length > 0 || (stability !== undefined && !belongs())) {
    throw badResult("Option bootstrap", "one bootstrap on this regression", stability);
  }
  if (
    validation &&
    !(isResampled(validation, "nullLogLoss") && isValidation(validation) && isValidationOf(validation, fit))
  ) {
    throw badResult("Option validation", "validate on this regression", validation);
  }
  return { fit, stability, validation, labels };
}

function isValidationOf({ family, response, event }: Validation, fit: Regression): boolean {
  return family === fit.family && response === fit.options.response && event === fit.event;
}

export function gather(result: Network | Regression, options: ReportOptions): NetworkStudy | RegressionStudy {
  if (result?.formatVersion > NEWEST_FORMAT) {
    throw new GemsError(
      "bad_result",
      `The result has formatVersion ${result.formatVersion}. Update the package to report it.`,
    );
  }
  const whole =
    isRows([result], ["kind"], ["n", "logLikelihood"]) &&
    isRows([result.criterion], ["name"], ["value"]) &&
    isRows([result.options], ["method"], ["gamma"]) &&
    isRows(result.warnings, ["code", "message"], []);
  if (!whole) throw badResult("report", "ggm or glm", result);
  return result.kind === "ggm" ? ofNetwork(result, options) : ofRegression(result, options);
}
