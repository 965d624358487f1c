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
    "Each variable was taken to be an increasing function of a latent normal variable (a Gaussian copula), with each observed value standing for an interval of it; edges are among the latent variables.",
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
  const { options } = network;
  const { method, graph, keep, forbid, shrink } = options;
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
  const search = options.transform === "latent" ? SEARCHES.refine : SEARCHES[options.search];
  let choice = `Edges were selected by ${search} for the lowest value of ${criterionName(network)}.`;
  let weights = "Their weights are maximum-likelihood estimates under that graph, without shrinkage.";
  if (options.transform === "latent") {
    weights = "Their weights were estimated under that graph by an EM algorithm with expectation propagation.";
  }
  if (shrink) {
    choice =
      "A pair became an edge if its posterior mean, under a prior learned from all pairs, was large enough to be worth estimating; this is not a test.";
    weights = `The partial correlations were shrunk toward zero by empirical Bayes${options.transform === "latent" ? ", within an EM algorithm with expectation propagation" : ""}.`;
  }
  if (graph) choice = "The edges were specified beforehand, with no search.";
  const constraints = [constraint(keep, "required"), constraint(forbid, "ruled out")];
  return shrink ? [weights, choice, ...constraints] : [choice, ...constraints, weights];
}

export function networkMethods({ network, stability, cases, comparison, labels }: NetworkStudy): string {
  const { nodes, n, options } = network;
  return sentences(
    `We estimated a Gaussian graphical model of ${count(nodes.length, "variable")} from ${count(n, "row")}, taken to be independent.`,
    "An edge is the partial correlation of two variables given all the others.",
    options.transform !== "latent" && nodes.some((node) => node.levels) && "Ordered levels were scored 1, 2 and so on.",
    SCALES[options.transform],
    missingData(network, labels),
    ...estimation(network, labels),
    network.edges.length > 0 &&
      nodes.every((node) => node.community) &&
      "Communities were found by the Louvain method on the absolute weights.",
    stability &&
      `To judge stability, we repeated the whole analysis on ${count(stability.resamples, "bootstrap resample")} of the rows ${runNote(stability)}.`,
    cases &&
      `For the correlation-stability (CS) coefficient (Epskamp et al., 2018), we repeated the analysis on ${count(cases.resamples, "subsample")} that dropped ${formatShare(cases.curve[0].dropped)} to ${formatShare(cases.curve[cases.curve.length - 1].dropped)} of the rows ${runNote(cases)}.`,
    comparison &&
      `We compared the networks of the two groups of ${labelOf(comparison.by, labels)} by permutation tests (van Borkulo et al., 2023) with ${count(comparison.resamples, "permutation")} ${runNote(comparison)}; the p-values of single edges were adjusted for all pairs by the Westfall–Young step-down method.`,
    ...closing(network),
  );
}
