// From a column of fields to numbers, text and nulls.

import type { Warning } from "../check/types.ts";
import { isMissing, tidy, trim } from "../table/cells.ts";
import { checkboxMark, checkboxWarning } from "../table/checkbox.ts";
import { chooseMark, type Notation } from "../table/decimal.ts";
import { labelOf, readLabels } from "../table/labels.ts";
import { limitOf } from "../table/limit-cells.ts";
import { LIMITS } from "../table/limits.ts";
import {
  isMixed,
  isNumeric,
  isOnlyLabels,
  mixedWarning,
  type Numbers,
  numericWarnings,
  readNumbers,
} from "../table/numbers.ts";
import { isIdentifierName, textRole } from "../table/roles.ts";
import { type Field, isBlank, type PlainColumn } from "./grid.ts";
import { ambiguousMissing, type MissingCodes } from "./missing.ts";

/** How the cells of a file are to be read. */
export interface Reading {
  notation: Notation;
  /** Option `literal`, tidied. */
  literal: readonly string[];
  warnings: Warning[];
}

export interface Values {
  /** NaN or null is missing. */
  cells: Float64Array | (string | null)[];
  /** The spellings of "missing" that were kept as labels. */
  literal?: string[];
  /** The rows of each text such as "<0.5". */
  censored?: Map<string, number[]>;
}

/** `labelled` says that the fields are the labels of codes, and so text whatever they look like. */
export function toValues(
  name: string,
  fields: Field[],
  codes: MissingCodes,
  reading: Reading,
  labelled = false,
): Values {
  const { notation, literal, warnings } = reading;
  const mark = literal.includes("") ? checkboxMark(fields) : undefined;
  const unticked = mark && Number(mark) === 1 ? 0 : "(blank)";
  const filled = mark ? fields.map((field) => (isBlank(field) ? unticked : field)) : fields;
  const cells = codes.none ? filled : filled.map((field) => (codes.takes(field) ? "" : field));
  const numbers = labelled || isOnlyLabels(cells) ? undefined : readNumbers(name, cells, notation);
  if (cells.some((cell) => cell === "")) warnings.push(...checkboxWarning(name, cells));
  if (numbers && isNumeric(numbers, cells) && !needsItsDigits(name, cells)) {
    return numericValues(name, numbers, cells, codes, warnings);
  }
  if (numbers && isMixed(numbers)) warnings.push(mixedWarning(name, numbers, cells));
  const kept = literal.filter(
    (text) => text !== "" && isMissing(text) && cells.some((cell) => tidy(String(cell)) === text),
  );
  const texts = cells.map((cell) => (labelOf(cell, kept) === undefined ? null : trim(String(cell))));
  return { cells: oneSpelling(name, texts, cells, kept, warnings), literal: kept };
}

/** The values of a plain column, unless something in it needs a look at every cell. */
export function plainValues(
  name: string,
  plain: PlainColumn | undefined,
  codes: MissingCodes,
  reading: Reading,
): Values | undefined {
  if (plain === undefined || needsItsDigits(name, plain.examples)) return undefined;
  const { values, examples } = plain;
  const { mark, doubt } = chooseMark(name, examples, reading.notation);
  // A column of ones may be a checkbox.
  if (mark !== "." || doubt || !values.some((value) => value > 1 || value < 1)) return undefined;
  return numericValues(name, { values, words: [], warnings: [] }, [], codes, reading.warnings);
}

function numericValues(
  name: string,
  read: Omit<Numbers, "count">,
  cells: Field[],
  codes: MissingCodes,
  warnings: Warning[],
): Values {
  const numbers = codes.none
    ? read
    : { ...read, range: undefined, values: read.values.map((value) => (codes.takes(value) ? Number.NaN : value)) };
  warnings.push(...numericWarnings(name, numbers, cells));
  return { cells: numbers.values, censored: censoredRows(numbers, cells) };
}

function censoredRows({ words }: Pick<Numbers, "words">, cells: Field[]): Map<string, number[]> {
  const rows = new Map<string, number[]>();
  for (const i of words) {
    const text = tidy(String(cells[i]));
    if (rows.has(text)) rows.get(text)?.push(i);
    else if (limitOf(text)) rows.set(text, [i]);
  }
  return rows;
}

/** Gives each level of a categorical column one spelling. Case may be all that tells two identifiers apart. */
function oneSpelling(
  name: string,
  texts: (string | null)[],
  cells: Field[],
  literal: string[],
  warnings: Warning[],
): (string | null)[] {
  const distinct = new Set<string | null>();
  if (texts.some((text) => distinct.add(text).size > 10 * LIMITS.levels)) return texts;
  const labels = readLabels(name, texts, literal);
  if (textRole(name, labels)) return texts;
  if (labels.merged) warnings.push(labels.merged);
  if (literal.length === 0) warnings.push(...ambiguousMissing(name, cells, labels.levels));
  // A level keeps the inner spaces and line breaks of its first use.
  const spelled: string[] = [];
  texts.forEach((text, i) => {
    const level = labels.values[i];
    if (text !== null && spelled[level] === undefined && tidy(text) === labels.levels[level]) spelled[level] = text;
  });
  return texts.map((text, i) => (text === null ? null : spelled[labels.values[i]]));
}

/** As numbers, identifiers would lose leading zeros or digits past the fifteenth, and "207a" would be missing. */
function needsItsDigits(name: string, cells: Field[]): boolean {
  return (
    isIdentifierName(name) &&
    cells.some((cell) => typeof cell === "string" && /^(?:0\d+|\d{16,}|\d+[a-z]{1,2}|[a-z]{1,2}\d+)$/i.test(cell))
  );
}
