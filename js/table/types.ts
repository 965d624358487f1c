import type { Warning } from "../check/types.ts";

/** One value of a table. `null`, `undefined`, `NaN` and the empty string are missing. */
export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** One row, by column name. */
export type Row = Record<string, Cell>;

/**
 * A table: an array of row objects, an object of columns (arrays or typed arrays), or an Arrow or Arquero table.
 * Numbers, bigints and columns of numeric strings are numeric; other strings and booleans are categorical.
 * It is never changed.
 */
export type Data = readonly object[] | Readonly<Record<string, ArrayLike<unknown>>> | object;

/** What `readTable` gives: an array of rows, with `null` for a missing value. */
export type Table = Row[] & {
  /** The column names, in the file's order. */
  columns: string[];
  /** What was skipped, guessed or is doubtful. */
  warnings: Warning[];
  /** What the file says about its columns beyond their cells. Columns of which it says nothing have no entry. */
  codebook: CodebookEntry[];
};

/** What is known of a column beyond its cells. */
export interface CodebookEntry {
  /** The column's name. */
  name: string;
  /** The variable's label in an SPSS or Stata file. */
  description?: string;
  /** Its labels in the order of their codes. It counts only while it lists every label of the column. */
  order?: string[];
  /** Spellings of "missing" that are labels in this column. */
  literal?: string[];
  /** The texts such as `"<0.5"` that some of its nulls stand for, each with the rows themselves. */
  censored?: {
    /** What the file had in these cells. */
    text: string;
    /** The row objects, so that the cells are found after filtering. */
    rows: Row[];
  }[];
}

/** How a fit with default options sees a column. */
export interface ColumnDescription {
  /** The column's name. */
  name: string;
  /** An unusable column is set aside. A network sets categorical ones aside too. */
  type: "numeric" | "categorical" | "unusable";
  /** The number of missing values. */
  missing: number;
  /** The labels of a categorical column, reference first; otherwise null. */
  levels: string[] | null;
  /** The labels from lowest to highest, if their order was recognised or declared. */
  order?: string[];
  /** The variable's label in an SPSS or Stata file. */
  description?: string;
  /** Why an unusable column is set aside. */
  reason?: string;
}
