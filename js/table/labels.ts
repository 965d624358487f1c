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

/** The text of a cell, or undefined if it is missing. `literal` lists spellings of "missing" that are labels here. */
export function labelOf(cell: unknown, literal?: readonly string[]): string | undefined {
  if (typeof cell === "string") {
    const text = tidy(cell);
    return isMissingText(text) && !(text !== "" && literal?.includes(text)) ? undefined : text;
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

/** Gives the search for a label among known levels: as it is, by its key, or as the same number. */
export function levelFinder(levels: readonly string[]): (label: string) => number | undefined {
  const exact = new Map(levels.map((level, k) => [level, k]));
  const alike = new Map<string | number, number>();
  levels.forEach((level, k) => {
    alike.set(labelKey(level), k);
    if (level !== "" && Number.isFinite(Number(level))) alike.set(Number(level), k);
  });
  return (label) => exact.get(label) ?? alike.get(labelKey(label)) ?? alike.get(Number(label));
}

/** Spellings that differ in case take the commonest among them, whatever the order of the rows. */
export function readLabels(name: string, cells: Cells, literal?: readonly string[]): Labels {
  const values = new Float64Array(cells.length);
  const levels: string[] = [];
  const byKey = new Map<string, number>();
  const byCell = new Map<unknown, number>();
  /** The levels that have a second spelling, each with the uses of every spelling. */
  const varied = new Map<number, Map<string, number>>();
  let count = 0;
  for (let i = 0; i < cells.length; i++) {
    let level = byCell.get(cells[i]);
    if (level === undefined) {
      const label = labelOf(cells[i], literal);
      level = Number.NaN;
      if (label !== undefined) {
        const key = labelKey(label);
        level = byKey.get(key) ?? levels.push(label) - 1;
        byKey.set(key, level);
        if (levels[level] !== label) varied.set(level, new Map());
      }
      // This only saves time, which it cannot do for identifiers.
      if (byCell.size < 1000) byCell.set(cells[i], level);
    }
    values[i] = level;
    if (level >= 0) count++;
  }
  if (varied.size === 0) return { values, levels, count };
  values.forEach((level, i) => {
    const uses = varied.get(level);
    const label = uses && (labelOf(cells[i], literal) as string);
    if (label) uses.set(label, (uses.get(label) ?? 0) + 1);
  });
  const merges = [...varied].map(([level, uses]) => {
    const ranked = [...uses].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).map(([label]) => label);
    levels[level] = ranked[0];
    return `${some(ranked.slice(1).map(quote), 3)} as ${quote(ranked[0])}`;
  });
  const message =
    `In column ${quote(name)}, labels that differ only in case or a final full stop count as one level: ${some(merges)}. ` +
    "Rename them if they mean different things.";
  return { values, levels, count, merged: warning("label_case", [name], message) };
}

/** Reads labels with no merging of spellings. */
export function exactLabels(cells: Cells, literal?: readonly string[]): Labels {
  const index = new Map<string, number>();
  let count = 0;
  const values = Float64Array.from(cells, (cell) => {
    const label = labelOf(cell, literal);
    if (label === undefined) return Number.NaN;
    count++;
    return (index.has(label) ? index : index.set(label, index.size)).get(label) as number;
  });
  return { values, levels: [...index.keys()], count };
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
