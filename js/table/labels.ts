// Reads a column as labels.

import { quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { isMissing, isMissingText, tidy } from "./cells.ts";
import type { Cells } from "./source.ts";

export interface Labels {
  /** An index into `levels`, or NaN. */
  values: Float64Array;
  /** In order of first appearance. */
  levels: string[];
  /** How many cells are not missing. */
  count: number;
  /** Says which spellings were merged, if any differed in case. */
  merged?: Warning;
}

/** The text of a cell, or undefined if it is missing. */
export function labelOf(cell: unknown): string | undefined {
  if (typeof cell === "string") {
    const text = tidy(cell);
    return isMissingText(text) ? undefined : text;
  }
  if (isMissing(cell)) return undefined;
  if (cell instanceof Date) return cell.toISOString();
  return typeof cell === "object" ? "[object]" : String(cell);
}

/** Labels with the same key are one level: case, full-width forms and a final full stop do not count. */
export function labelKey(label: string): string {
  const key = label.normalize("NFKC").toLowerCase();
  return key.endsWith(".") ? key.replace(/(?<=\p{L})\.$/u, "") : key;
}

/** Spellings that differ in case take the commonest among them, whatever the order of the rows. */
export function readLabels(name: string, cells: Cells): Labels {
  const values = new Float64Array(cells.length);
  const spellings: Map<string, { uses: number }>[] = [];
  const byKey = new Map<string, number>();
  const byCell = new Map<unknown, { level: number; tally: { uses: number } }>();
  const enter = (cell: unknown) => {
    const label = labelOf(cell);
    if (label === undefined) return { level: Number.NaN, tally: { uses: 0 } };
    const key = labelKey(label);
    const level = byKey.get(key) ?? spellings.push(new Map()) - 1;
    byKey.set(key, level);
    const tally = spellings[level]?.get(label) ?? { uses: 0 };
    spellings[level]?.set(label, tally);
    return { level, tally };
  };
  let count = 0;
  for (let i = 0; i < cells.length; i++) {
    let entry = byCell.get(cells[i]);
    if (entry === undefined) {
      entry = enter(cells[i]);
      byCell.set(cells[i], entry);
    }
    entry.tally.uses++;
    values[i] = entry.level;
    if (entry.level >= 0) count++;
  }
  const merges: string[] = [];
  const levels = spellings.map((forms) => {
    const ranked = [...forms].sort((a, b) => b[1].uses - a[1].uses || (a[0] < b[0] ? -1 : 1)).map(([label]) => label);
    if (ranked.length > 1) merges.push(`${some(ranked.slice(1).map(quote), 3)} as ${quote(ranked[0])}`);
    return ranked[0];
  });
  if (merges.length === 0) return { values, levels, count };
  const message =
    `In column ${quote(name)}, labels that differ only in case or a final full stop count as one level: ${some(merges)}. ` +
    "Rename them if they mean different things.";
  return { values, levels, count, merged: warning("label_case", [name], message) };
}

/** Sorts levels as R does in most locales, by letter before case and accent, but alike on every host. */
export function sortLevels({ values, levels }: Labels): { values: Float64Array; levels: string[] } {
  const keys = levels
    .map(labelKey)
    .map((key) => (/^[ -~]*$/.test(key) ? key : key.normalize("NFD").replace(/\p{M}/gu, "")));
  const compare = (a = "", b = "") => (a < b ? -1 : a > b ? 1 : 0);
  const order = levels.map((_, k) => k).sort((a, b) => compare(keys[a], keys[b]) || compare(levels[a], levels[b]));
  const place = new Float64Array(levels.length);
  order.forEach((old, k) => {
    place[old] = k;
  });
  return {
    values: values.map((old) => (old >= 0 ? place[old] : old)),
    levels: order.map((old) => levels[old]),
  };
}
