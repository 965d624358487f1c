// Gives one column its type.

import { quote } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { suspectCodes } from "./codes.ts";
import type { Notation } from "./decimal.ts";
import { labelKey, labelOf, readLabels, sortLevels } from "./labels.ts";
import { isMixed, isNumeric, isOnlyLabels, mixedWarning, type Numbers, readNumbers, strayWarning } from "./numbers.ts";
import { numericRole, textRole, tooManyLevels } from "./roles.ts";
import type { Cells } from "./source.ts";

export interface Variable {
  name: string;
  /** Null for a number. */
  levels: string[] | null;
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

/** Types a column from its cells. `coded` says that the user called it categorical. */
export function inferColumn(name: string, cells: Cells, notation: Notation, coded = false): Typing {
  const numbers = isOnlyLabels(cells) ? undefined : readNumbers(name, cells, notation);
  if (numbers && (coded ? numbers.words.length === 0 : isNumeric(numbers, cells))) {
    const { column, warnings } = numericColumn(name, numbers, cells);
    return { column, warnings, reason: numericRole(name, numbers.values) };
  }
  const labels = readLabels(name, cells);
  const warnings = labels.merged ? [labels.merged] : [];
  if (numbers && !coded && isMixed(numbers)) warnings.push(mixedWarning(name, numbers, cells));
  const reason = coded ? tooManyLevels(labels.levels.length) : textRole(name, labels);
  const { values, levels } = reason ? labels : sortLevels(labels);
  return { column: { name, values, levels }, warnings, reason };
}

function numericColumn(name: string, numbers: Numbers, cells: Cells): Typing {
  const { values, warnings } = numbers;
  if (numbers.words.length > 0) warnings.push(strayWarning(name, numbers, cells));
  const codes = suspectCodes(name, values, numbers.range);
  if (codes) warnings.push(codes);
  return { column: { name, values, levels: null }, warnings };
}

/** Types a column as a saved model has it. Labels that the model lacks follow its own levels. */
export function conformColumn(name: string, cells: Cells, notation: Notation, known: string[] | null): Typing {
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
  const index = new Map<string | number, number>();
  known.forEach((level, k) => {
    index.set(labelKey(level), k);
    if (level !== "" && Number.isFinite(Number(level))) index.set(Number(level), k);
  });
  const exact = new Map(known.map((level, k) => [level, k]));
  const values = Float64Array.from(cells, (cell) => {
    const label = labelOf(cell);
    if (label === undefined) return Number.NaN;
    let level = exact.get(label) ?? index.get(labelKey(label)) ?? index.get(Number(label));
    if (level === undefined) {
      level = levels.push(label) - 1;
      index.set(labelKey(label), level);
    }
    return level;
  });
  return { column: { name, values, levels }, warnings: [] };
}

export function checkFinite({ name, values }: TypedColumn): void {
  if (!values.includes(Infinity) && !values.includes(-Infinity)) return;
  const row = values.findIndex((value) => Math.abs(value) === Infinity);
  throw new GemsError(
    "bad_data",
    `Column ${quote(name)} holds ${values[row]} in row ${row + 1}. Replace it with a finite number, or mark it as missing.`,
  );
}
