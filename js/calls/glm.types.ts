import type { Abortable, FitOptions, Link, Summary, UsedOptions } from "./fit.types.ts";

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
