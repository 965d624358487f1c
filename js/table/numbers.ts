// Reads a column as numbers, and decides whether it is one.

import { plural, quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import {
  isMissing,
  isMissingText,
  isNumberText,
  isWord,
  plainNumber,
  tidy,
  type Written,
  writtenNumber,
} from "./cells.ts";
import { type Range, suspectCodes } from "./codes.ts";
import { chooseMark, type Notation } from "./decimal.ts";
import { scoreEnds } from "./ends.ts";
import type { Cells } from "./source.ts";

export interface Numbers {
  /** NaN where a cell is missing or a word. */
  values: Float64Array;
  /** How many cells are numbers. */
  count: number;
  /** The least and greatest value, where they are finite and came at no cost. */
  range?: Range | undefined;
  /** The rows whose cells are neither numbers nor missing. */
  words: number[];
  /** What was guessed about the notation. */
  warnings: Warning[];
}

/** The first calls run unoptimised, so a column that needs no parsing is read in one lean pass. */
export function readNumbers(name: string, cells: Cells, notation: Notation): Numbers {
  const { length } = cells;
  const values = new Float64Array(length).fill(Number.NaN);
  let count = 0;
  let low = Infinity;
  let high = -Infinity;
  let i = 0;
  for (; i < length; i++) {
    const cell = cells[i];
    if (typeof cell === "number") {
      values[i] = cell;
      if (cell < low) low = cell;
      if (cell > high) high = cell;
      if (cell >= low) count++; // False only for NaN.
    } else if (cell !== null && cell !== undefined) break;
  }
  const numbers: Numbers = { values, count, words: [], warnings: [] };
  if (i === length) {
    if (Number.isFinite(high - low)) numbers.range = { low, high };
    return numbers;
  }
  readRest(name, cells, i, notation, numbers);
  if (numbers.words.length === 0) return numbers;
  scoreEnds(name, cells, numbers, notation.scales);
  return (
    withoutFlags(name, cells, numbers, notation) ??
    (numbers.words.length > numbers.count ? withoutUnit(name, cells, numbers.words, notation) : undefined) ??
    numbers
  );
}

/** Statistical offices mark a value as provisional, estimated and so on: "615 b", "12.5 (p)", "7.1*", ": c". */
const FLAGGED = new RegExp(
  "^(:|[-−]?\\d[\\d.,]*(?: \\d{3}[\\d.,]*)*)" +
    // Without a space or brackets, a letter such as k or B may be a multiplier.
    "(?: ([bcdefinprsuz]{1,3}|[BDEPR])|([eprEPR])| ?[([]([a-zA-Z]{1,3})[)\\]]| ?(\\*{1,3}|[†‡ᵃᵇᶜᵈᵉᵖʳ]))$",
);

/** Reads flagged values as their numbers. Where no value is bare, the letters are a unit or part of a label. */
function withoutFlags(name: string, cells: Cells, { words, count }: Numbers, notation: Notation): Numbers | undefined {
  const flags = new Set<string>();
  let bare: unknown[] | undefined;
  let official = false;
  for (const i of words) {
    const cell = cells[i];
    const [, value, ...flag] = (typeof cell === "string" && cell.length < 40 && FLAGGED.exec(tidy(cell))) || [];
    official ||= cell === ":" || value === ":";
    if (value === undefined) continue;
    bare ??= Array.from(cells);
    bare[i] = value;
    flags.add(flag.join(""));
  }
  const usual = flags.size > 1 ? /^[bdepu]+$/ : /^[bep]+$/;
  if (!bare || !(official || count > 0 || [...flags].every((flag) => usual.test(flag)))) return undefined;
  const numbers = readNumbers(name, bare, notation);
  // Among a few repeated numbers, "2 b" is a grade.
  if (!official && distinctNumbers(numbers.values) <= Math.min(FEW, numbers.count / 2)) return undefined;
  const message =
    `The values of column ${quote(name)} were read without their flags (${some([...flags].sort().map(quote))}). ` +
    "To leave a flagged value out, list it with its flag in the reading option missing.";
  numbers.warnings.push(warning("value_flags", [name], message));
  return numbers;
}

const MEASURE = /^([-−]?[\d.,' ]*\d) ?([\p{L}°][\p{L}/²³]{0,9})$/u;

/** Reads values such as "70.5 kg" if they share one unit. A few distinct ones, such as doses, stay labels. */
function withoutUnit(name: string, cells: Cells, words: number[], notation: Notation): Numbers | undefined {
  const split = (cell: unknown) => (typeof cell === "string" && cell.length < 40 ? MEASURE.exec(tidy(cell)) : null);
  const unit = split(cells[words[0]])?.[2];
  if (unit === undefined || words.length <= FEW || !words.every((i) => split(cells[i])?.[2] === unit)) return undefined;
  const numbers = readNumbers(
    name,
    Array.from(cells, (cell) => split(cell)?.[1] ?? cell),
    notation,
  );
  if (distinctNumbers(numbers.values) <= FEW) return undefined;
  const message = `The values of column ${quote(name)} were read without the unit ${quote(unit)}.`;
  numbers.warnings.push(warning("number_format", [name], message));
  return numbers;
}

function readRest(name: string, cells: Cells, start: number, notation: Notation, numbers: Numbers): void {
  const { values, words, warnings } = numbers;
  const { mark, doubt } = chooseMark(name, cells, notation);
  if (doubt) warnings.push(doubt);
  const seen = new Map<string, Written | undefined>();
  const symbols = new Map<string, number[]>();
  for (let i = start; i < cells.length; i++) {
    const cell = cells[i];
    let value = Number.NaN;
    if (typeof cell === "string") {
      if (mark === "." || !cell.includes(".")) value = plainNumber(cell);
      if (Number.isNaN(value) && cell !== "") {
        let written = seen.get(cell);
        if (written === undefined && !seen.has(cell)) {
          const text = tidy(cell);
          written = isMissingText(text) ? { value, symbol: "" } : writtenNumber(text, mark);
          if (seen.size < 1000) seen.set(cell, written);
        }
        if (written === undefined) words.push(i);
        else {
          value = written.value;
          if (written.symbol)
            (symbols.get(written.symbol) ?? symbols.set(written.symbol, []).get(written.symbol))?.push(i);
        }
      }
    } else if (typeof cell === "number" || typeof cell === "bigint") value = Number(cell);
    else if (!isMissing(cell)) words.push(i);
    values[i] = value;
    if (!Number.isNaN(value)) numbers.count++;
  }
  if (symbols.size > 0) settleSymbols(name, symbols, numbers);
}

/** A column has one unit. Values in a second currency, or a rare 12% among bare numbers, count as words. */
function settleSymbols(name: string, symbols: Map<string, number[]>, numbers: Numbers): void {
  const ranked = [...symbols].sort((a, b) => b[1].length - a[1].length);
  const [symbol, rows] = ranked[0] as [string, number[]];
  const adopted = symbol !== "%" || 2 * rows.length > numbers.count;
  const strays = ranked.slice(adopted ? 1 : 0).flatMap(([, others]) => others);
  if (adopted && symbol === "%") {
    const marked = new Set(ranked.flatMap(([, all]) => all));
    numbers.values.forEach((value, i) => {
      if (value && !marked.has(i)) strays.push(i);
    });
  }
  for (const i of strays) {
    numbers.values[i] = Number.NaN;
    numbers.words.push(i);
  }
  numbers.count -= strays.length;
  numbers.words.sort((a, b) => a - b);
  if (!adopted) return;
  const how = symbol === "%" ? "as fractions (50% is 0.5)" : `without the sign ${quote(symbol)}`;
  numbers.warnings.push(warning("number_format", [name], `The values of column ${quote(name)} were read ${how}.`));
}

/** More distinct numbers than this are measurements, not codes. */
const FEW = 12;
/** A column that starts with this many different words, and no number, holds identifiers or free text. */
const MANY_WORDS = 1000;
/** Words that can only mean "no value" among numbers: dashes, Eurostat's colon, spreadsheet errors, Stata's .a to .z. */
const NO_VALUE = /^(?:[-–—*_.:]+|#[\p{L}/0]+[!?]?|\.[a-z_]|none|missing|nil|n\.?d\.?|k\.? ?a\.?)$/iu;

export function meansNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}

/** Whether a column is plainly text, so that there is no need to look for numbers in it. */
export function isOnlyLabels(cells: Cells): boolean {
  const seen = new Set<unknown>();
  let found = false;
  for (let i = 0; i < cells.length && seen.size < MANY_WORDS; i++) {
    const cell = cells[i];
    if (cell === null || seen.has(cell)) continue;
    // A word that starts with a digit may be a measurement with a unit or a flag.
    if (typeof cell !== "string" || /^\W*\d[\d.,' ]*\D*$/.test(cell.slice(0, 40))) return false;
    if (!isWord(cell) && isNumberText(tidy(cell))) return false;
    seen.add(cell);
    found ||= !isMissing(cell);
  }
  return found;
}

/** Whether a column that counts as text has enough numbers to be worth a warning. */
export function isMixed({ values, count, words }: Numbers): boolean {
  return words.length > 0 && count >= words.length / 4 && distinctNumbers(values) > 1;
}

/** Counts distinct numbers, up to one more than a few. */
function distinctNumbers(values: Float64Array): number {
  const distinct = new Set<number>();
  for (let i = 0; i < values.length && distinct.size <= FEW; i++) {
    if (!Number.isNaN(values[i])) distinct.add(values[i]);
  }
  return distinct.size;
}

/** Whether a column is numbers with stray words, rather than labels of which some are numbers. */
export function isNumeric({ values, count, words }: Numbers, cells: Cells): boolean {
  if (words.length === 0) return true;
  if (count === 0) return false;
  const texts = words.map((i) => (typeof cells[i] === "string" ? tidy(cells[i]) : ""));
  const distinct = distinctNumbers(values);
  const many = distinct > FEW;
  // Among a few counts, a frequent "None" is more likely zero than missing.
  const real = texts.filter((text) => !NO_VALUE.test(text) || (!many && /^none$/i.test(text)));
  if (real.length === 0) return true;
  if (distinct === 1) return false;
  if (real.length === 1 && count >= 3) return true;
  // Lists of ticked answers, such as 1,2,4.
  if (real.filter((text) => /^\d+(,\d+){2,}$/.test(text)).length > 1) return false;
  const kinds = new Set(real);
  if (many) return real.length <= count / 4 || (kinds.size <= 5 && real.length <= 4 * count);
  // A repeated "3+" or "4a" is a level of a scale.
  const graded = real.filter((text) => /\d/.test(text));
  if (new Set(graded).size < graded.length) return false;
  return real.length <= count / (kinds.size === real.length ? 5 : 10);
}

function listWords(words: number[], cells: Cells): string {
  const shown = words.slice(0, 5).map((i) => `${quote(cells[i])} in row ${i + 1}`);
  return some(shown, 5, words.length);
}

/** All that is doubtful about a numeric column. */
export function numericWarnings(name: string, numbers: Omit<Numbers, "count">, cells: Cells): Warning[] {
  const warnings = [...numbers.warnings];
  if (numbers.words.length > 0) warnings.push(strayWarning(name, numbers, cells));
  const codes = suspectCodes(name, numbers.values, numbers.range);
  return codes ? [...warnings, codes] : warnings;
}

function strayWarning(name: string, { words }: Pick<Numbers, "words">, cells: Cells): Warning {
  return warning(
    "stray_text",
    [name],
    `Column ${quote(name)} holds numbers, so ${plural(words.length, "other value")} counted as missing: ` +
      `${listWords(words, cells)}. Correct the data, or list such codes in the reading option missing.`,
  );
}

export function mixedWarning(name: string, { words, count }: Numbers, cells: Cells): Warning {
  return warning(
    "mixed_column",
    [name],
    `Column ${quote(name)} mixes ${plural(count, "number")} with text (${listWords(words, cells)}), so it counts as ` +
      "text. If the text means a missing value, list it in the reading option missing.",
  );
}
