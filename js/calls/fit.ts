// What both fits do: type the table, call the engine, and complete its result.

import { frequencyColumn } from "../audit/frequencies.ts";
import { repeatedRows, withRepeatedRows } from "../audit/repeated.ts";
import { abortRules, callback, names } from "../check/common.ts";
import { oneOf, type Rules, whole } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import { tableForFit } from "../table/index.ts";
import { levelLists } from "../table/levels.ts";
import type { Selection } from "../table/select.ts";
import type { Data } from "../table/types.ts";
import type { FitOptions } from "./fit.types.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";

export const fitRules: Rules<FitOptions> = {
  columns: names,
  exclude: names,
  levels: levelLists,
  criterion: oneOf("ebic", "bic", "aic"),
  gamma: [Number.isFinite, "a number, usually from 0 to 1"],
  maxIterations: whole(1, 1e9),
  tolerance: [(value) => Number.isFinite(value) && (value as number) > 0, "a small positive number"],
  onProgress: callback,
  ...abortRules,
};

export async function fit<Result extends Network | Regression>(
  pool: Pool,
  op: Result["kind"],
  data: Data,
  { columns, exclude, levels, signal, onProgress, ...options }: FitOptions,
  roles: Omit<Selection, "columns" | "exclude" | "levels">,
): Promise<Result> {
  signal?.throwIfAborted();
  pool.main.prepare();
  const table = tableForFit(data, { columns, exclude, levels, ...roles });
  const required =
    columns &&
    table.columns.map(({ name }) => name).filter((name) => name !== roles.cluster && name !== roles.exposure);
  const repeated = roles.cluster ? undefined : repeatedRows(table.source, table.columns, roles.response);
  const { result } = await send<Result>(pool.main, { op, options, required }, table, { signal, onProgress });
  if (columns) result.options.columns = columns;
  if (exclude) result.options.exclude = exclude;
  if (levels) result.options.levels = levels;
  result.warnings = [
    ...table.warnings,
    ...frequencyColumn(table.columns, roles.response),
    ...withRepeatedRows(result, repeated),
  ];
  return result;
}
