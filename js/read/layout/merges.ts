// A merged cell holds its value in its first corner only, though it stands for the whole range.

import { plural, quote, some, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { type Field, isBlank, type Line, type Merge, positionOf } from "../grid.ts";

/** Gives the function that fills a column's share of the ranges that start in these rows. */
export function mergeFiller(
  merges: readonly Merge[],
  rows: Line[],
  names: Map<number, string>,
  warnings: Warning[],
): (column: number, fields: Field[]) => Field[] {
  const spans = new Map<number, { start: number; end: number; value: Field }[]>();
  let count = 0;
  for (const { top, bottom, left, right } of merges) {
    const [start, end] = [positionOf(rows, top), positionOf(rows, bottom + 1)];
    const value = rows[start]?.number === top ? rows[start].at(left) : "";
    if (isBlank(value)) continue;
    for (let j = end - start > 1 ? left : left + 1; j <= right; j++) {
      if (!names.has(j)) continue;
      (spans.get(j) ?? spans.set(j, []).get(j))?.push({ start, end, value });
      count += end - start - Number(j === left);
    }
  }
  if (count > 0) {
    const filled = [...spans.keys()].map((j) => names.get(j) as string);
    const message =
      `Merged cells gave their value to ${plural(count, "more cell")}, in ${some(filled.map(quote))}. ` +
      "If those are missing, unmerge them in the workbook.";
    warnings.push(warning("merged_cells", filled, message));
  }
  return (column, fields) => {
    for (const { start, end, value } of spans.get(column) ?? []) fields.fill(value, start, end);
    return fields;
  };
}
