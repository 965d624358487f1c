// Makes tables from recipes. Only the latest is kept: any other is read again when it is asked for.

import { type ReadOptions, readTable, type Table } from "gems-wasm";
import { type Change, columnsOf, type Filter, type Recipe } from "../state/recipe.ts";
import { edit, limitsOf } from "./edits.ts";
import type { Control } from "./protocol.ts";

/** The steps of a recipe as they were taken: without those for columns that the file lacks. */
export interface Steps {
  options: ReadOptions;
  filters: Filter[];
  changes: Change[];
  /** The recoded columns in which some holes stand for text such as "<0.5". */
  censored: string[];
}

interface Made {
  steps: Steps;
  asRead: Table;
  rows: Table;
}

/** Remembers one value, under the inputs that it was made from. */
class Latest<T> {
  #key?: string;
  #value?: Promise<T>;

  get(inputs: unknown[], make: () => Promise<T>): Promise<T> {
    const key = JSON.stringify(inputs);
    if (this.#value && key === this.#key) return this.#value;
    this.clear();
    const value = make();
    [this.#key, this.#value] = [key, value];
    // A reader that did not load may load next time.
    value.catch(() => this.#value === value && this.clear());
    return value;
  }

  clear(): void {
    this.#value = undefined;
  }
}

const headers = new Latest<string[]>();
const files = new Latest<Table>();
const tables = new Latest<Made>();

function readFile({ source }: Recipe, options: ReadOptions): Promise<Table> {
  return files.get([source.id, options], () => readTable(source.file, options));
}

/** Option `missing` is either one list or a list for each column. */
async function readOptions(recipe: Recipe): Promise<ReadOptions> {
  const { source, codes } = recipe;
  const options = codes.literal.length > 0 ? { ...recipe.options, literal: codes.literal } : recipe.options;
  const shared = codes.everywhere.length > 0 ? { ...options, missing: codes.everywhere } : options;
  const names = await headers.get([source.id, options], async () => (await readFile(recipe, shared)).columns);
  const own = new Map(codes.byColumn);
  if (!names.some((name) => own.has(name))) return shared;
  const lists = names.map((name) => [name, [...codes.everywhere, ...(own.get(name) ?? [])]] as const);
  return { ...options, missing: Object.fromEntries(lists.filter(([, list]) => list.length > 0)) };
}

export function makeTable(recipe: Recipe): Promise<Made> {
  return tables.get([{ ...recipe, source: recipe.source.id }], async () => {
    const options = await readOptions(recipe);
    const asRead = await readFile(recipe, options);
    const names = new Set(asRead.columns);
    const filters = recipe.filters.filter((filter) => columnsOf(filter).every((name) => names.has(name)));
    const changes = recipe.changes.filter((change) => names.has(change.column));
    const censored = changes.flatMap(({ kind, column }) =>
      kind === "recode" && limitsOf(asRead, column).length > 0 ? [column] : [],
    );
    return { steps: { options, filters, changes, censored }, asRead, rows: edit(asRead, filters, changes) };
  });
}

export async function rowsOf(recipe: Recipe): Promise<Table> {
  return (await makeTable(recipe)).rows;
}

export function forget(_: Control): void {
  for (const latest of [headers, files, tables]) latest.clear();
}
