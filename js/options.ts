// The names and JavaScript types of the engine's options. Go checks what their values mean.

import { isListOf, isText, oneOf, type Rule, type Rules, trueOrFalse, whole } from "./rules.ts";
import type {
  Abortable,
  BootstrapOptions,
  EngineOptions,
  FitOptions,
  GgmOptions,
  GlmOptions,
  ImputeOptions,
  PredictOptions,
} from "./types.ts";

/** The seed of impute and bootstrap when none is given. */
export const DEFAULT_SEED = 1;

const isLocation = (value: unknown) => (isText(value) && value !== "") || value instanceof URL;

const names: Rule = [(value) => isListOf(value, isText), 'an array of column names, such as ["age", "dose"]'];
const pairs: Rule = [
  (value) => isListOf(value, (pair) => isListOf(pair, isText) && pair.length === 2),
  'an array of pairs of column names, such as [["age", "dose"]]',
];
const callback: Rule = [(value) => typeof value === "function", "a function"];
const seed = whole(0, Number.MAX_SAFE_INTEGER);

const abortRules: Rules<Abortable> = {
  // By shape, since a signal may come from another frame.
  signal: [
    (value) => typeof (value as AbortSignal).throwIfAborted === "function",
    "an AbortSignal, such as controller.signal",
  ],
};

const fitRules: Rules<FitOptions> = {
  columns: names,
  exclude: names,
  criterion: oneOf("ebic", "bic", "aic"),
  gamma: [Number.isFinite, "a number, usually from 0 to 1"],
  maxIterations: whole(1, 1e9),
  tolerance: [(value) => Number.isFinite(value) && (value as number) > 0, "a small positive number"],
  onProgress: callback,
  ...abortRules,
};

export const ggmRules: Rules<GgmOptions> = {
  search: oneOf("refine", "path", "exhaustive"),
  method: oneOf("gems", "missglasso", "mglasso"),
  graph: pairs,
  keep: pairs,
  forbid: pairs,
  transform: oneOf("none", "rank"),
  ...fitRules,
};

export const glmRules: Rules<GlmOptions> = {
  response: [isText, "the name of a column"],
  family: oneOf("binomial", "gaussian", "poisson"),
  categorical: names,
  keep: names,
  select: trueOrFalse,
  method: oneOf("gems", "imputation"),
  draws: whole(1, 10_000),
  seed,
  ...fitRules,
};

export const predictRules: Rules<PredictOptions> = abortRules;

export const imputeRules: Rules<ImputeOptions> = { draws: whole(1, 1000), seed, ...abortRules };

export const bootstrapRules: Rules<BootstrapOptions> = {
  resamples: whole(1, 100_000),
  seed,
  workers: whole(1, 64),
  onProgress: callback,
  ...abortRules,
};

export const engineRules: Rules<EngineOptions> = {
  wasm: [
    (value) =>
      isLocation(value) ||
      ArrayBuffer.isView(value) ||
      value instanceof ArrayBuffer ||
      value instanceof WebAssembly.Module,
    "the URL of gems.wasm, its bytes or a WebAssembly.Module",
  ],
  worker: [(value) => value === false || isLocation(value), "the URL of worker.js, or false"],
};
