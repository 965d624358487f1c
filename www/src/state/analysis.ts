import type {
  CaseDropBootstrap,
  Comparison,
  NetworkBootstrap,
  Progress,
  RegressionBootstrap,
  Validation,
} from "gems-wasm";
import { ask } from "../desk/client.ts";
import type { Completeness, Result } from "../desk/models.ts";
import type { Reading } from "../desk/profile.ts";
import type { Control } from "../desk/protocol.ts";
import type { Saved } from "../desk/saved.ts";
import type { Plan } from "./plan.ts";
import { isPrepared, type Preparation } from "./recipe.ts";

/** What has been done to test a result. */
export interface Checks {
  stability?: NetworkBootstrap | RegressionBootstrap;
  cases?: CaseDropBootstrap;
  comparison?: Comparison;
  /** Without its `predictions`, which only the file has. */
  validation?: Validation;
  validationFile?: Blob;
}

/** All that is shown of a result, whether it was fitted here or opened from a file. */
export interface Findings extends Checks {
  result: Result;
  /** What was done to the table, if anything. New rows will need it too. */
  preparation?: Preparation;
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
  const { profiles, recipe, steps } = reading;
  const numeric = profiles.flatMap(({ description: { name, type } }) => (type === "numeric" ? [name] : []));
  const described = profiles.flatMap(({ description: { name, description } }) =>
    description ? [[name, description]] : [],
  );
  const preparation = { codes: recipe.codes, filters: steps.filters, changes: steps.changes };
  return {
    reading,
    plan,
    preparation: isPrepared(preparation) ? preparation : undefined,
    descriptions: Object.fromEntries(described),
    ...(await ask("fit", control, recipe, plan, numeric)),
  };
}

export function toSaved({ result, preparation }: Findings): Saved {
  return preparation ? { ...result, preparation } : result;
}
