/**
 * Model selection from incomplete data. There is no set-up call: the first use starts the engine.
 * @module
 */

import { bootstrapSelection } from "./calls/bootstrap.ts";
import type {
  BootstrapOptions,
  CaseDropBootstrap,
  CaseDropOptions,
  NetworkBootstrap,
  RegressionBootstrap,
} from "./calls/bootstrap.types.ts";
import { compareNetworks } from "./calls/compare.ts";
import type { CompareOptions, Comparison } from "./calls/compare.types.ts";
import { fitNetwork } from "./calls/ggm.ts";
import type { GgmOptions, Network } from "./calls/ggm.types.ts";
import { fitRegression } from "./calls/glm.ts";
import type { GlmOptions, PredictOptions, Probabilities, Regression } from "./calls/glm.types.ts";
import { imputeRows } from "./calls/impute.ts";
import type { ImputeOptions } from "./calls/impute.types.ts";
import { predictResponse } from "./calls/predict.ts";
import { validateRegression } from "./calls/validate.ts";
import type { ValidateOptions, Validation } from "./calls/validate.types.ts";
import { checkOptions } from "./check/rules.ts";
import type { WithWarnings } from "./check/types.ts";
import { engineRules } from "./engine/options.ts";
import { Pool } from "./engine/pool.ts";
import type { EngineOptions } from "./engine/types.ts";
import { readTable } from "./read/index.ts";
import { report } from "./report/index.ts";
import { formatCsv } from "./table/csv.ts";
import { describeColumns } from "./table/describe.ts";
import type { Data, Row } from "./table/types.ts";

export type * from "./calls/bootstrap.types.ts";
export type * from "./calls/compare.types.ts";
export type { Link, Progress, TraceStep } from "./calls/fit.types.ts";
export type * from "./calls/ggm.types.ts";
export type * from "./calls/glm.types.ts";
export type * from "./calls/impute.types.ts";
export type * from "./calls/resample.types.ts";
export type * from "./calls/validate.types.ts";
export type * from "./check/types.ts";
export type * from "./engine/types.ts";
export { type ErrorCode, GemsError } from "./errors.ts";
export type * from "./read/types.ts";
export type * from "./report/types.ts";
export type * from "./table/types.ts";
export { describeColumns, formatCsv, readTable, report };

/** The package's functions, on a module and a worker of their own. */
export interface Engine {
  /** Reads a file's text or bytes into rows. */
  readTable: typeof readTable;
  /** Tells how a fit would read each column. */
  describeColumns: typeof describeColumns;
  /** Writes rows as CSV. */
  formatCsv: typeof formatCsv;
  /** Writes a result up for a paper. */
  report: typeof report;
  /** Selects a network. */
  ggm: typeof ggm;
  /** Selects a regression. */
  glm: typeof glm;
  /** Gives the expected response of each row. */
  predict: typeof predict;
  /** Fills the holes of a table. */
  impute: typeof impute;
  /** Measures how stable a selection is. */
  bootstrap: typeof bootstrap;
  /** Tests whether two groups have different networks. */
  compare: typeof compare;
  /** Measures how well a regression predicts new rows. */
  validate: typeof validate;
  /** Ends the workers and frees their memory. Pending and later calls reject with the code `"disposed"`. */
  dispose(): void;
}

/** Makes an engine, for a host that must supply the module or choose the worker. It starts at its first call. */
export function createEngine(options?: EngineOptions): Engine {
  const pool = new Pool(checkOptions<EngineOptions>("createEngine", options, engineRules));
  return {
    readTable,
    describeColumns,
    formatCsv,
    report,
    ggm: fitNetwork.bind(null, pool),
    glm: fitRegression.bind(null, pool),
    predict: predictResponse.bind(null, pool) as Engine["predict"],
    impute: imputeRows.bind(null, pool) as Engine["impute"],
    bootstrap: bootstrapSelection.bind(null, pool) as Engine["bootstrap"],
    compare: compareNetworks.bind(null, pool),
    validate: validateRegression.bind(null, pool),
    dispose: () => pool.dispose(),
  };
}

const shared = /* @__PURE__ */ new Pool({});

/**
 * Selects a Gaussian graphical model: which numeric columns stay related given all the others.
 * Every observed value counts, and values are taken to be missing at random.
 * @example
 * const network = await ggm(rows, { exclude: ["id"] });
 * console.table(network.edges);
 */
export function ggm(data: Data, options?: GgmOptions): Promise<Network> {
  return fitNetwork(shared, data, options);
}

/**
 * Selects the predictors of a regression on a number, a count or a category. They may be numeric or categorical,
 * and their values are taken to be missing at random.
 * @example
 * const fit = await glm(rows, { response: "died" });
 * console.table(fit.coefficients);
 */
export function glm(data: Data, options: GlmOptions): Promise<Regression> {
  return fitRegression(shared, data, options);
}

/**
 * Gives each row's expected response, averaging over the predictors that the row lacks.
 * For the binomial family this is the probability of `fit.event`. For the ordinal and multinomial
 * families it is an object of probabilities by level, so write `predict<Probabilities>`.
 */
export function predict<Prediction extends number | Probabilities = number>(
  fit: Regression,
  data: Data,
  options?: PredictOptions,
): Promise<WithWarnings<Prediction>> {
  return predictResponse(shared, fit, data, options);
}

/** Gives `draws` copies of the rows, each with its holes filled at random from the model. */
export function impute(
  model: Network | Regression,
  data: Data,
  options: ImputeOptions & { draws: number },
): Promise<WithWarnings<Row[]>>;
/** Gives the rows with holes filled by conditional means or most likely levels. All other cells are untouched. */
export function impute(
  model: Network | Regression,
  data: Data,
  options?: ImputeOptions & { draws?: undefined },
): Promise<WithWarnings<Row>>;
/** Gives the rows with their holes filled: one table, or an array of tables if `draws` is set. */
export function impute(
  model: Network | Regression,
  data: Data,
  options?: ImputeOptions,
): Promise<WithWarnings<Row> | WithWarnings<Row[]>>;
export function impute(model: Network | Regression, data: Data, options?: ImputeOptions): Promise<unknown> {
  return imputeRows(shared, model, data, options);
}

/** Repeats the whole selection on ever fewer rows, and tells how far the centralities keep their order. */
export function bootstrap(model: Network, data: Data, options: CaseDropOptions): Promise<CaseDropBootstrap>;
/** Repeats the whole selection on resampled rows, and tells how often each edge is chosen. */
export function bootstrap(model: Network, data: Data, options?: BootstrapOptions): Promise<NetworkBootstrap>;
/** Repeats the whole selection on resampled rows, and tells how often each term is chosen. */
export function bootstrap(model: Regression, data: Data, options?: BootstrapOptions): Promise<RegressionBootstrap>;
/** Repeats the whole selection on resampled rows, and tells how often each edge or term is chosen. */
export function bootstrap(
  model: Network | Regression,
  data: Data,
  options?: BootstrapOptions,
): Promise<NetworkBootstrap | RegressionBootstrap>;
export function bootstrap(
  model: Network | Regression,
  data: Data,
  options?: BootstrapOptions | CaseDropOptions,
): Promise<unknown> {
  return bootstrapSelection(shared, model, data, options);
}

/**
 * Selects a network for each of two groups, with the options of `network`, and tests their differences by permutation.
 * @example
 * const { structure, edges } = await compare(network, rows, { by: "sex" });
 */
export function compare(network: Network, data: Data, options: CompareOptions): Promise<Comparison> {
  return compareNetworks(shared, network, data, options);
}

/** Cross-validates a regression: each fold is predicted by a whole new selection on the other rows. */
export function validate(fit: Regression, data: Data, options?: ValidateOptions): Promise<Validation> {
  return validateRegression(shared, fit, data, options);
}
