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
import { among, listOf, nullable, number, optional, shape, text } from "../present/shape.ts";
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

const warnings = listOf(shape({ code: text, message: text }));
const isSummary = shape({
  kind: among("ggm", "glm"),
  version: optional(text),
  n: number,
  logLikelihood: number,
  criterion: shape({ name: among("ebic", "bic", "aic"), value: number }),
  options: shape({ gamma: number }),
  warnings,
});

const pairs = optional(listOf(listOf(text, 2)));
const isWholeNetwork = shape({
  nodes: listOf(
    shape({
      missing: number,
      mean: number,
      sd: number,
      expectedInfluence: number,
      community: optional(number),
      levels: optional(listOf(text)),
    }),
  ),
  options: shape({
    method: among("gems", "missglasso", "mglasso"),
    search: among("refine", "path", "exhaustive"),
    transform: among("none", "rank", "latent"),
    graph: pairs,
    keep: pairs,
    forbid: pairs,
  }),
});

const isWholeRegression = shape({
  selected: listOf(text),
  coefficients: listOf(shape({ stdError: nullable(number), pValue: nullable(number) })),
  options: shape({ response: text, exposure: optional(text), cluster: optional(text) }),
  dispersion: number,
  theta: optional(number),
  clusters: optional(number),
  imputations: optional(number),
  completeRows: optional(number),
});

const isRun = shape({ failed: number, seed: number, warnings });
const isResampled = (value: unknown, ...numbers: string[]) => isRun(value) && isRows([value], [], numbers);

const permutationTest = { statistic: number, pValue: number };
const isComparison = shape({
  by: text,
  groups: listOf(text, 2),
  networks: listOf(shape({ n: number, nodes: listOf(shape({ name: text })), edges: Array.isArray }), 2),
  structure: shape(permutationTest),
  globalStrength: shape({ ...permutationTest, values: listOf(number, 2) }),
  edges: listOf(shape({ source: text, target: text, weights: listOf(number, 2), difference: number, pValue: number })),
});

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
  if (!isWholeNetwork(network)) throw badResult("report", "ggm", network);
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
  const names = new Set(nodes.map(({ name }) => name));
  return (
    isResampled(comparison, "resamples") &&
    isComparison(comparison) &&
    comparison.networks.every((each) => each.nodes.every(({ name }) => names.has(name)))
  );
}

function ofRegression(
  fit: Regression,
  { bootstrap = [], validation, comparison, labels }: ReportOptions,
): RegressionStudy {
  checkRegression("report", fit);
  const hasReference = !["binomial", "multinomial"].includes(fit.family) || text(fit.reference);
  const described = fit.forest && isRows(predictorsOf(fit), [], ["missing"]);
  if (!isWholeRegression(fit) || !hasReference || !described) throw badResult("report", "glm", fit);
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
  if (!isSummary(result)) throw badResult("report", "ggm or glm", result);
  return result.kind === "ggm" ? ofNetwork(result, options) : ofRegression(result, options);
}
