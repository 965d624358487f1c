import type { BootstrapProgress, NetworkBootstrap, Progress, RegressionBootstrap } from "gems-wasm";
import { ask } from "../desk/client.ts";
import type { Completeness, Result } from "../desk/models.ts";
import type { Reading } from "../desk/profile.ts";
import type { Control } from "../desk/protocol.ts";
import type { Saved } from "../desk/saved.ts";
import type { Plan } from "./plan.ts";
import { isPrepared } from "./recipe.ts";

/** What has been done to test a result. */
export interface Checks {
  stability?: NetworkBootstrap | RegressionBootstrap;
}

/** All that is shown of a result, whether it was fitted here or opened from a file. */
export interface Findings extends Checks {
  result: Result;
  /** What the file says that each variable is. */
  descriptions?: Record<string, string>;
}

/** A result with all that led to it, so that later edits to the form cannot change its downloads. */
export interface Answer extends Findings {
  reading: Reading;
  plan: Plan;
  complete: Completeness;
}

export async function analyse(reading: Reading, plan: Plan, control: Control<Progress>): Promise<Answer> {
  const numeric = reading.profiles.flatMap(({ description: { name, type } }) => (type === "numeric" ? [name] : []));
  const described = reading.profiles.flatMap(({ description: { name, description } }) =>
    description ? [[name, description]] : [],
  );
  return {
    reading,
    plan,
    descriptions: Object.fromEntries(described),
    ...(await ask("fit", control, reading.recipe, plan, numeric)),
  };
}

export async function checkStability(
  { reading, result }: Answer,
  resamples: number,
  control: Control<BootstrapProgress>,
): Promise<Checks> {
  return { stability: await ask("resample", control, reading.recipe, result, { resamples }) };
}

/** The result as it is saved: with what was done to the table, which new rows will need too. */
export function toSaved({ result, reading: { recipe, steps } }: Answer): Saved {
  const preparation = { codes: recipe.codes, filters: steps.filters, changes: steps.changes };
  return isPrepared(preparation) ? { ...result, preparation } : result;
}
