/** Something that was set aside, guessed or is doubtful. */
export interface Warning {
  /** A stable name for the kind of warning, such as `"empty_rows"`. */
  code: string;
  /** What happened and what to do about it. */
  message: string;
  /** The columns concerned, if any. */
  columns: string[];
}

/** An array that also says what was set aside or guessed while making it. */
export type WithWarnings<T> = T[] & {
  /** What was set aside, guessed or is doubtful. It is not enumerable, so JSON leaves it out. */
  readonly warnings: Warning[];
};
