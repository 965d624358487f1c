import { tidy } from "../table/cells.ts";

/** A cell of a file: text, or a number of a workbook. A blank is "". */
export type Field = string | number;

/** A row of a file that is not blank. */
export interface Line {
  fields: Field[];
  /** Where the row starts in the file, from 1. */
  number: number;
  /** Whether a blank row comes just before it. */
  afterBlank: boolean;
}

/** A file cut into cells, before anything is known of its header. */
export interface Grid {
  lines: Line[];
  /** The number of blank rows left out. */
  blanks: number;
  /** Absent for a workbook. */
  delimiter?: string;
}

export function isBlank(field: Field | undefined): boolean {
  return field === undefined || field === "" || (typeof field === "string" && tidy(field) === "");
}

export function filledCells({ fields }: Line): Field[] {
  return fields.filter((field) => !isBlank(field));
}

export function isComment({ fields }: Line): boolean {
  return /^\s*(?:#(?!n\/a|null!)|\/\/|```)/i.test(String(fields[0]));
}

/** The number of fields, not counting blank ones at the end. */
export function extent(fields: Field[]): number {
  return fields.findLastIndex((field) => !isBlank(field)) + 1;
}

/** Adds the file's next row to a grid. */
export function addRow(grid: Grid & { gap?: boolean }, fields: Field[], number: number): void {
  const blank = fields.every(isBlank);
  if (blank) grid.blanks++;
  else grid.lines.push({ fields, number, afterBlank: grid.gap ?? false });
  grid.gap = blank;
}

/** The commonest value, the greatest among ties, and its share. */
export function mode(values: number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, share: count / Math.max(1, values.length) };
}
