/** One value of a table. `null`, `undefined`, `NaN` and the empty string are missing. */
export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** One row, by column name. */
export type Row = Record<string, Cell>;

/**
 * A table: an array of row objects, an object of columns (arrays or typed arrays), or an Arrow or Arquero table.
 * Numbers, bigints and columns of numeric strings are numeric; other strings and booleans are categorical.
 * It is never changed.
 */
export type Data = readonly object[] | Readonly<Record<string, ArrayLike<unknown>>> | object;

/** Something that was set aside, guessed or is doubtful. */
export interface Warning {
  /** A stable name for the kind of warning, such as `"empty_rows"`. */
  code: string;
  /** What happened and what to do about it. */
  message: string;
  /** The columns concerned, if any. */
  columns: string[];
}

/** An array that also says what was set aside or guessed while making it. */
export type WithWarnings<T> = T[] & {
  /** What was set aside, guessed or is doubtful. It is not enumerable, so JSON leaves it out. */
  readonly warnings: Warning[];
};

/** Options of `readTable`. Each is detected when absent. */
export interface ReadOptions {
  /** Codes that mean missing, such as `[-99]`, besides blanks, `NA` and their like. */
  missing?: readonly (string | number)[];
  /** The character between fields. `" "` means runs of spaces. */
  delimiter?: string;
  /** The decimal mark. */
  decimal?: "." | ",";
  /** The text encoding, by a label that `TextDecoder` knows. */
  encoding?: string;
  /** Whether the table starts with a row of column names. */
  header?: boolean;
  /** The sheet of a workbook, by name or by position from 1. */
  sheet?: string | number;
}

/** What `readTable` gives: an array of rows, with `null` for a missing value. */
export type Table = Row[] & {
  /** The column names, in the file's order. */
  columns: string[];
  /** What was skipped, guessed or is doubtful. */
  warnings: Warning[];
};

/** How a fit with default options sees a column. */
export interface ColumnDescription {
  /** The column's name. */
  name: string;
  /** An unusable column is set aside. A network sets categorical ones aside too. */
  type: "numeric" | "categorical" | "unusable";
  /** The number of missing values. */
  missing: number;
  /** The labels of a categorical column, reference first; otherwise null. */
  levels: string[] | null;
  /** Why an unusable column is set aside. */
  reason?: string;
}

/** A report from a running fit. */
export interface Progress {
  /** A short lower-case word for what the fit is doing, such as `"search"`. */
  phase: string;
  /** The iteration within the phase. */
  iteration: number;
  /** The latest observed criterion. */
  criterion: number;
}

/** The option that every call to the engine takes. */
export interface Abortable {
  /** Aborting it rejects the call with the signal's reason. Other calls are not disturbed. */
  signal?: AbortSignal;
}

/** Options of both `ggm` and `glm`. */
export interface FitOptions extends Abortable {
  /** The variables to use (for `glm`, the predictors). Default: every usable column. */
  columns?: readonly string[];
  /** Columns to leave out. */
  exclude?: readonly string[];
  /** The information criterion to minimise: extended BIC (the default), BIC or AIC. */
  criterion?: "ebic" | "bic" | "aic";
  /**
   * The weight of the extended BIC. Larger values give smaller models, and 0 gives BIC.
   * Default: 0.25 for `ggm`; for `glm` it grows with the number of predictors.
   */
  gamma?: number;
  /** The most iterations of the outer loop. A run that it ends has `converged: false`. Default: 500 for `ggm`, 100 for `glm`. */
  maxIterations?: number;
  /** The fall of the criterion, in its own units, that counts as none. Default: p² / 10⁹ for `ggm`, 0.001 for `glm`. */
  tolerance?: number;
  /** Called as the fit advances. If it throws, the call rejects with that error. */
  onProgress?: (progress: Progress) => void;
}

/** Two column names. */
type Pair = readonly [string, string];

/** Options of `ggm`. */
export interface GgmOptions extends FitOptions {
  /**
   * How candidate graphs are found: `"refine"` (the default) tests single edges on the observed likelihood,
   * `"path"` takes the graphical lasso's path, and `"exhaustive"` tries every graph of a few variables.
   */
  search?: "refine" | "path" | "exhaustive";
  /** `"gems"` (the default), or one of the rivals that the GEMS paper compares it with. */
  method?: "gems" | "missglasso" | "mglasso";
  /** Fit exactly these edges, with no search. */
  graph?: readonly Pair[] | null;
  /** Pairs that must be edges. */
  keep?: readonly Pair[];
  /** Pairs that must not be edges. */
  forbid?: readonly Pair[];
  /** `"rank"` replaces values by normal scores, for skewed or ordinal columns. Default: `"none"`. */
  transform?: "none" | "rank";
}

/** The distribution of a response: logistic, linear or log-linear regression. */
type Family = "binomial" | "gaussian" | "poisson";

/** Options of `glm`. */
export interface GlmOptions extends FitOptions {
  /** The column to explain. Rows that lack it are left out. */
  response: string;
  /** Default: `"binomial"` for a response with two distinct values, else `"gaussian"`. */
  family?: Family;
  /** Numeric columns whose values are codes of categories. */
  categorical?: readonly string[];
  /** Predictors that stay in the model. */
  keep?: readonly string[];
  /** `false` fits all predictors, with no search. Default: `true`. */
  select?: boolean;
  /** `"gems"` (the default), or the rival that the GEMS paper compares it with. */
  method?: "gems" | "imputation";
  /** The most combinations of missing levels that a row sums over before it samples them. Default: 100. */
  draws?: number;
  /** The seed of the draws, a whole number from 0. Default: 1. */
  seed?: number;
}

/** The settings that a fit ran with, defaults included. They are valid as options again. */
type UsedOptions<Options> = Required<Omit<Options, "signal" | "onProgress" | "columns" | "exclude">> &
  Pick<FitOptions, "columns" | "exclude">;

/** One iteration of a search. */
export interface TraceStep {
  /** 0 is the start. */
  iteration: number;
  /** The observed criterion after this iteration. */
  criterion: number;
  /** The number of edges or predictors. */
  size: number;
}

/** Fields of both results. A result is plain JSON, and a parsed copy works wherever the original does. */
interface Summary {
  /** The version of this JSON form. */
  formatVersion: 1;
  /** The rows used, which is the n of the criterion. */
  n: number;
  /**
   * Of the observed data, with its constants, on the data's own scale.
   * For `glm`: of the response given the observed predictors.
   */
  logLikelihood: number;
  /** The criterion of the selected model. Lower is better. */
  criterion: {
    /** Which criterion it is. */
    name: "ebic" | "bic" | "aic";
    /** Its value on the observed data. */
    value: number;
  };
  /** A row for each iteration. */
  trace: TraceStep[];
  /** False when a limit ended the run. */
  converged: boolean;
  /** All that was set aside, guessed or is doubtful. */
  warnings: Warning[];
}

/** A variable of a network. */
export interface NetworkNode {
  /** The column's name. */
  name: string;
  /** The fitted mean. */
  mean: number;
  /** The fitted standard deviation. */
  sd: number;
  /** The diagonal entry of the precision matrix. */
  precision: number;
  /** The number of missing values. */
  missing: number;
  /** The number of edges. */
  degree: number;
  /** The sum of the absolute partial correlations of its edges. */
  strength: number;
  /** The sum of the signed partial correlations of its edges. */
  expectedInfluence: number;
  /** The share of its variance that the other variables explain. */
  r2: number;
  /** With `transform: "rank"`, the map between values and normal scores that `impute` reads. */
  normalScores?: object;
}

/** The two ends of an undirected edge. */
export interface Link {
  /** The name of one end. */
  source: string;
  /** The name of the other end. */
  target: string;
}

/** A pair of variables that stay related given all the others. */
export interface NetworkEdge extends Link {
  /** Their correlation given all other variables. */
  partialCorrelation: number;
  /** Their entry of the precision matrix. */
  precision: number;
}

/** A Gaussian graphical model, as `ggm` selects it. */
export interface Network extends Summary {
  /** Tells a network from a regression. */
  kind: "ggm";
  /** Every setting used. */
  options: UsedOptions<GgmOptions>;
  /** The variables, in column order. */
  nodes: NetworkNode[];
  /** The edges, strongest first. */
  edges: NetworkEdge[];
}

/** A term of a regression. */
export interface Term {
  /** The term's label. The first is `"(Intercept)"`. */
  term: string;
  /** The column that it belongs to, or `"(Intercept)"`. */
  variable: string;
  /** The level that it compares with the first, or null for a number. */
  level: string | null;
}

/** An estimated term. Its errors ignore the selection, and are null where they would mislead. */
export interface Coefficient extends Term {
  /** On the scale of the link: log odds, the response's units or log rate. */
  estimate: number;
  /** The standard error, which allows for the missing values. */
  stdError: number | null;
  /** The estimate over its standard error. */
  statistic: number | null;
  /** The two-sided p-value. */
  pValue: number | null;
  /** The lower 95% confidence limit. */
  confLow: number | null;
  /** The upper 95% confidence limit. */
  confHigh: number | null;
}

/** A predictor in the model of the predictors. Its other fields are parameters that `predict` and `impute` read. */
export interface ForestNode {
  /** The column's name. */
  name: string;
  /** Its levels, or null for a number. */
  levels: string[] | null;
  /** The number of missing values in the rows used. */
  missing: number;
}

/** A generalised linear model, as `glm` selects it. */
export interface Regression extends Summary {
  /** Tells a regression from a network. */
  kind: "glm";
  /** Every setting used. */
  options: UsedOptions<GlmOptions>;
  /** The distribution of the response. */
  family: Family;
  /** For the binomial family, the level whose probability is modelled: the later in sorted order. Otherwise null. */
  event: string | null;
  /** For the binomial family, the response's other value. */
  reference: string | null;
  /** The residual variance of a Gaussian response. It is 1 in other families. */
  dispersion: number;
  /** The levels of a categorical response, or null for a numeric one. */
  responseLevels: string[] | null;
  /** The names of the selected predictors. A factor is in or out as a whole. */
  selected: string[];
  /** The intercept, then the terms of the selected predictors. */
  coefficients: Coefficient[];
  /** The fitted model of the predictors, from which missing ones are drawn. */
  forest: {
    /** Every predictor considered, selected or not. */
    nodes: ForestNode[];
    /** The pairs of predictors that depend on each other directly. */
    edges: Link[];
  };
}

/** Options of `predict`. */
export interface PredictOptions extends Abortable {}

/** Options of `impute`. */
export interface ImputeOptions extends Abortable {
  /** How many randomly completed tables to return. Without it, one table of means and most likely levels. */
  draws?: number;
  /** The seed of the draws, a whole number from 0. Default: 1. */
  seed?: number;
}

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
export interface BootstrapSummary {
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

/** Options of `createEngine`. */
export interface EngineOptions {
  /** The module `gems.wasm`: its URL, its bytes or the compiled module. Default: the package's own. */
  wasm?: string | URL | ArrayBuffer | ArrayBufferView | WebAssembly.Module;
  /** The URL of the package's `worker.js`, or `false` to compute on the calling thread. Default: a worker of its own. */
  worker?: string | URL | false;
}
