// Hands out resamples to workers. The statistics are in the Go package resample.

import { abortRules, callback, DEFAULT_SEED, seedRule } from "../check/common.ts";
import { checkOptions, type Rules, whole } from "../check/rules.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import type { Data } from "../table/types.ts";
import type { BootstrapOptions, NetworkBootstrap, RegressionBootstrap } from "./bootstrap.types.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";
import { readSaved, withTable } from "./saved.ts";

const bootstrapRules: Rules<Omit<BootstrapOptions, "type">> = {
  resamples: whole(1, 100_000),
  seed: seedRule,
  workers: whole(1, 64),
  onProgress: callback,
  ...abortRules,
};

const DEFAULT_RESAMPLES = 200;

export async function bootstrapSelection(
  pool: Pool,
  model: Network | Regression,
  data: Data,
  given?: BootstrapOptions,
): Promise<NetworkBootstrap | RegressionBootstrap> {
  const options = checkOptions<Omit<BootstrapOptions, "type">>("bootstrap", given, bootstrapRules);
  const { resamples = DEFAULT_RESAMPLES, seed = DEFAULT_SEED, workers, signal, onProgress } = options;
  signal?.throwIfAborted();
  const saved = readSaved("bootstrap", model);
  const { field } = saved;
  return withTable(pool, saved, data, async (table) => {
    // A resample depends only on the seed and its number, so it does not matter which worker takes it.
    const replicates: unknown[] = new Array(resamples);
    let [taken, finished] = [0, 0];
    await pool.spread({ most: resamples, workers, signal }, async (lane, signal) => {
      while (taken < resamples) {
        const resample = taken++;
        replicates[resample] = (
          await send(lane, { op: "resample", ...field, seed, resample }, table, { signal })
        ).result;
        signal.throwIfAborted();
        onProgress?.({ phase: "bootstrap", iteration: ++finished, total: resamples });
      }
    });
    const request = { op: "summarise", ...field, replicates } as const;
    const { result } = await send<NetworkBootstrap | RegressionBootstrap>(pool.main, request, table, { signal });
    return { ...result, seed, warnings: [...table.warnings, ...result.warnings] };
  });
}
