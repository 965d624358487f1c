// Uses a result on new rows.

import { impute, predict, type Regression, type Table, type Warning } from "gems-wasm";
import type { Recipe } from "../state/recipe.ts";
import { listNames, mention } from "../wording/format.ts";
import { csv } from "./csv.ts";
import { lacks, type Result } from "./models.ts";
import type { Control } from "./protocol.ts";
import { makeTable, type Steps } from "./tables.ts";

export interface ScoredRow {
  number: number;
  /** Its cell in the table's first column. */
  label: string;
  scores: number[];
  /** The model's variables that it lacks. */
  holes: string[];
}

export interface Scores {
  recipe: Recipe;
  steps: Steps;
  rows: number;
  incomplete: number;
  firstColumn: string;
  /** What each score is. A network gives none, but fills the holes. */
  titles: string[];
  /** The first rows. The file has them all. */
  shown: ScoredRow[];
  file: Blob;
  warnings: Warning[];
}

const MOST_SHOWN = 1000;

function variablesOf(result: Result): { name: string; numeric: boolean }[] {
  if (result.kind === "ggm") return result.nodes.map(({ name }) => ({ name, numeric: false }));
  return result.forest.nodes
    .filter(({ name }) => result.selected.includes(name))
    .map(({ name, levels }) => ({ name, numeric: levels === null }));
}

async function predictions(fit: Regression, rows: Table, signal?: AbortSignal) {
  const predicted = await predict(fit, rows, { signal });
  const { response } = fit.options;
  const first: number | object = predicted[0];
  const levels = typeof first === "object" ? fit.outcomes?.map(({ level }) => level) : undefined;
  const chances = levels ?? (fit.event === null ? undefined : [fit.event]);
  const titles = chances?.map((level) => `Probability of ${response} = ${level}`) ?? [`Expected ${response}`];
  const scores = predicted.map((value) => levels?.map((level): number => Object(value)[level]) ?? [Number(value)]);
  // Rows that were scored before keep their old scores.
  const names = titles.map((title) => {
    let name = title;
    while (rows.columns.includes(name)) name += " (new)";
    return name;
  });
  const scored = rows.map((row, i) => ({
    ...row,
    ...Object.fromEntries(names.map((name, k) => [name, scores[i][k]])),
  }));
  return { titles, scores, file: csv({}, scored, [...rows.columns, ...names]), warnings: predicted.warnings };
}

async function guesses(result: Result, rows: Table, signal?: AbortSignal) {
  const filled = await impute(result, rows, { signal });
  return { titles: [], scores: [], file: csv({}, filled, rows.columns), warnings: filled.warnings };
}

export async function score({ signal }: Control, recipe: Recipe, result: Result): Promise<Scores> {
  const { steps, rows } = await makeTable(recipe);
  const variables = variablesOf(result);
  // Every row would get the same score, and look as if it had been scored.
  if (variables.length > 0 && !variables.some(({ name }) => rows.columns.includes(name))) {
    const wanted = listNames(variables.map(({ name }) => name));
    throw new Error(
      `${mention(recipe.source.file.name)} has none of the model’s columns (${wanted}). Its own are ${listNames(rows.columns)}.`,
    );
  }
  const { scores, ...rest } = await (result.kind === "glm"
    ? predictions(result, rows, signal)
    : guesses(result, rows, signal));
  const holes = rows.map((row) =>
    variables.filter(({ name, numeric }) => lacks(row[name], numeric)).map(({ name }) => name),
  );
  const [firstColumn] = rows.columns;
  const shown = rows.slice(0, MOST_SHOWN).map((row, i) => ({
    number: i + 1,
    label: String(row[firstColumn] ?? ""),
    scores: scores[i] ?? [],
    holes: holes[i],
  }));
  const incomplete = holes.filter((names) => names.length > 0).length;
  return { recipe, steps, rows: rows.length, incomplete, firstColumn, shown, ...rest };
}
