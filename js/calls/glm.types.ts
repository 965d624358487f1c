import type { Abortable, FitOptions, Link, Summary, UsedOptions } from "./fit.types.ts";

/** The distribution of a response. `"ordinal"` is proportional odds, and `"negbin"` the negative binomial. */
type Family = "binomial" | "gaussian" | "poisson" | "ordinal" | "multinomial" | "negbin";

/** Options of `glm`. */
export interface GlmOptions extends FitOptions {
  /** The column to explain. Rows that lack it are left out. */
  response: string;
  /**
   * Default: `"binomial"` for a response with two distinct values, and `"gaussian"` for other numbers.
   * More levels are `"ordinal"` if their order is known, else `"multinomial"`.
   */
  family?: Family;
  /** The value of a two-valued response to model. Default: its second level. */
  event?: string | number | boolean;
  /** A column of positive numbers, such as time at risk, whose logarithm is the offset of a count. */
  exposure?: string;
  /** A column that says which rows belong together. Standard errors and the selection allow for it. */
  cluster?: string;
  /** Pulls the estimates toward zero by as much as the data warrant. It suits prediction. Default: `false`. */
  shrink?: boolean;
  /** Numeric columns whose values are codes of categories. */
  categorical?: readonly string[];
  /** Predictors that stay in the model. */
  keep?: readonly string[];
  /** `false` fits all predictors, with no search. Default: `true`. */
  select?: boolean;
  /** `"gems"` (the default), the GEMS paper's `"forest"` of predictors, or the rival that it compares with. */
  method?: "gems" | "forest" | "imputation";
  /** Scales the Monte Carlo effort: twice the draws pool twice as many completed tables. Default: 100. */
  draws?: number;
  /** The seed of the draws, a whole number from 0. Default: 1. */
  seed?: number;
}

/** A term of a regression. */
export interface Term {
  /** The term's label. Such as `"(Intercept)"`, `"sexmale"`, the threshold `"low|mid"` or the multinomial `"Gentoo:mass"`. */
  term: string;
  /** The column that it belongs to, or `"(Intercept)"`. */
  variable: string;
  /** The level that it compares with the first, or null for a number. */
  level: string | null;
  /** The response's level that a multinomial term compares with the reference, or that a threshold lies above. */
  outcome?: string;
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

/** A level of a response, or of a predictor. */
export interface LevelCount {
  /** Its label. */
  level: string;
  /** The rows used that have it. */
  count: number;
  /** Of those, the rows with the event. Only a predictor of a binomial response has it. */
  events?: number;
}

/** What was observed of a predictor, in the rows used. */
export interface PredictorSummary {
  /** The column's name. */
  name: string;
  /** The number of missing values. */
  missing: number;
  /** The mean of a number, or null for a factor. */
  mean: number | null;
  /** The standard deviation of a number, or null for a factor. */
  sd: number | null;
  /** A factor's levels, the reference first, or null for a number. */
  levels: LevelCount[] | null;
}

/** A generalised linear model, as `glm` selects it. */
export interface Regression extends Summary {
  /** Tells a regression from a network. */
  kind: "glm";
  /** Every setting used. */
  options: UsedOptions<GlmOptions>;
  /** The distribution of the response. */
  family: Family;
  /** For the binomial family, the level whose probability is modelled. Otherwise null. */
  event: string | null;
  /** For the binomial family, the response's other value. For the multinomial, its baseline level. */
  reference: string | null;
  /** The residual variance of a Gaussian response. It is 1 in other families. */
  dispersion: number;
  /** The size of a negative binomial response, whose variance is mean + mean² / theta. */
  theta?: number;
  /** The levels of a binomial, ordinal or multinomial response: the reference or the lowest first. */
  outcomes?: LevelCount[];
  /** Every predictor considered, in column order. */
  predictors?: PredictorSummary[];
  /** The rows used that have every one of them. */
  completeRows?: number;
  /** The number of clusters, with that option. */
  clusters?: number;
  /** The number of completed tables that were pooled. It is absent if the fit drew none. */
  imputations?: number;
  /** The levels of a categorical response, or null for a numeric one. */
  responseLevels: string[] | null;
  /** The names of the selected predictors. A factor is in or out as a whole. */
  selected: string[];
  /** The intercepts or thresholds, then the terms of the selected predictors. */
  coefficients: Coefficient[];
  /** The GEMS paper's model of the predictors, in which each depends directly on at most one other. */
  forest: {
    /** Every predictor considered, selected or not. */
    nodes: ForestNode[];
    /** The pairs of predictors that depend on each other directly. */
    edges: Link[];
  };
}

/** What `predict` gives for a row of an ordinal or multinomial fit: the probability of each level. */
export type Probabilities = Record<string, number>;

/** Options of `predict`. */
export interface PredictOptions extends Abortable {}
