/** Options of `readTable`. Each is detected when absent. */
export interface ReadOptions {
  /** Codes that mean missing, such as `[-99]`, besides blanks, `NA` and their like. */
  missing?: readonly (string | number)[];
  /** The character between fields. `" "` means runs of spaces. */
  delimiter?: string;
  /** The decimal mark. */
  decimal?: "." | ",";
  /** The text encoding, by a label that `TextDecoder` knows. */
  encoding?: string;
  /** Whether the table starts with a row of column names. */
  header?: boolean;
  /** The sheet of a workbook, by name or by position from 1. */
  sheet?: string | number;
}
