// Finds a cross-table written as a row for each cell, which a fit would take for a row for each case.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import type { TypedColumn } from "../table/column.ts";

const FREQUENCY = /^(?:freq|frequency|counts?|n)$/i;
/** The most values of a column that classifies. */
const MOST_CLASSES = 12;

/** Warns of a column of counts beside columns of a few classes, of which no combination comes twice. */
export function frequencyColumn(used: readonly TypedColumn[], response?: string): Warning[] {
  const counts = used.find(({ name, levels }) => levels === null && name !== response && FREQUENCY.test(name));
  const others = used.filter((column) => column !== counts);
  if (!counts?.values.every((value) => Number.isInteger(value) && value >= 0) || others.length < 2) return [];
  // Counts on a grid of numbers are more likely a measure.
  if (!/^freq/i.test(counts.name) && others.every(({ levels }) => levels === null)) return [];
  if (others.some(({ values }) => new Set(values).size > Math.min(MOST_CLASSES, values.length / 2))) return [];
  const cells = Array.from(counts.values, (_, i) => others.map(({ values }) => values[i]).join());
  if (new Set(cells).size < cells.length) return [];
  const message =
    `Column ${quote(counts.name)} seems to count the cases in each combination of the other columns, but the fit takes every ` +
    "row as one case, so it misses their relations. Repeat each row as many times as its count, and leave the column out.";
  return [warning("frequency_column", [counts.name], message)];
}
