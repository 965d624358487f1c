import { abortRules } from "../check/common.ts";
import { withWarnings } from "../check/messages.ts";
import { checkOptions } from "../check/rules.ts";
import type { Warning, WithWarnings } from "../check/types.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { Data } from "../table/types.ts";
import type { PredictOptions, Probabilities, Regression } from "./glm.types.ts";
import { outcomesOf, readSaved, withTable } from "./saved.ts";

export async function predictResponse<Prediction extends number | Probabilities = number>(
  pool: Pool,
  fit: Regression,
  data: Data,
  options?: PredictOptions,
): Promise<WithWarnings<Prediction>> {
  const control = checkOptions<PredictOptions>("predict", options, abortRules);
  const saved = readSaved("predict", fit);
  if ("network" in saved.field) {
    throw new GemsError(
      "bad_result",
      "predict needs a result of glm, as a network has no response. Use impute instead.",
    );
  }
  const levels = fit.family === "ordinal" || fit.family === "multinomial" ? outcomesOf(fit) : undefined;
  // New rows may hold anything in the response's column.
  return withTable(pool, { ...saved, response: [], cluster: undefined }, data, async (table) => {
    const request = { op: "predict", ...saved.field } as const;
    const { result, values } = await send<{ warnings: Warning[] }>(pool.main, request, table, control);
    const predictions = levels ? byLevel(values, levels) : Array.from(values);
    return withWarnings(predictions as Prediction[], [...table.warnings, ...result.warnings]);
  });
}

function byLevel(values: Float64Array, levels: string[]): Probabilities[] {
  return Array.from({ length: values.length / levels.length }, (_, i) =>
    Object.fromEntries(levels.map((level, k) => [level, values[i * levels.length + k]])),
  );
}
