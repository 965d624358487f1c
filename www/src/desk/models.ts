// The package's calls, on the table of a recipe.

import {
  bootstrap,
  type Cell,
  compare,
  ggm,
  glm,
  impute,
  type Network,
  type Progress,
  type Regression,
  type ResampleProgress,
  type Table,
  validate,
} from "gems-wasm";
import { jsonFile } from "../files/save.ts";
import type { Plan } from "../state/plan.ts";
import type { Recipe } from "../state/recipe.ts";
import { csv } from "./csv.ts";
import { isHole, toNumber } from "./edits.ts";
import type { Control } from "./protocol.ts";
import { rowsOf } from "./tables.ts";

export type Result = Network | Regression;

export interface Completeness {
  /** The rows that have a value for every variable considered. */
  rows: number;
  /** The variable whose holes cost most, and the complete rows if it were left out. */
  without?: { name: string; rows: number };
}

/** Whether a cell counts as missing: among numbers, so does a word. */
export function lacks(cell: Cell, numeric: boolean): boolean {
  return isHole(cell) || (numeric && Number.isNaN(toNumber(cell)));
}

function completeness(rows: Table, result: Result, numeric: Set<string>): Completeness {
  const names = (result.kind === "ggm" ? result.nodes : result.forest.nodes).map((node) => node.name);
  const response = result.kind === "glm" ? result.options.response : undefined;
  const onlyHole = new Map<string, number>();
  let complete = 0;
  for (const row of rows) {
    if (response !== undefined && lacks(row[response], numeric.has(response))) continue;
    const holes = names.filter((name) => lacks(row[name], numeric.has(name)));
    if (holes.length === 0) complete++;
    if (holes.length === 1) onlyHole.set(holes[0], (onlyHole.get(holes[0]) ?? 0) + 1);
  }
  const [worst] = [...onlyHole].sort((a, b) => b[1] - a[1]);
  return { rows: complete, without: worst && { name: worst[0], rows: complete + worst[1] } };
}

export async function fit(control: Control<Progress>, recipe: Recipe, plan: Plan, numeric: string[]) {
  const rows = await rowsOf(recipe);
  const result: Result = await (plan.task === "ggm"
    ? ggm(rows, { ...plan.options, ...control })
    : glm(rows, { ...plan.options, ...control }));
  return { result, complete: completeness(rows, result, new Set(numeric)) };
}

type Refitting = Control<ResampleProgress<string>>;

export async function resample(control: Refitting, recipe: Recipe, result: Result, resamples: number) {
  return bootstrap(result, await rowsOf(recipe), { resamples, ...control });
}

export async function dropCases(control: Refitting, recipe: Recipe, network: Network, resamples: number) {
  return bootstrap(network, await rowsOf(recipe), { type: "cases", resamples, ...control });
}

export async function compareGroups(
  control: Refitting,
  recipe: Recipe,
  network: Network,
  options: { by: string; resamples: number },
) {
  return compare(network, await rowsOf(recipe), { ...options, ...control });
}

export async function crossValidate(control: Refitting, recipe: Recipe, fit: Regression, folds: number) {
  const validation = await validate(fit, await rowsOf(recipe), { folds, ...control });
  // Each row's prediction is for the download alone, and copying them all would hold up the page.
  return { validation: { ...validation, predictions: [] }, validationFile: jsonFile(validation) };
}

export async function fill({ signal }: Control, recipe: Recipe, result: Result) {
  const rows = await rowsOf(recipe);
  const filled = await impute(result, rows, { signal });
  return { file: csv({}, filled, rows.columns), warnings: filled.warnings };
}
