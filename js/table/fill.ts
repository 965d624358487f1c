import { isMissing, isNumberText, tidy } from "./cells.ts";
import type { TypedColumn } from "./column.ts";
import { type Row, toRows } from "./rows.ts";
import type { Cells, Source } from "./source.ts";

/**
 * Keeps the table as it is now, for a function that gives new rows: the holes of the completed columns
 * are filled, and every other cell is as it was.
 */
export function rowFiller({
  names,
  rows: count,
  cells,
  codebook,
}: Source): (completed: readonly TypedColumn[]) => Row[] {
  // Unlike Array.from, slice keeps empty slots.
  const original: unknown[][] = names.map((_, j) => Array.prototype.slice.call(cells(j)));
  return (completed) => {
    const byName = new Map(completed.map((column) => [column.name, column]));
    const columns = names.map((name, j) => {
      const column = byName.get(name);
      return column ? fill(original[j], column) : original[j];
    });
    const rows = toRows(names, columns, count);
    // A key that a row left out stays out, unless it was filled.
    names.forEach((name, j) => {
      rows.forEach((row, i) => {
        if (columns[j][i] === undefined && !(i in original[j])) delete row[name];
      });
    });
    const entries = [...(codebook?.values() ?? [])].map(({ censored: _, ...entry }) => entry);
    const hidden = (value: unknown) => ({ value, writable: true, configurable: true });
    return Object.defineProperties(rows, { columns: hidden([...names]), codebook: hidden(entries) });
  };
}

function fill(cells: Cells, { values, levels }: TypedColumn): unknown[] {
  const filled = Array.from(cells);
  const fills = levels && inKind(levels, filled);
  filled.forEach((cell, i) => {
    const value = values[i];
    // A word among numbers was reported as missing; an unseen label is still an observation.
    const hole = isMissing(cell) || (!fills && typeof cell === "string" && !isNumberText(tidy(cell)));
    if (hole && !Number.isNaN(value)) filled[i] = fills ? fills[value] : value;
  });
  return filled;
}

/** The levels as the kind of value that the column holds: numbers for codes, booleans for booleans. */
function inKind(levels: string[], cells: unknown[]): unknown[] {
  const example = cells.find((cell) => !isMissing(cell));
  if (typeof example === "string") return levels;
  if (levels.every((level) => /^(true|false)$/i.test(level))) {
    const spelled = example === undefined && levels.some((level) => level !== level.toLowerCase());
    return spelled ? levels : levels.map((level) => level.toLowerCase() === "true");
  }
  if (typeof example === "bigint" && levels.every((level) => /^-?\d+$/.test(level))) return levels.map(BigInt);
  return levels.every((level) => Number.isFinite(Number(level))) ? levels.map(Number) : levels;
}
