// Hands out the numbered fits of a study to workers. The statistics are in the Go package resample.

import { abortRules, callback, DEFAULT_SEED, seedRule } from "../check/common.ts";
import { type Rules, whole } from "../check/rules.ts";
import type { Control, Lane } from "../engine/lane.ts";
import type { Pool } from "../engine/pool.ts";
import { type Design, type Request, send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { TypedTable } from "../table/index.ts";
import type { Resampled, ResampleOptions } from "./resample.types.ts";
import { readSaved } from "./saved.ts";

export const resampleRules: Rules<ResampleOptions<string>> = {
  seed: seedRule,
  workers: whole(1, 64),
  onProgress: callback,
  ...abortRules,
};

export const resamplesRule = (least: number) => whole(least, 100_000);

/** Reads a result that must be of one kind. */
export function readKind(
  caller: string,
  model: unknown,
  kind: "network" | "regression",
  remedy: string,
): ReturnType<typeof readSaved> {
  const saved = readSaved(caller, model);
  if (!(kind in saved.field))
    throw new GemsError("bad_result", `The first argument of ${caller} must be a ${kind}. ${remedy}`);
  return saved;
}

/** A study of package resample: `total` fits, and their summary. */
interface Study<Phase> {
  phase: Phase;
  total: number;
  design: Omit<Design, "id">;
  field: Pick<Request, "network" | "regression">;
  table: TypedTable;
}

const NO_TABLE = { rows: 0, columns: [] };
let studies = 0;

export async function runStudy<Result extends Resampled, Phase extends string>(
  pool: Pool,
  { phase, total, design, field, table }: Study<Phase>,
  { seed = DEFAULT_SEED, workers, signal, onProgress }: ResampleOptions<Phase>,
): Promise<Result> {
  const id = ++studies;
  const prepared = new Set<Lane>();
  let [taken, finished] = [0, 0];
  const report = onProgress && (() => onProgress({ phase, iteration: finished, total }));

  /** A worker holds the study once it has been sent, until another study or a restart takes it away. */
  async function ask<Answer>(lane: Lane, request: Request, signal: Control["signal"]): Promise<Answer> {
    const control = { signal, onProgress: report };
    if (prepared.has(lane)) {
      const { result } = await send<Answer | null>(lane, { ...request, study: { id } }, NO_TABLE, control);
      if (result) return result;
    }
    prepared.add(lane);
    return (await send<Answer>(lane, { ...request, ...field, seed, study: { id, ...design } }, table, control)).result;
  }

  // A fit depends only on the seed and its number, so it does not matter which worker takes it.
  const replicates: unknown[] = [];
  await pool.spread({ most: total, workers, signal }, async (lane, signal) => {
    while (taken < total) {
      const resample = taken++;
      replicates[resample] = await ask(lane, { op: "resample", resample }, signal);
      signal.throwIfAborted();
      finished++;
      report?.();
    }
  });
  const result = await ask<Result>(pool.main, { op: "summarise", replicates }, signal);
  return { ...result, seed, warnings: [...table.warnings, ...result.warnings] };
}
