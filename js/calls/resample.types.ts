import type { Warning } from "../check/types.ts";
import type { Abortable } from "./fit.types.ts";

/** A report from a running `bootstrap`, `compare` or `validate`. */
export interface ResampleProgress<Phase extends string = "bootstrap" | "compare" | "validate"> {
  /** The name of the call. */
  phase: Phase;
  /** The resamples, permutations or folds finished so far. */
  iteration: number;
  /** How many there are in all. */
  total: number;
}

/** Options of every call that fits again and again. */
export interface ResampleOptions<Phase extends string> extends Abortable {
  /** The seed of the resampling, a whole number from 0. Default: 1. */
  seed?: number;
  /** How many workers share the fits. It never changes the answer. Default: the host's cores, up to 4. */
  workers?: number;
  /** Called after each fit, and at least once a second. If it throws, the call rejects with that error. */
  onProgress?: (progress: ResampleProgress<Phase>) => void;
}

/** Fields of the result of every such call. */
export interface Resampled {
  /** The resamples, permutations or folds on which no model could be fitted. They are left out of every figure. */
  failed: number;
  /** The seed used. */
  seed: number;
  /** What was set aside or is doubtful, such as why fits failed. */
  warnings: Warning[];
}
