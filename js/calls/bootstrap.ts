import { checkOptions, oneOf, type Rules } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { GemsError } from "../errors.ts";
import type { Data } from "../table/types.ts";
import type { BootstrapOptions, CaseDropOptions } from "./bootstrap.types.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";
import { resampleRules, resamplesRule, runStudy } from "./resample.ts";
import type { Resampled } from "./resample.types.ts";
import { readSaved, withTable } from "./saved.ts";

type Options = BootstrapOptions | CaseDropOptions;

const bootstrapRules: Rules<Options> = {
  type: oneOf("nonparametric", "cases"),
  resamples: resamplesRule(1),
  ...resampleRules,
};

const DEFAULT_RESAMPLES = { bootstrap: 200, cases: 500 };

export async function bootstrapSelection(
  pool: Pool,
  model: Network | Regression,
  data: Data,
  given?: Options,
): Promise<Resampled> {
  const options = checkOptions<Options>("bootstrap", given, bootstrapRules);
  const kind = options.type === "cases" ? "cases" : "bootstrap";
  const { resamples = DEFAULT_RESAMPLES[kind] } = options;
  options.signal?.throwIfAborted();
  const saved = readSaved("bootstrap", model);
  const { field } = saved;
  if (kind === "cases" && "regression" in field) {
    throw new GemsError("bad_option", 'Option type is "cases", which is for networks. Leave it out, or use validate.');
  }
  return withTable(pool, saved, data, (table) =>
    runStudy(pool, { phase: "bootstrap", total: resamples, design: { kind, resamples }, field, table }, options),
  );
}
