import type { Warning } from "../check/types.ts";
import type { Abortable, Link } from "./fit.types.ts";
import type { Term } from "./glm.types.ts";

/** A report from a running bootstrap. */
export interface BootstrapProgress {
  /** Tells this report from a fit's. */
  phase: "bootstrap";
  /** The resamples finished so far. */
  iteration: number;
  /** The resamples asked for. */
  total: number;
}

/** Options of `bootstrap`. */
export interface BootstrapOptions extends Abortable {
  /** How many times to resample the rows and select again. Default: 200. */
  resamples?: number;
  /** The seed of the resampling, a whole number from 0. Default: 1. */
  seed?: number;
  /** How many workers share the resamples. It never changes the answer. Default: the host's cores, up to 4. */
  workers?: number;
  /** Called after each resample. If it throws, the call rejects with that error. */
  onProgress?: (progress: BootstrapProgress) => void;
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

/** Fields of both bootstrap results. */
interface BootstrapSummary {
  /** The resamples drawn, failed ones included. */
  resamples: number;
  /** The resamples on which no model could be fitted. They are left out of every figure. */
  failed: number;
  /** The seed used. */
  seed: number;
  /** What was set aside or is doubtful, such as why resamples failed. */
  warnings: Warning[];
}

/** The stability of a network. */
export interface NetworkBootstrap extends BootstrapSummary {
  /** Every edge of the network or of any resample, most often selected first. */
  edges: (Link & Stability)[];
}

/** The stability of a regression. */
export interface RegressionBootstrap extends BootstrapSummary {
  /** The intercept, then the terms of every predictor considered, in column order. */
  terms: (Term & Stability)[];
}
