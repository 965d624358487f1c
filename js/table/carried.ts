// Joins the warnings that a table carries from its reading with those of typing it.

import { warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import type { Source } from "./source.ts";

const RETYPED = new Set(["suspect_code", "mixed_column", "blank_means_no"]);

/** Typing's warnings, after those of the reader that bear on these columns and that typing has not worked out afresh. */
export function withReading(source: Source, columns: readonly { name: string }[], typed: Warning[]): Warning[] {
  const used = new Set(columns.map(({ name }) => name));
  const read = source.warnings.filter(
    ({ code, columns: names }) =>
      !RETYPED.has(code) && (names.length === 0 || code === "duplicate_name" || names.some((name) => used.has(name))),
  );
  // A censored cell is stray text to both, and the reader's list of it and its neighbours is the fuller.
  const strays = new Set(read.flatMap(({ code, columns: names }) => (code === "stray_text" ? names : [])));
  return [
    ...read.map(({ code, columns: names, message }) => warning(code, [...names], message)),
    ...typed.filter(({ code, columns: [name] }) => code !== "stray_text" || !strays.has(name)),
  ];
}
