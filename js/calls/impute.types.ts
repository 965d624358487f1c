import type { Abortable } from "./fit.types.ts";

/** Options of `impute`. */
export interface ImputeOptions extends Abortable {
  /** How many randomly completed tables to return. Without it, one table of means and most likely levels. */
  draws?: number;
  /** The seed of the draws, a whole number from 0. Default: 1. */
  seed?: number;
}
