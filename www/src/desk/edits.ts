// Applies a preparation to rows. wording/code.ts writes the same steps as code, and the two must agree.

import type { Cell, Row, Table } from "gems-wasm";
import { type Change, type Filter, logName } from "../state/recipe.ts";
import { mention, whole } from "../wording/format.ts";

/** Text that is no number gives NaN, which is missing. */
export function toNumber(cell: Cell): number {
  return Number(cell ?? Number.NaN);
}

export function isHole(cell: Cell): boolean {
  return cell === null || cell === undefined || Number.isNaN(cell);
}

function matcher(filter: Exclude<Filter, { kind: "counts" }>): (row: Row, i: number) => boolean {
  if (filter.kind === "rows") {
    const numbers = new Set(filter.numbers);
    return (_, i) => numbers.has(i + 1);
  }
  const seen = new Set<Cell>();
  if (filter.kind === "copies") {
    return (row) => seen.size === seen.add(JSON.stringify(filter.columns.map((name) => row[name]))).size;
  }
  const { column, test, value } = filter;
  const matches = {
    is: (cell: Cell) => cell === value,
    isNot: (cell: Cell) => cell !== value,
    below: (cell: Cell) => toNumber(cell) < Number(value),
    above: (cell: Cell) => toNumber(cell) > Number(value),
    missing: (cell: Cell) => cell === null,
    repeats: (cell: Cell) => cell !== null && seen.size === seen.add(cell).size,
  }[test];
  return (row) => matches(row[column]);
}

const MOST_CASES = 1_000_000;

function cases(rows: Row[], column: string): Row[] {
  const counts = rows.map((row) => Number(row[column]));
  if (!counts.every((count) => Number.isInteger(count) && count >= 0) || counts.reduce((a, b) => a + b) > MOST_CASES) {
    throw new Error(
      `Column "${mention(column)}" must hold whole counts, which add up to at most ${whole(MOST_CASES)}.`,
    );
  }
  return rows.flatMap((row, i) => Array.from({ length: counts[i] }, () => ({ ...row })));
}

function rowsAfter(rows: Row[], filter: Filter): Row[] {
  if (filter.kind === "counts") return cases(rows, filter.column);
  const matches = matcher(filter);
  return rows.filter((row, i) => !matches(row, i));
}

function applyFilter(rows: Row[], filter: Filter): void {
  let kept = 0;
  for (const row of rowsAfter(rows, filter)) rows[kept++] = row;
  rows.length = kept;
  if (kept === 0) throw new Error("No row would be left. Remove a rule under “Leave out some rows”.");
}

/** The texts such as "<0.5" that some holes of a column stand for, each with its rows. */
export function limitsOf({ codebook }: Table, column: string) {
  return codebook.find(({ name }) => name === column)?.censored ?? [];
}

function applyChange(rows: Table, change: Change): void {
  const { column } = change;
  if (change.kind === "recode") {
    for (const limit of limitsOf(rows, column)) for (const row of limit.rows) row[column] = limit.text;
    const values = new Map<Cell, Cell>(change.pairs);
    for (const row of rows) if (values.has(row[column])) row[column] = values.get(row[column]);
  } else if (change.kind === "number") {
    for (const row of rows) if (row[column] !== null) row[column] = Number(row[column]);
  } else {
    const [name, log] = [logName(change), change.plusOne ? Math.log1p : Math.log];
    if (!rows.columns.includes(name)) rows.columns.push(name);
    rows.forEach((row, i) => {
      const value = toNumber(row[column]);
      row[name] = Number.isNaN(value) ? null : log(value);
      if (Number.isNaN(value) || Number.isFinite(row[name])) return;
      throw new Error(
        `Column "${mention(column)}" holds ${value} in row ${i + 1}, where ${mention(name)} has no value. ` +
          "If it means missing, list it under “Codes that mean missing”.",
      );
    });
  }
}

/** The table that was read stays as it is. */
export function edit(table: Table, filters: Filter[], changes: Change[]): Table {
  if (filters.length + changes.length === 0) return table;
  // A clone keeps what travels with the table, and the ties from that to its rows.
  const rows = structuredClone(table);
  for (const filter of filters) applyFilter(rows, filter);
  for (const change of changes) applyChange(rows, change);
  return rows;
}
