// What the page needs to know of a table without holding its rows.

import { type Cell, type ColumnDescription, describeColumns, type Table, type Warning } from "gems-wasm";
import type { Recipe, Value } from "../state/recipe.ts";
import { isHole, limitsOf, toNumber } from "./edits.ts";
import type { Control } from "./protocol.ts";
import { scaleColumns } from "./scales.ts";
import { makeTable, type Steps } from "./tables.ts";

export interface Profile {
  description: ColumnDescription;
  /** Its first few different values. */
  sample: string[];
  /** Its different values in order, if it is a category or has few. */
  levels: string[] | null;
  /** Whether those are worded points of a scale. */
  scale: boolean;
  /** How many of its cells hold text, and how many can be taken as numbers. */
  texts: number;
  numbers: number;
  /** How many words became missing when it was turned into numbers. */
  lost: number;
  least: number;
  whole: boolean;
}

export interface Reading {
  recipe: Recipe;
  steps: Steps;
  rows: number;
  /** Before any were left out. */
  rowsRead: number;
  profiles: Profile[];
  warnings: Warning[];
}

const FEW = 20;
const SAMPLE = 8;

function profile(description: ColumnDescription, rows: Table, scale: boolean): Profile {
  const distinct = new Set<Cell>();
  let [texts, numbers, lost, least, whole] = [0, 0, 0, Infinity, true];
  for (const row of rows) {
    const cell = row[description.name];
    if (Number.isNaN(cell)) lost++;
    if (isHole(cell)) continue;
    if (typeof cell !== "number") texts++;
    if (distinct.size <= FEW) distinct.add(cell);
    const number = toNumber(cell);
    if (Number.isNaN(number)) continue;
    numbers++;
    least = Math.min(least, number);
    whole &&= Number.isInteger(number);
  }
  const few = distinct.size <= FEW && description.type === "numeric";
  const values = [...new Set([...distinct].map(toNumber))].filter((value) => !Number.isNaN(value));
  const levels = description.order ?? description.levels ?? (few ? values.sort((a, b) => a - b).map(String) : null);
  const sample = (levels ?? [...distinct]).slice(0, SAMPLE).map((cell) => String(cell).slice(0, 80));
  return { description, sample, levels, scale, texts, numbers, lost, least, whole };
}

export async function describe(_: Control, recipe: Recipe): Promise<Reading> {
  const { steps, asRead, rows } = await makeTable(recipe);
  const columns = describeColumns(rows);
  const scales = scaleColumns(columns);
  const profiles = columns.map((description) => profile(description, rows, scales.has(description.name)));
  return { recipe, steps, rows: rows.length, rowsRead: asRead.length, profiles, warnings: columns.warnings };
}

export interface Tally {
  /** A column's values as read, with their counts. Of a long list, only the holes and the commonest words. */
  values: [Value, number][];
  complete: boolean;
}

const MOST_LISTED = 60;
const collator = new Intl.Collator("en", { numeric: true });

export async function tally(_: Control, recipe: Recipe, column: string): Promise<Tally> {
  const counts = new Map<Value, number>();
  const { asRead } = await makeTable(recipe);
  const limits = new Map(limitsOf(asRead, column).flatMap(({ text, rows }) => rows.map((row) => [row, text])));
  for (const row of asRead) {
    const value = (row[column] ?? limits.get(row) ?? null) as Value;
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const complete = counts.size <= MOST_LISTED;
  const values = [...counts]
    .filter(([value]) => complete || value === null || Number.isNaN(Number(value)))
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_LISTED)
    .sort(([a], [b]) => {
      if (a === null || b === null) return a === null ? 1 : -1;
      return typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
    });
  return { values, complete };
}
