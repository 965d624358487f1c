// The methods paragraph of a network. Each sentence follows from the result's options.

import type { Network } from "../calls/ggm.types.ts";
import { edgeName, type Labels, labelOf } from "../present/names.ts";
import { count, formatShare } from "../present/numbers.ts";
import { type Maybe, sentences } from "./blocks.ts";
import { closing, criterionName, holes, listed, runNote } from "./prose.ts";
import type { NetworkStudy } from "./study.ts";

const SCALES: Record<string, string> = {
  none: "The variables were taken to be jointly normal.",
  rank: "Each variable was replaced by the normal scores of its ranks, and the scores were taken to be jointly normal.",
  latent:
    "Each variable was taken to be an increasing function of a latent normal variable (a Gaussian copula), with an ordinal answer standing for an interval of it; edges are among the latent variables.",
};

const SEARCHES = {
  refine: "a stepwise search over single edges",
  path: "a search along the path of the graphical lasso",
  exhaustive: "a search of all graphs",
};

const RIVALS = {
  missglasso: "the graphical lasso on the observed-data likelihood (MissGLasso)",
  mglasso: "the graphical lasso on pairwise covariances (mGLasso)",
};

function missingData({ nodes, n, options }: Network, labels?: Labels): string {
  const amount = holes(nodes, n, "variable", labels);
  if (!amount) return "No values were missing.";
  return options.method === "mglasso"
    ? `${amount} Each covariance came from the rows with both values, which assumes that values are missing completely at random.`
    : `${amount} Values were assumed to be missing at random, and every observed value entered the likelihood, so incomplete rows were kept.`;
}

function estimation(network: Network, labels?: Labels): Maybe[] {
  const { method, search, graph, keep, forbid, shrink } = network.options as Network["options"] & { shrink?: boolean };
  if (method !== "gems") {
    return [
      `Edges were selected and estimated by ${RIVALS[method]}, with the penalty chosen by ${criterionName(network)}.`,
    ];
  }
  const constraint = (pairs: typeof keep, verb: string) => {
    const names = (pairs ?? []).map(([source, target]) => edgeName({ source, target }, labels));
    const which = names.length > 5 ? "" : ` (${listed(names)})`;
    return names.length > 0 && `We ${verb} ${count(names.length, "edge")} beforehand${which}.`;
  };
  return [
    graph
      ? "The edges were specified beforehand, with no search."
      : `Edges were selected by ${SEARCHES[search]} for the lowest value of ${criterionName(network)}.`,
    constraint(keep, "required"),
    constraint(forbid, "ruled out"),
    shrink
      ? "Their weights were shrunk toward zero by an amount estimated from the data."
      : "Their weights are maximum-likelihood estimates under that graph, without shrinkage.",
  ];
}

export function networkMethods({ network, stability, cases, comparison, labels }: NetworkStudy): string {
  const { nodes, n, options } = network;
  return sentences(
    `We estimated a Gaussian graphical model of ${count(nodes.length, "variable")} from ${count(n, "row")}, taken to be independent.`,
    "An edge is the partial correlation of two variables given all the others.",
    SCALES[options.transform],
    missingData(network, labels),
    ...estimation(network, labels),
    stability &&
      `To judge stability, we repeated the whole analysis on ${count(stability.resamples, "bootstrap resample")} of the rows ${runNote(stability)}.`,
    cases &&
      `For the correlation-stability (CS) coefficient (Epskamp et al., 2018), we repeated the analysis on ${count(cases.resamples, "subsample")} that dropped ${formatShare(cases.curve[0].dropped)} to ${formatShare(cases.curve[cases.curve.length - 1].dropped)} of the rows ${runNote(cases)}.`,
    comparison &&
      `We compared the networks of the two groups of ${labelOf(comparison.by, labels)} by permutation tests (van Borkulo et al., 2023) with ${count(comparison.resamples, "permutation")} ${runNote(comparison)}; the p-values of single edges were adjusted for all pairs by the Westfall–Young step-down method.`,
    ...closing(network),
  );
}
