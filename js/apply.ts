// Using a result on a table.

import type { Pool } from "./engine/pool.ts";
import { send } from "./engine/request.ts";
import { GemsError } from "./errors.ts";
import { checkOptions, DEFAULT_SEED, imputeRules, predictRules } from "./options.ts";
import { blame, readSaved } from "./saved.ts";
import { fillRows, type TypedColumn, type TypedTable, tableForModel } from "./table/index.ts";
import type { Abortable, Data, ImputeOptions, Network, Regression, Warning, WithWarnings } from "./types.ts";

/** The most cells, over all draws, that impute returns. Each becomes a property of a row object. */
const MAX_IMPUTED_CELLS = 50_000_000;

function withWarnings<T>(items: T[], ...lists: Warning[][]): WithWarnings<T> {
  return Object.defineProperty(items, "warnings", { value: lists.flat() }) as WithWarnings<T>;
}

export async function predictResponse(
  pool: Pool,
  fit: Regression,
  data: Data,
  options?: Abortable,
): Promise<WithWarnings<number>> {
  const control = checkOptions<Abortable>("predict", options, predictRules);
  const saved = readSaved("predict", fit);
  const { field, variables } = saved;
  if ("network" in field) {
    throw new GemsError(
      "bad_result",
      "predict needs a result of glm, as a network has no response. Use impute instead.",
    );
  }
  let table: TypedTable;
  try {
    table = tableForModel(data, variables);
  } catch (fault) {
    return blame(pool, saved, fault);
  }
  const { result, values } = await send<{ warnings: Warning[] }>(
    pool.main,
    { op: "predict", ...field },
    table,
    control,
  );
  return withWarnings(Array.from(values), table.warnings, result.warnings);
}

export async function imputeRows(
  pool: Pool,
  model: Network | Regression,
  data: Data,
  options?: ImputeOptions,
): Promise<WithWarnings<unknown>> {
  const { draws = 0, seed = DEFAULT_SEED, signal } = checkOptions<ImputeOptions>("impute", options, imputeRules);
  const saved = readSaved("impute", model);
  const { field, variables, response } = saved;
  let table: TypedTable;
  try {
    table = tableForModel(data, [...variables, ...response]);
  } catch (fault) {
    return blame(pool, saved, fault);
  }
  const { rows } = table;
  const cells = draws * rows * table.columns.length;
  if (cells > MAX_IMPUTED_CELLS) {
    throw new GemsError(
      "too_large",
      `${draws} draws of this table make ${cells} cells, past the limit of ${MAX_IMPUTED_CELLS}. ` +
        "Ask for fewer draws at a time, with a new seed each time.",
    );
  }
  type Imputed = { tables: Omit<TypedColumn, "values">[][]; warnings: Warning[] };
  const { result, values } = await send<Imputed>(pool.main, { op: "impute", ...field, draws, seed }, table, { signal });
  let end = 0;
  const tables = result.tables.map((columns) => {
    const completed = columns.map((column) => {
      end += rows;
      return { ...column, values: values.subarray(end - rows, end) };
    });
    return fillRows(data, completed);
  });
  return withWarnings<unknown>(draws ? tables : tables[0], table.warnings, result.warnings);
}
