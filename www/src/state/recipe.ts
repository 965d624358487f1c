import type { ReadOptions } from "gems-wasm";
import type { Source } from "./source.ts";

/** A cell that the page can name: in a control, in saved JSON and in the copied code. */
export type Value = string | number | boolean | null;

export type Code = string | number;

/** The codes that mean missing. */
export interface Codes {
  everywhere: Code[];
  byColumn: [column: string, codes: Code[]][];
  /** Spellings such as NA that do not. */
  literal: string[];
}

export type Test = "is" | "isNot" | "below" | "above" | "missing" | "repeats";

/** Says which rows there are. Row numbers count from 1, among the rows that earlier filters left. */
export type Filter =
  | { kind: "where"; column: string; test: Test; value: Value }
  | { kind: "rows"; numbers: number[] }
  /** Leaves out the rows that repeat an earlier one in all of these columns. */
  | { kind: "copies"; columns: string[] }
  /** Turns the cells of a cross-table into cases: each row comes as often as this column says. */
  | { kind: "counts"; column: string };

export function columnsOf(filter: Filter): string[] {
  if (filter.kind === "rows") return [];
  return filter.kind === "copies" ? filter.columns : [filter.column];
}

export type Change =
  | { kind: "recode"; column: string; pairs: [from: Value, to: Value][] }
  | { kind: "number"; column: string }
  /** Adds a column, and leaves the first as it is. */
  | { kind: "log"; column: string; plusOne: boolean };

/** What is done to the values of a file. A saved model carries it, so that new rows are treated alike. */
export interface Preparation {
  codes: Codes;
  filters: Filter[];
  changes: Change[];
}

/** All that it takes to make a table again from its file. */
export interface Recipe extends Preparation {
  source: Source;
  options: Omit<ReadOptions, "missing" | "literal">;
}

export const CHANGE_ORDER: Change["kind"][] = ["recode", "number", "log"];

export function plainRecipe(source: Source): Recipe {
  return { source, options: {}, codes: { everywhere: [], byColumn: [], literal: [] }, filters: [], changes: [] };
}

export function isPrepared({ codes, filters, changes }: Preparation): boolean {
  return [codes.everywhere, codes.byColumn, codes.literal, filters, changes].some((list) => list.length > 0);
}

export function logName({ column, plusOne }: { column: string; plusOne: boolean }): string {
  return plusOne ? `log(1 + ${column})` : `log(${column})`;
}

export function findChange<Kind extends Change["kind"]>({ changes }: Preparation, kind: Kind, column: string) {
  return changes.find((change): change is Change & { kind: Kind } => change.kind === kind && change.column === column);
}

export function withoutChange(recipe: Recipe, kind: Change["kind"], column: string): Recipe {
  return { ...recipe, changes: recipe.changes.filter((change) => change !== findChange(recipe, kind, column)) };
}

/** A column has at most one change of each kind. */
export function withChange(recipe: Recipe, change: Change): Recipe {
  const changes = [...withoutChange(recipe, change.kind, change.column).changes, change];
  return { ...recipe, changes: CHANGE_ORDER.flatMap((kind) => changes.filter((other) => other.kind === kind)) };
}

export function withFilter(recipe: Recipe, filter: Filter): Recipe {
  return { ...recipe, filters: [...recipe.filters, filter] };
}

export function codesOf({ codes }: Preparation, column: string): Code[] {
  return codes.byColumn.find(([name]) => name === column)?.[1] ?? [];
}

export function withCodes(recipe: Recipe, column: string, codes: Code[]): Recipe {
  const byColumn = recipe.codes.byColumn.filter(([name]) => name !== column);
  if (codes.length > 0) byColumn.push([column, codes]);
  return { ...recipe, codes: { ...recipe.codes, byColumn } };
}

export function withLiteral(recipe: Recipe, literal: string[]): Recipe {
  return { ...recipe, codes: { ...recipe.codes, literal } };
}

/** Typed text as a number if it is plainly one. */
export function parseValue(typed: string): Code {
  const text = typed.trim().replace(/^−/, "-");
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Splits "-99, refused" into codes. */
export function parseCodes(text: string): Code[] {
  return text
    .split(/[,;]/)
    .map(parseValue)
    .filter((code) => code !== "");
}
