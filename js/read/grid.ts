// A file cut into cells, before anything is known of its header.

import { tidy } from "../table/cells.ts";

/** A cell of a file: text, or a number of a workbook. A blank is "". */
export type Field = string | number;

/** A row of a file that is not blank. Its fields are made on demand, since a large file's would fill memory. */
export interface Line {
  /** Where the row starts in the file, from 1. */
  number: number;
  /** Whether a blank row comes just before it. */
  afterBlank: boolean;
  /** The number of fields. */
  length: number;
  /** A field, or "" past the end. */
  at(column: number): Field;
}

/** A range of merged cells, by line numbers and columns, both ends included. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** A column of plain numbers, with the point taken for the decimal mark. */
export interface PlainColumn {
  values: Float64Array;
  /** A cell of each shape, such as 950, 007, 1.234 and 0.5: all that decides whether the values are right. */
  examples: string[];
}

export interface Grid {
  lines: Line[];
  /** The number of blank rows left out. */
  blanks: number;
  /** Absent for a workbook. */
  delimiter?: string | undefined;
  merges?: Merge[] | undefined;
  /** A quicker way to a column of some of its lines, if that holds only plain numbers. */
  plain?(lines: Line[], column: number): PlainColumn | undefined;
}

export function isBlank(field: Field | undefined): boolean {
  return field === undefined || field === "" || (typeof field === "string" && tidy(field) === "");
}

export function fieldsOf(line: Line, most = line.length): Field[] {
  const fields: Field[] = [];
  for (let j = 0; j < line.length && j < most; j++) fields.push(line.at(j));
  return fields;
}

export function filledCells(line: Line): Field[] {
  return fieldsOf(line).filter((field) => !isBlank(field));
}

export function isComment(line: Line): boolean {
  return /^\s*(?:#(?!n\/a|null!)|\/\/|```)/i.test(String(line.at(0)));
}

/** The number of fields, not counting blank ones at the end, but at least `least`. */
export function extent(row: Pick<Line, "length" | "at"> | Field[], least = 0): number {
  let end = row.length;
  while (end > least && isBlank(row.at(end - 1))) end--;
  return Math.max(end, least);
}

/** The position of the first line whose number is at least this one. */
export function positionOf(lines: readonly Line[], number: number): number {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines[middle].number < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The commonest value, the greatest among ties, and its share. */
export function mode(values: number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, share: count / Math.max(1, values.length) };
}
