// The names and JavaScript types of options. Go checks what their values mean.

import { GemsError } from "./errors.ts";
import { nearest } from "./nearest.ts";
import type {
  Abortable,
  BootstrapOptions,
  EngineOptions,
  FitOptions,
  GgmOptions,
  GlmOptions,
  ImputeOptions,
} from "./types.ts";

/** The seed of impute and bootstrap when none is given. */
export const DEFAULT_SEED = 1;

type Rule = readonly [accepts: (value: unknown) => boolean, wanted: string];
type Rules<Options> = Record<keyof Options, Rule>;

const isText = (value: unknown) => typeof value === "string";
const isListOf = (value: unknown, accepts: Rule[0]): value is unknown[] =>
  Array.isArray(value) && Array.from(value).every(accepts);
const isLocation = (value: unknown) => (isText(value) && value !== "") || value instanceof URL;

function whole(least: number, most: number): Rule {
  return [
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
    `a whole number from ${least} to ${most}`,
  ];
}

function oneOf(...choices: string[]): Rule {
  const quoted = choices.map((choice) => `"${choice}"`);
  return [(value) => choices.includes(value as string), `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`];
}

const names: Rule = [(value) => isListOf(value, isText), 'an array of column names, such as ["age", "dose"]'];
const pairs: Rule = [
  (value) => isListOf(value, (pair) => isListOf(pair, isText) && pair.length === 2),
  'an array of pairs of column names, such as [["age", "dose"]]',
];
const callback: Rule = [(value) => typeof value === "function", "a function"];
const seed = whole(0, Number.MAX_SAFE_INTEGER);

export const predictRules: Rules<Abortable> = {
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
  ...predictRules,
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
  select: [(value) => typeof value === "boolean", "true or false"],
  method: oneOf("gems", "imputation"),
  draws: whole(1, 10_000),
  seed,
  ...fitRules,
};

export const imputeRules: Rules<ImputeOptions> = { draws: whole(1, 1000), seed, ...predictRules };

export const bootstrapRules: Rules<BootstrapOptions> = {
  resamples: whole(1, 100_000),
  seed,
  workers: whole(1, 64),
  onProgress: callback,
  ...predictRules,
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

/** Returns the options that are set, having checked each. `null` and `undefined` ask for the default. */
export function checkOptions<Options>(caller: string, options: unknown, rules: Rules<Options>): Partial<Options> {
  if (options == null) return {};
  if (Object.prototype.toString.call(options) !== "[object Object]") {
    throw new GemsError("bad_option", `The options of ${caller} are ${show(options)}. Use an object of named options.`);
  }
  const known = Object.keys(rules);
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      const guess = nearest(name, known);
      const remedy = guess ? `Did you mean "${guess}"?` : `Its options are ${known.join(", ")}.`;
      throw new GemsError("bad_option", `${caller} has no option ${show(name)}. ${remedy}`);
    }
    if (value == null) continue;
    const [accepts, wanted] = rules[name as keyof Options];
    if (!accepts(value)) throw new GemsError("bad_option", `Option ${name} is ${show(value)}. Use ${wanted}.`);
    checked[name] = Array.isArray(value) ? JSON.parse(JSON.stringify(value)) : value;
  }
  return checked as Partial<Options>;
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  let text: string;
  if (typeof value === "function") text = "a function";
  else if (typeof value === "bigint") text = `${value}n`;
  else if (typeof value === "string" || Array.isArray(value)) text = asJson(value);
  else if (typeof value === "object" && value !== null) text = `an object (${value.constructor?.name ?? "Object"})`;
  else text = String(value);
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

function asJson(value: string | unknown[]): string {
  try {
    return JSON.stringify(value.slice(0, 120));
  } catch {
    return "an array";
  }
}
