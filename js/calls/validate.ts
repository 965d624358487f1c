import { checkOptions, type Rules, whole } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import type { Data } from "../table/types.ts";
import type { Regression } from "./glm.types.ts";
import { readKind, resampleRules, resamplesRule, runStudy } from "./resample.ts";
import { outcomesOf, withTable } from "./saved.ts";
import type { ValidateOptions, Validation } from "./validate.types.ts";

const validateRules: Rules<ValidateOptions> = { folds: resamplesRule(2), repeats: whole(1, 100), ...resampleRules };

/** Go gives each row's prediction as a list. */
type Scores = Omit<Validation, "predictions"> & { predictions: (number[] | null)[] };

export async function validateRegression(
  pool: Pool,
  fit: Regression,
  data: Data,
  given?: ValidateOptions,
): Promise<Validation> {
  const options = checkOptions<ValidateOptions>("validate", given, validateRules);
  const { folds = 10, repeats = 1 } = options;
  options.signal?.throwIfAborted();
  const saved = readKind("validate", fit, "regression", "For the stability of a network, use bootstrap.");
  const levels = fit.family === "ordinal" || fit.family === "multinomial" ? outcomesOf(fit) : undefined;
  const study = { phase: "validate", total: folds * repeats, design: { kind: "validate", folds, repeats } } as const;
  const scores = await withTable(pool, saved, data, (table) =>
    runStudy<Scores, "validate">(pool, { ...study, field: saved.field, table }, options),
  );
  const shape = (row: number[]) => (levels ? Object.fromEntries(levels.map((level, k) => [level, row[k]])) : row[0]);
  return { ...scores, predictions: scores.predictions.map((row) => row && shape(row)) };
}
