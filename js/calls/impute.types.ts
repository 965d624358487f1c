import type { ResampleOptions } from "./resample.types.ts";

/** Options of `impute`. `workers` and `onProgress` matter only with `refit`. */
export interface ImputeOptions extends ResampleOptions<"impute"> {
  /** How many randomly completed tables to return. Without it, one table of means and most likely levels. */
  draws?: number;
  /** The seed of the draws, a whole number from 0. Default: 1. */
  seed?: number;
  /** Makes each draw from a fit to a resample of the rows, so that Rubin's rules hold. It needs `draws`. Default: false. */
  refit?: boolean;
}
