// The fit option `levels`: for each named column, its levels in order.

import { quote, show, some, suggest, warning } from "../check/messages.ts";
import { isListsByName, type Rule } from "../check/rules.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import type { TypedColumn } from "./column.ts";
import { labelKey, labelOf, levelFinder, readLabels } from "./labels.ts";
import { recognisedOrder } from "./order.ts";
import type { Cells } from "./source.ts";

export type Level = string | number | boolean;
export type LevelLists = Readonly<Record<string, readonly Level[]>>;

const isLevel = (value: unknown) => /^(?:string|boolean)$/.test(typeof value) || Number.isFinite(value);

export const levelLists: Rule = [
  (value) => isListsByName(value, isLevel) && Object.values(value as LevelLists).every((list) => list.length > 1),
  'an object with two or more levels for each column, such as { dose: ["low", "high"] }',
];

/** A column whose levels are the listed ones that it holds, and the listed labels that it lacks. */
export function listedColumn(name: string, cells: Cells, list: readonly Level[]): [TypedColumn, absent: string[]] {
  const listed = list.map((level) => labelOf(level) ?? String(level));
  if (new Set(listed.map(labelKey)).size < listed.length) {
    throw new GemsError("bad_option", `Option levels repeats a level of column ${quote(name)}: ${show(list)}.`);
  }
  const labels = readLabels(name, cells, listed);
  const find = levelFinder(listed);
  const places = labels.levels.map(find);
  const unlisted = labels.levels.filter((_, k) => places[k] === undefined);
  const absent = listed.filter((_, k) => !places.includes(k));
  if (unlisted.length > 0) {
    const lacks = absent.length > 0 ? ` It lists ${some(absent.map(quote))}, which the column lacks.` : "";
    throw new GemsError(
      "bad_option",
      `Column ${quote(name)} holds ${some(unlisted.map(quote))}, which option levels does not list.${lacks} ` +
        "List every level, or name those that mean no answer in the reading option missing.",
    );
  }
  const held = [...listed.keys()].filter((k) => places.includes(k));
  const levels = held.map((k) => labels.levels[places.indexOf(k)]);
  const renumbered = places.map((k) => held.indexOf(k as number));
  const values = labels.values.map((level) => renumbered[level] ?? Number.NaN);
  return [{ name, values, levels, order: levels }, absent];
}

/**
 * A sample may lack a point of its scale. So a listed label that a column lacks is an error only if nothing
 * vouches for it: no other column holds it, and the list is no known scale.
 */
export function checkAbsent(
  { name, levels }: TypedColumn,
  absent: string[],
  list: readonly Level[],
  columns: readonly TypedColumn[],
): Warning {
  const isHeld = (label: string) =>
    columns.some((other) => other.levels && levelFinder(other.levels)(label) !== undefined);
  const unknown = recognisedOrder(list.map(String)) ? undefined : absent.find((label) => !isHeld(label));
  if (unknown !== undefined) {
    throw new GemsError(
      "bad_option",
      `Option levels lists ${quote(unknown)}, which column ${quote(name)} does not hold. ${suggest(unknown, levels ?? [])}`,
    );
  }
  const message =
    `Option levels lists ${some(absent.map(quote))}, which column ${quote(name)} does not hold. ` +
    `Its levels are ${some((levels ?? []).map(quote))}.`;
  return warning("unused_level", [name], message);
}
