import { confiner, uniformStream } from "../audit/censored.ts";
import { DEFAULT_SEED } from "../check/common.ts";
import { grouped, withWarnings } from "../check/messages.ts";
import { checkOptions, type Rules, trueOrFalse, whole } from "../check/rules.ts";
import type { Warning, WithWarnings } from "../check/types.ts";
import type { Pool } from "../engine/pool.ts";
import { type Request, send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { Variable } from "../table/column.ts";
import { rowFiller } from "../table/fill.ts";
import type { TypedTable } from "../table/index.ts";
import type { Source } from "../table/source.ts";
import type { Data } from "../table/types.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";
import type { ImputeOptions } from "./impute.types.ts";
import { resampleRules } from "./resample.ts";
import { readSaved, withTable } from "./saved.ts";

const imputeRules: Rules<ImputeOptions> = { draws: whole(1, 1000), refit: trueOrFalse, ...resampleRules };

/** The most cells of row objects that impute makes over all draws. It counts the columns that Go never sees. */
const MAX_RETURNED_CELLS = 50_000_000;

/** Go's answer: the columns of each completed table, and all their values in that order. */
type Reply = Awaited<ReturnType<typeof send<{ tables: Variable[][]; warnings: Warning[] }>>>;

export async function imputeRows(
  pool: Pool,
  model: Network | Regression,
  data: Data,
  given?: ImputeOptions,
): Promise<WithWarnings<unknown>> {
  const options = checkOptions<ImputeOptions>("impute", given, imputeRules);
  const { draws = 0, seed = DEFAULT_SEED, refit, signal } = options;
  if (refit && !draws) {
    throw new GemsError("bad_option", "Option refit needs option draws, as in { draws: 20, refit: true }.");
  }
  const saved = readSaved("impute", model);
  return withTable(pool, saved, data, async (table, source) => {
    checkDraws(draws, table.rows * source.names.length);
    const rowsOf = rowMaker(table, source, draws ? uniformStream(seed) : () => 0.5);
    const request = { op: "impute", ...saved.field, draws, seed } as const;
    const replies: Reply[] = refit
      ? await refitted(pool, request, table, { ...options, draws })
      : [await send(pool.main, request, table, { signal })];
    const tables = replies.flatMap(rowsOf);
    return withWarnings<unknown>(draws ? tables : tables[0], [...table.warnings, ...replies[0].result.warnings]);
  });
}

/** A draw depends only on the seed and its number, so it does not matter which worker takes it. */
async function refitted(
  pool: Pool,
  request: Request,
  table: TypedTable,
  { draws: total, workers, signal, onProgress }: ImputeOptions & { draws: number },
): Promise<Reply[]> {
  const replies: Reply[] = [];
  let [taken, iteration] = [0, 0];
  const report = onProgress && (() => onProgress({ phase: "impute", iteration, total }));
  await pool.spread({ most: total, workers, signal }, async (lane, signal) => {
    while (taken < total) {
      const resample = taken++;
      replies[resample] = await send(lane, { ...request, refit: true, resample }, table, {
        signal,
        onProgress: report,
      });
      signal.throwIfAborted();
      iteration++;
      report?.();
    }
  });
  return replies;
}

/** Keeps the table as it is now, for a function that turns a reply into tables of rows. */
function rowMaker({ rows, columns }: TypedTable, source: Source, uniform: () => number): (reply: Reply) => object[][] {
  const fillRows = rowFiller(source);
  const typed = new Map(columns.map((column) => [column.name, column]));
  const confiners = new Map(
    source.names.map((name, j) => {
      const column = typed.get(name);
      return [name, column && confiner(column, source.cells(j))];
    }),
  );
  return ({ result, values }) => {
    let end = 0;
    return result.tables.map((variables) => {
      const completed = variables.map((variable) => {
        end += rows;
        const filled = values.subarray(end - rows, end);
        confiners.get(variable.name)?.(filled, uniform);
        return { ...variable, values: filled };
      });
      return fillRows(completed);
    });
  };
}

function checkDraws(draws: number, cells: number): void {
  if (draws * cells <= MAX_RETURNED_CELLS) return;
  throw new GemsError(
    "too_large",
    `${draws} draws of this table make ${grouped(draws * cells)} cells, past the limit of ${grouped(MAX_RETURNED_CELLS)}. ` +
      "Ask for fewer draws at a time, with a new seed each time.",
  );
}
