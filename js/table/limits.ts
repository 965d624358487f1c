import { grouped } from "../check/messages.ts";
import { GemsError } from "../errors.ts";

/** The largest input that is accepted. docs/data.md lists the same figures. */
export const LIMITS = {
  rows: 2_000_000,
  columns: 50_000,
  cells: 20_000_000,
  levels: 200,
  /** The characters of a value with quotes inside it, which take many times their size to remove. */
  quoted: 10_000_000,
  sheets: 10_000,
  /** Of a file, both as stored and once expanded. */
  bytes: 250_000_000,
} as const;

/** Refuses a table of at least this size if it is past a limit. */
export function checkSize(rows: number, columns: number): void {
  if (rows > LIMITS.rows) refuse(LIMITS.rows, "rows", "Use a sample of the rows.");
  if (columns > LIMITS.columns) refuse(LIMITS.columns, "columns", "Keep only the columns you need.");
  checkCells(rows * columns);
}

/** Room for a title, header rows and notes on top of the limits. */
const MARGIN = 100;

/** Refuses a file's grid, whose header is not yet known, if its table must be past a limit. */
export function checkFileSize(rows: number, widest: number, cells: number, transposed = false): void {
  const [cases, variables] = transposed ? [widest, rows] : [rows, widest];
  checkSize(cases - MARGIN, 0);
  checkSize(0, variables - MARGIN);
  checkCells(cells - Math.min(MARGIN * widest + rows, LIMITS.cells / 2));
}

/** No real table packs this many cells into a byte, but a format that counts its repeats can pack any number. */
const CELLS_PER_BYTE = 100;

/** Refuses a small file that stands for a huge table. */
export function checkDensity(cells: number, bytes: number): void {
  if (cells <= 1_000_000 + CELLS_PER_BYTE * bytes) return;
  throw new GemsError(
    "too_large",
    `The file has ${grouped(bytes)} bytes, but stands for more than ${grouped(1_000_000 + CELLS_PER_BYTE * bytes)} cells. ` +
      "Delete stray cells far from the table, or save it as CSV.",
  );
}

export function checkQuoted(characters: number): void {
  if (characters > LIMITS.quoted) refuse(LIMITS.quoted, "characters in one quoted value", "Look for a stray quote.");
}

export function checkSheets(sheets: number): void {
  if (sheets > LIMITS.sheets) refuse(LIMITS.sheets, "sheets", "Save the one that you need.");
}

function checkCells(cells: number): void {
  if (cells > LIMITS.cells) refuse(LIMITS.cells, "cells", "Use fewer rows or columns.");
}

function refuse(limit: number, what: string, remedy: string): never {
  throw new GemsError("too_large", `The table has more than the limit of ${grouped(limit)} ${what}. ${remedy}`);
}

/** Refuses a file of at least this many bytes if it is past the limit. */
export function checkBytes(bytes: number, verb: "is" | "expands to" = "is"): void {
  if (bytes <= LIMITS.bytes) return;
  throw new GemsError(
    "too_large",
    `The file ${verb} more than the limit of ${LIMITS.bytes / 1e6} MB. Save fewer rows or columns.`,
  );
}
