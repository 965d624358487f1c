import type { Link } from "./fit.types.ts";
import type { Term } from "./glm.types.ts";
import type { Resampled, ResampleOptions, ResampleProgress } from "./resample.types.ts";

/** A report from a running bootstrap. */
export type BootstrapProgress = ResampleProgress<"bootstrap">;

/** Options of `bootstrap`. */
export interface BootstrapOptions extends ResampleOptions<"bootstrap"> {
  /** Draws rows with replacement, which is the default. For `"cases"`, see `CaseDropOptions`. */
  type?: "nonparametric";
  /** How many times to resample the rows and select again. Default: 200. */
  resamples?: number;
}

/** Options of `bootstrap` when it drops cases. */
export interface CaseDropOptions extends ResampleOptions<"bootstrap"> {
  /** Drops 5% to 75% of the rows, and compares each network with the full one. */
  type: "cases";
  /** How many subsamples to share among the ten sizes, from 10. Default: 500. */
  resamples?: number;
}

/** How an edge or a term fared over the resamples. Where it was not selected it counts as 0. */
export interface Stability {
  /** Its partial correlation or coefficient in the original result. */
  estimate: number;
  /** The share of the successful resamples that selected it. */
  inclusion: number;
  /** The 2.5% quantile of its estimates. Null only for a level so rare that no resample could estimate it. */
  low: number | null;
  /** The 97.5% quantile of its estimates, or null like `low`. */
  high: number | null;
}

/** A figure and the middle 95% of its resampled values. It shows stability, and is no confidence interval. */
export interface Interval {
  /** The figure in the original result. */
  estimate: number;
  /** The 2.5% quantile over the resamples. */
  low: number;
  /** The 97.5% quantile over the resamples. */
  high: number;
}

/** How a node's centralities fared over the resamples. */
export interface NodeStability {
  /** The column's name. */
  name: string;
  /** The sum of its absolute partial correlations. */
  strength: Interval;
  /** The sum of its partial correlations. */
  expectedInfluence: Interval;
}

/** Fields of every bootstrap result. */
interface BootstrapSummary extends Resampled {
  /** The resamples drawn, failed ones included. */
  resamples: number;
}

/** The stability of a network. */
export interface NetworkBootstrap extends BootstrapSummary {
  /** Every edge of the network or of any resample, most often selected first. */
  edges: (Link & Stability)[];
  /** Every node, in column order. */
  nodes: NodeStability[];
}

/** The stability of a regression. */
export interface RegressionBootstrap extends BootstrapSummary {
  /** The intercept, then the terms of every predictor considered, in column order. */
  terms: (Term & Stability)[];
}

/** The correlations between a measure in the full network and in the subsamples of one size. */
export interface Agreement {
  /** Their mean. A subsample in which the measure does not vary counts as 0. */
  mean: number;
  /** Their 2.5% quantile. */
  low: number;
  /** Their 97.5% quantile. */
  high: number;
  /** The share of them that are 0.7 or more. */
  share: number;
}

/** One value for each measure whose stability is judged. */
export interface Measures<Value> {
  /** For the nodes' strengths. */
  strength: Value;
  /** For the nodes' expected influences. */
  expectedInfluence: Value;
  /** For the partial correlations of all pairs. */
  edges: Value;
}

/** The subsamples of one size. */
export interface CaseDropPoint extends Measures<Agreement> {
  /** The share of the rows that was dropped, from 0.05 to 0.75. */
  dropped: number;
  /** The rows that were kept. */
  rows: number;
  /** The subsamples of this size that could be fitted. */
  resamples: number;
}

/** The stability of a network as rows are dropped. */
export interface CaseDropBootstrap extends BootstrapSummary {
  /** A point for each share dropped, least first. */
  curve: CaseDropPoint[];
  /** The CS coefficients: the largest share dropped at which 95% of the correlations are 0.7 or more, or 0. */
  stability: Measures<number>;
}
