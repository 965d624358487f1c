/** Options of `readTable`. Each is detected when absent. */
export interface ReadOptions {
  /**
   * Codes that mean missing, besides blanks, `NA` and their like: for all columns, such as `[-99]`,
   * or for each named column, such as `{ health: [7, 9] }`.
   */
  missing?: readonly (string | number)[] | Readonly<Record<string, readonly (string | number)[]>>;
  /** Spellings that are labels like any other, such as `["NA"]`. With `""`, a checkbox's blanks mean no. */
  literal?: readonly string[];
  /** The character between fields. `" "` means runs of spaces. */
  delimiter?: string;
  /** The decimal mark. */
  decimal?: "." | ",";
  /** The text encoding, by a label that `TextDecoder` knows. */
  encoding?: string;
  /** Whether the table starts with a row of column names. */
  header?: boolean;
  /** The number of lines above the header. */
  skip?: number;
  /** `true` if the variables are in rows, as in gene tables. */
  transpose?: boolean;
  /** The sheet of a workbook, by name or by position from 1. */
  sheet?: string | number;
}
