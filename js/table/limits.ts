import { grouped } from "../check/messages.ts";
import { GemsError } from "../errors.ts";

/** The largest input that is accepted. docs/data.md lists the same figures. */
export const LIMITS = {
  rows: 2_000_000,
  columns: 50_000,
  cells: 20_000_000,
  levels: 200,
  /** Of a file, both as stored and once expanded. */
  bytes: 250_000_000,
} as const;

/** Refuses a table of at least this size if it is past a limit. */
export function checkSize(rows: number, columns: number): void {
  if (rows > LIMITS.rows) refuse(LIMITS.rows, "rows", "Use a sample of the rows.");
  if (columns > LIMITS.columns) refuse(LIMITS.columns, "columns", "Keep only the columns you need.");
  checkCells(rows * columns);
}

export function checkCells(cells: number): void {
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
