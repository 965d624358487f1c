// From a column of fields to numbers, text and nulls.

import type { Warning } from "../check/types.ts";
import { isMissing, plainNumber, tidy, trim } from "../table/cells.ts";
import { suspectCodes } from "../table/codes.ts";
import type { Notation } from "../table/decimal.ts";
import { readLabels } from "../table/labels.ts";
import { isMixed, isNumeric, mixedWarning, readNumbers, strayWarning } from "../table/numbers.ts";
import { isIdentifierName, textRole } from "../table/roles.ts";
import type { Field } from "./grid.ts";

/** The user's own codes for a missing value. A number matches however it is written, and text in any case. */
export class MissingCodes {
  private readonly texts: Set<string>;
  private readonly numbers: Set<number>;

  constructor(codes: readonly (string | number)[] = []) {
    this.texts = new Set(codes.map((code) => tidy(String(code)).toLowerCase()));
    this.numbers = new Set(codes.map((code) => plainNumber(String(code).trim())).filter((code) => !Number.isNaN(code)));
  }

  has(field: Field): boolean {
    if (this.texts.size === 0) return false;
    if (typeof field === "number") return this.numbers.has(field);
    // Whether 9.999 is the code 9.999 or 9999 is known only once the column is read.
    return (
      this.texts.has(tidy(field).toLowerCase()) || (/^-?\d+\.0{1,2}$/.test(field) && this.numbers.has(Number(field)))
    );
  }
}

export function toValues(
  name: string,
  fields: Field[],
  notation: Notation,
  codes: MissingCodes,
  warnings: Warning[],
): (Field | null)[] {
  const cells = fields.map((field) => (codes.has(field) ? "" : field));
  const numbers = readNumbers(name, cells, notation);
  if (isNumeric(numbers, cells) && !needsItsDigits(name, cells)) {
    const values = numbers.values.map((value) => (codes.has(value) ? Number.NaN : value));
    warnings.push(...numbers.warnings);
    if (numbers.words.length > 0) warnings.push(strayWarning(name, numbers, cells));
    const suspect = suspectCodes(name, values);
    if (suspect) warnings.push(suspect);
    return cells.map((_, i) => (Number.isNaN(values[i]) ? null : values[i]));
  }
  if (isMixed(numbers)) warnings.push(mixedWarning(name, numbers, cells));
  const texts = cells.map((cell) => (isMissing(cell) ? null : trim(String(cell))));
  const labels = readLabels(name, texts);
  // Case may be all that tells two identifiers apart.
  if (textRole(name, labels)) return texts;
  if (labels.merged) warnings.push(labels.merged);
  // A level keeps the inner spaces and line breaks of its first use.
  const spelled: string[] = [];
  texts.forEach((text, i) => {
    const level = labels.values[i];
    if (text !== null && spelled[level] === undefined && tidy(text) === labels.levels[level]) spelled[level] = text;
  });
  return texts.map((text, i) => (text === null ? null : spelled[labels.values[i]]));
}

/** As numbers, identifiers would lose leading zeros, or digits past the fifteenth. */
function needsItsDigits(name: string, cells: Field[]): boolean {
  return isIdentifierName(name) && cells.some((cell) => typeof cell === "string" && /^(?:0\d+|\d{16,})$/.test(cell));
}
