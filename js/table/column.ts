// Gives one column its type.

import { censoredWarning } from "../audit/censored.ts";
import { quote } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { checkboxWarning } from "./checkbox.ts";
import type { Notation } from "./decimal.ts";
import { labelKey, labelOf, levelFinder, readLabels, sortLevels } from "./labels.ts";
import {
  isMixed,
  isNumeric,
  isOnlyLabels,
  mixedWarning,
  type Numbers,
  numericWarnings,
  readNumbers,
} from "./numbers.ts";
import { declaredOrder, noAnswerWarning, recognisedOrder } from "./order.ts";
import { numericRole, textRole, tooManyLevels } from "./roles.ts";
import type { Cells } from "./source.ts";
import type { CodebookEntry } from "./types.ts";

export interface Variable {
  name: string;
  /** Null for a number. */
  levels: string[] | null;
  /** The levels from lowest to highest, if they have an order. */
  order?: string[] | undefined;
}

export interface TypedColumn extends Variable {
  /** A number, or an index into `levels`, per row. NaN is missing. */
  values: Float64Array;
}

export interface Typing {
  column: TypedColumn;
  warnings: Warning[];
  /** Why the column is no variable, worded to follow "it". Of a numeric column this is only a guess. */
  reason?: string | undefined;
}

/** Types a column from its cells and its entry in the codebook. `coded` says that the user called it categorical. */
export function inferColumn(
  name: string,
  cells: Cells,
  notation: Notation,
  entry?: CodebookEntry,
  coded = false,
): Typing {
  const numbers = isOnlyLabels(cells) ? undefined : readNumbers(name, cells, notation);
  const declared = numbers?.words.length === 0 ? undefined : declaredColumn(name, cells, entry);
  if (declared) return declared;
  if (numbers && (coded ? numbers.words.length === 0 : isNumeric(numbers, cells))) {
    const { column, warnings } = numericColumn(name, numbers, cells);
    return {
      column,
      warnings: [...warnings, ...checkboxWarning(name, cells)],
      reason: numericRole(name, numbers.values),
    };
  }
  const labels = readLabels(name, cells, entry?.literal);
  const warnings = labels.merged ? [labels.merged] : [];
  if (numbers && !coded && isMixed(numbers)) warnings.push(mixedWarning(name, numbers, cells));
  const reason = coded ? tooManyLevels(labels.levels.length) : textRole(name, labels);
  if (reason) return { column: { name, values: labels.values, levels: labels.levels }, warnings, reason };
  const { values, levels } = sortLevels(labels);
  if (levels.length === 1) warnings.push(...checkboxWarning(name, cells));
  warnings.push(...noAnswerWarning(name, levels, false));
  return { column: { name, values, levels, order: recognisedOrder(levels) }, warnings };
}

/** A column whose file lists all its labels is categorical, whatever they look like. */
function declaredColumn(name: string, cells: Cells, entry: CodebookEntry | undefined): Typing | undefined {
  if (!entry?.order) return undefined;
  const { values, levels } = sortLevels(readLabels(name, cells, entry.literal));
  const order = declaredOrder(levels, entry.order);
  if (!order) return undefined;
  const warnings = [...noAnswerWarning(name, order, true), ...checkboxWarning(name, cells)];
  return { column: { name, values, levels, order }, warnings, reason: tooManyLevels(levels.length) };
}

function numericColumn(name: string, numbers: Numbers, cells: Cells): Typing {
  const warnings = [...numericWarnings(name, numbers, cells), ...censoredWarning(name, numbers.words, cells)];
  return { column: { name, values: numbers.values, levels: null }, warnings };
}

/** Types a column as a saved model has it. Labels that the model lacks follow its own levels. */
export function conformColumn(variable: Variable, cells: Cells, notation: Notation, entry?: CodebookEntry): Typing {
  const { name, levels: known } = variable;
  if (known === null) {
    const numbers = readNumbers(name, cells, notation);
    if (numbers.count === 0 && numbers.words.length > 0 && !isNumeric({ ...numbers, count: 1 }, cells)) {
      const row = numbers.words[0];
      throw new GemsError(
        "bad_data",
        `Column ${quote(name)} was numeric in the fit, but here it holds text (${quote(cells[row])} in row ${row + 1}). ` +
          "Give it numbers, with null for a missing value.",
      );
    }
    return numericColumn(name, numbers, cells);
  }
  const levels = [...known];
  const find = levelFinder(known);
  const unseen = new Map<string, number>();
  const values = Float64Array.from(cells, (cell) => {
    const label = labelOf(cell, known);
    if (label === undefined) return Number.NaN;
    let level = find(label) ?? unseen.get(labelKey(label));
    if (level === undefined) {
      level = levels.push(label) - 1;
      unseen.set(labelKey(label), level);
    }
    return level;
  });
  const order = variable.order
    ? declaredOrder(levels, variable.order)
    : (declaredOrder(levels, entry?.order) ?? recognisedOrder(levels));
  return { column: { name, values, levels, order }, warnings: [] };
}

export function checkFinite({ name, values }: TypedColumn): void {
  if (!values.includes(Infinity) && !values.includes(-Infinity)) return;
  const row = values.findIndex((value) => Math.abs(value) === Infinity);
  throw new GemsError(
    "bad_data",
    `Column ${quote(name)} holds ${values[row]} in row ${row + 1}. Replace it with a finite number, or mark it as missing.`,
  );
}
