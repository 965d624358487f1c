// Tells answers on a scale from other categories.

import { type ColumnDescription, describeColumns } from "gems-wasm";
import { MOST_POINTS } from "../state/columns.ts";

const FEWEST_ITEMS = 3;

/** Whether the words alone give an order, as "Never" to "Always" do. */
function isWorded(levels: string[]): boolean {
  return describeColumns({ answer: [...levels, ...levels, ...levels] })[0].order !== undefined;
}

/**
 * The columns whose levels are the points of a scale. SPSS and Stata files give an order to the regions of a
 * country too, so that counts only where several columns share the labels, as the items of a questionnaire do.
 */
export function scaleColumns(columns: readonly ColumnDescription[]): Set<string> {
  const holders = new Map<string, number>();
  for (const level of columns.flatMap(({ levels }) => levels ?? [])) holders.set(level, (holders.get(level) ?? 0) + 1);
  const isShared = (levels: string[]) =>
    levels.filter((level) => (holders.get(level) ?? 0) >= FEWEST_ITEMS).length > levels.length / 2;
  const isScale = ({ levels, order }: ColumnDescription) => {
    if (levels === null || levels.length > MOST_POINTS) return false;
    // Two levels have an order either way round, but a lone pair is more likely two groups.
    if (levels.length === 2) return isShared(levels);
    return order !== undefined && (isShared(levels) || isWorded(levels));
  };
  return new Set(columns.filter(isScale).map(({ name }) => name));
}
