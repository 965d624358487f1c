// What a file says about its columns beyond their cells, and how that travels with the rows.

import { isListOf, isText } from "../check/rules.ts";
import type { Row } from "./rows.ts";
import type { CodebookEntry } from "./types.ts";

/** Array methods such as filter drop an array's properties but keep its rows, so the rows lead back to the codebook. */
const codebookOfRow = new WeakMap<object, CodebookEntry[]>();

export function rememberCodebook(rows: readonly object[], codebook: CodebookEntry[]): void {
  if (codebook.length > 0) for (const row of rows) codebookOfRow.set(row, codebook);
}

/** The entries by column. A caller may have edited them, so each is checked. */
export function codebookOf(rows: readonly unknown[]): Map<string, CodebookEntry> {
  const entries = (rows as { codebook?: unknown }).codebook ?? codebookOfRow.get(rows[0] as object);
  return new Map((Array.isArray(entries) ? entries.filter(isEntry) : []).map((entry) => [entry.name, entry]));
}

function isEntry(value: unknown): value is CodebookEntry {
  const { name, description = "", order = [], literal = [], censored = [] } = (value ?? {}) as Row;
  const isLimit = (limit: unknown) => isText((limit as Row)?.text) && Array.isArray((limit as Row).rows);
  return (
    isText(name) &&
    isText(description) &&
    isListOf(order, isText) &&
    isListOf(literal, isText) &&
    isListOf(censored, isLimit)
  );
}

/** Writes texts such as "<0.5" back into the holes that stand for them, wherever their rows now are. */
export function restoreCensored(cells: unknown[], rows: readonly unknown[], { censored = [] }: CodebookEntry): void {
  const texts = new Map<unknown, string>(censored.flatMap(({ text, rows: some }) => some.map((row) => [row, text])));
  if (texts.size === 0) return;
  for (let i = 0; i < cells.length; i++) if (cells[i] === null) cells[i] = texts.get(rows[i]) ?? null;
}
