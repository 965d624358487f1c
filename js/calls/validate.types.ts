import type { Resampled, ResampleOptions } from "./resample.types.ts";

/** Options of `validate`. */
export interface ValidateOptions extends ResampleOptions<"validate"> {
  /** How many parts the rows are split into, from 2 to the number of rows or clusters. Default: 10. */
  folds?: number;
  /** How many different splits to average over. Default: 1. */
  repeats?: number;
}

/** A point of the ROC curve. */
export interface RocPoint {
  /** The share of the other rows that are above the threshold: 1 less the specificity. */
  falsePositiveRate: number;
  /** The share of the events that are above it: the sensitivity. */
  truePositiveRate: number;
}

/** Rows with similar predictions. */
export interface CalibrationBin {
  /** Their mean predicted probability. */
  predicted: number;
  /** The share of them with the event. */
  observed: number;
  /** The lower end of Wilson's 95% interval for that share. */
  low: number;
  /** Its upper end. */
  high: number;
  /** How many there are. */
  rows: number;
}

/** How held-out probabilities agree with what happened. */
export interface Calibration {
  /** What must be added to the log odds for their level to be right: ideally 0. Null if it has no estimate. */
  intercept: number | null;
  /** What they must be multiplied by: ideally 1, and less if they are too extreme. Null if it has no estimate. */
  slope: number | null;
  /** Up to ten groups of about equal size, lowest prediction first. */
  bins: CalibrationBin[];
}

/** How well a regression's whole selection predicts rows that it has not seen. */
export interface Validation extends Resampled {
  /** The regression's family. */
  family: string;
  /** The column that was predicted. */
  response: string;
  /** The value whose probability was predicted. Null unless the family is binomial. */
  event: string | null;
  /** The rows that were predicted. */
  n: number;
  /** The parts of each split. */
  folds: number;
  /** The splits. */
  repeats: number;
  /** The mean of -ln of the probability, or density, of a held-out response. Lower is better. */
  logLoss: number;
  /** The same with no predictors. */
  nullLogLoss: number;
  /** For a response with levels: the chance that two rows of different levels are ranked rightly. */
  auc?: number;
  /** For a response with levels: the mean squared error of the probabilities. */
  brier?: number;
  /** For the binomial family: the ROC curve, from (0, 0) to (1, 1). */
  roc?: RocPoint[];
  /** For the binomial family: the agreement of probabilities and events. */
  calibration?: Calibration;
  /** For a number or a count: the root mean squared error. */
  rmse?: number;
  /** For a number or a count: the share of its variance that is predicted. It may be negative. */
  r2?: number;
  /** Each row's held-out prediction, as `predict` gives it, averaged over the repeats. Null for a row not used. */
  predictions: (number | Record<string, number> | null)[];
}
