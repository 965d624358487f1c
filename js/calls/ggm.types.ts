import type { FitOptions, Link, Summary, UsedOptions } from "./fit.types.ts";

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
  /**
   * `"latent"` takes each column as an increasing function of a hidden normal variable, which suits Likert, yes/no and
   * skewed columns, worded or not. `"rank"` replaces numbers by normal scores. Default: `"none"`.
   */
  transform?: "none" | "rank" | "latent";
  /** `true` pulls partial correlations toward zero by as much as the data warrant, and so admits weaker edges. */
  shrink?: boolean;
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
  /** A number from 1 for its group of nodes, joined more strongly to each other than to the rest. Results of 0.1.0 have none. */
  community?: number;
  /** The labels of a text column, lowest first. They count as the numbers 1, 2 and so on. */
  levels?: string[];
  /** With `transform: "latent"`, the column's values in order; on a long scale, about 100 of them. */
  values?: number[];
  /** With `transform: "latent"`, where its hidden standard normal variable passes from each of `values` to the next. */
  thresholds?: number[];
  /** With `transform: "rank"`, the map between values and normal scores that `impute` reads. */
  normalScores?: object;
  /** The values that the column can hold, which `impute` reads. */
  support?: object;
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
  options: UsedOptions<Omit<GgmOptions, "shrink">> & Pick<GgmOptions, "shrink">;
  /** The variables, in column order. */
  nodes: NetworkNode[];
  /** The edges, strongest first. */
  edges: NetworkEdge[];
}
