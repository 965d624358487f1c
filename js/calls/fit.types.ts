import type { Warning } from "../check/types.ts";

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
  /**
   * For each named column, its levels in order. The first is a predictor's reference.
   * It makes a column of numeric codes categorical.
   */
  levels?: Readonly<Record<string, readonly (string | number | boolean)[]>>;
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

/** The settings that a fit ran with, defaults included. They are valid as options again. */
export type UsedOptions<Options> = Required<Omit<Options, "signal" | "onProgress" | "columns" | "exclude" | "levels">> &
  Pick<FitOptions, "columns" | "exclude" | "levels">;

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
export interface Summary {
  /** The version of this JSON form: the oldest that describes the result. */
  formatVersion: 1 | 2;
  /** The version of the package that made it. Results of 0.1.0 have none. */
  version?: string;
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

/** The two ends of an undirected edge. */
export interface Link {
  /** The name of one end. */
  source: string;
  /** The name of the other end. */
  target: string;
}
