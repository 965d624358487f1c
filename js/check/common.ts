// The rules of options that several calls take. They check JavaScript types; Go checks what the values mean.

import type { Abortable } from "../calls/fit.types.ts";
import { isListOf, isText, type Rule, type Rules, whole } from "./rules.ts";

/** The seed when none is given. */
export const DEFAULT_SEED = 1;

export const names: Rule = [(value) => isListOf(value, isText), 'an array of column names, such as ["age", "dose"]'];
export const callback: Rule = [(value) => typeof value === "function", "a function"];
export const seedRule = whole(0, Number.MAX_SAFE_INTEGER);

export const abortRules: Rules<Abortable> = {
  // By shape, since a signal may come from another frame.
  signal: [
    (value) => typeof (value as AbortSignal).throwIfAborted === "function",
    "an AbortSignal, such as controller.signal",
  ],
};
