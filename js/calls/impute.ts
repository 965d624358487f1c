import { confiner, uniformStream } from "../audit/censored.ts";
import { abortRules, DEFAULT_SEED, seedRule } from "../check/common.ts";
import { grouped, withWarnings } from "../check/messages.ts";
import { checkOptions, type Rules, whole } from "../check/rules.ts";
import type { Warning, WithWarnings } from "../check/types.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { Variable } from "../table/column.ts";
import { rowFiller } from "../table/fill.ts";
import type { Data } from "../table/types.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";
import type { ImputeOptions } from "./impute.types.ts";
import { readSaved, withTable } from "./saved.ts";

const imputeRules: Rules<ImputeOptions> = { draws: whole(1, 1000), seed: seedRule, ...abortRules };

/** The most cells of row objects that impute makes over all draws. It counts the columns that Go never sees. */
const MAX_RETURNED_CELLS = 50_000_000;

export async function imputeRows(
  pool: Pool,
  model: Network | Regression,
  data: Data,
  options?: ImputeOptions,
): Promise<WithWarnings<unknown>> {
  const { draws = 0, seed = DEFAULT_SEED, signal } = checkOptions<ImputeOptions>("impute", options, imputeRules);
  const saved = readSaved("impute", model);
  return withTable(pool, saved, data, async (table, source) => {
    const { rows } = table;
    checkDraws(draws, rows * source.names.length);
    const fillRows = rowFiller(source);
    const position = new Map(source.names.map((name, j) => [name, j]));
    const confiners = new Map(
      table.columns.map((column) => {
        const j = position.get(column.name);
        return [column.name, j === undefined ? undefined : confiner(column, source.cells(j))];
      }),
    );
    const uniform = draws ? uniformStream(seed) : () => 0.5;
    const request = { op: "impute", ...saved.field, draws, seed } as const;
    const { result, values } = await send<{ tables: Variable[][]; warnings: Warning[] }>(pool.main, request, table, {
      signal,
    });
    let end = 0;
    const tables = result.tables.map((columns) => {
      const completed = columns.map((column) => {
        end += rows;
        const filled = values.subarray(end - rows, end);
        confiners.get(column.name)?.(filled, uniform);
        return { ...column, values: filled };
      });
      return fillRows(completed);
    });
    return withWarnings<unknown>(draws ? tables : tables[0], [...table.warnings, ...result.warnings]);
  });
}

function checkDraws(draws: number, cells: number): void {
  if (draws * cells <= MAX_RETURNED_CELLS) return;
  throw new GemsError(
    "too_large",
    `${draws} draws of this table make ${grouped(draws * cells)} cells, past the limit of ${grouped(MAX_RETURNED_CELLS)}. ` +
      "Ask for fewer draws at a time, with a new seed each time.",
  );
}
