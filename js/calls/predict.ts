import { abortRules } from "../check/common.ts";
import { withWarnings } from "../check/messages.ts";
import { checkOptions } from "../check/rules.ts";
import type { Warning, WithWarnings } from "../check/types.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { Data } from "../table/types.ts";
import type { PredictOptions, Regression } from "./glm.types.ts";
import { readSaved, withTable } from "./saved.ts";

export async function predictResponse(
  pool: Pool,
  fit: Regression,
  data: Data,
  options?: PredictOptions,
): Promise<WithWarnings<number>> {
  const control = checkOptions<PredictOptions>("predict", options, abortRules);
  const saved = readSaved("predict", fit);
  if ("network" in saved.field) {
    throw new GemsError(
      "bad_result",
      "predict needs a result of glm, as a network has no response. Use impute instead.",
    );
  }
  // New rows may hold anything in the response's column.
  return withTable(pool, { ...saved, response: [] }, data, async (table) => {
    const request = { op: "predict", ...saved.field } as const;
    const { result, values } = await send<{ warnings: Warning[] }>(pool.main, request, table, control);
    return withWarnings(Array.from(values), [...table.warnings, ...result.warnings]);
  });
}
