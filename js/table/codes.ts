// Finds numbers such as -99 that probably stand for a missing value.

import { plural, quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";

/** Runs of nines and their neighbours, small negative numbers, and the ends of integer types. */
const CODE =
  /^(?:-?9+[6-9]|(?:-|9)9+[0-5]|-?9+\.9+|-9+\.25|-?(?:66|77|88)[678]*|-?5{3,}|-[1-9]|-200|-10{2,}|255|-12[78]|-3276[78]|32767|65535|-?21474836[2-4]\d|4294967295)$/;
/** Fill values of scientific formats, such as netCDF's 9.96921e36 and the ends of 64-bit integers, are at least this large. */
const FILL = 9e18;
const MOST_CODES = 16;

function looksLikeCode(value: number): boolean {
  const size = Math.abs(value);
  return size >= FILL ? size < Infinity : (Number.isInteger(value) || size > 9) && CODE.test(String(value));
}

export interface Range {
  low: number;
  high: number;
}

interface Code {
  code: number;
  count: number;
}

/** The least and greatest of the values strictly between two bounds. */
function range(values: Float64Array, above: number, below: number): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value > above && value < below) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return { low, high };
}

function occurrences(values: Float64Array, wanted: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === wanted) count++;
  return count;
}

/** Whether a code-like value lies too far from the others to be a measurement. */
function isFar({ code, count }: Code, { low, high }: Range): boolean {
  const span = high - low;
  const gap = code < low ? low - code : code - high;
  // A negative code among values that are never negative is far, however wide they range.
  if (code < 0 && low >= 0) return count >= 2 || code <= -77;
  if (Math.abs(code) >= FILL) return gap > 1000 * span;
  if (Math.abs(code) < 60) return code < -6 && count >= 2 && gap > span;
  return count >= 2 ? gap > span / (Math.abs(code) > 99 || code < 0 ? 4 : 2) : span > 0 && gap > 3 * span;
}

/** Whether -1 to -9 continue the other values downwards, as on a scale from -3 to 3, rather than stand apart as codes. */
function continuesBelowZero(small: Code[], { low, high }: Range, values: Float64Array): boolean {
  if (low === high) return small.some(({ code }) => code > -7);
  const deepest = -Math.min(...small.map(({ code }) => code));
  if (low < 0) return false;
  const whole = values.every((value) => !(value % 1));
  if (whole && isThinTail(small, values)) return true;
  if (small.length < deepest) return false;
  if (deepest > 1) {
    // Codes leave a cliff below 0, where a scale would fall off at about the rate from 1 to 0.
    const [below, zero, one] = [-1, 0, 1].map((value) => occurrences(values, value));
    return deepest === high || (low === 0 && whole && 3 * below + 3 >= zero * Math.min(1, zero / one));
  }
  // A lone -1 is a code beside 0 and 1 only if it is the rare one.
  const [{ count }] = small;
  const observed = values.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0);
  return count < 3 || (low < 1 && high < 3 && count >= 0.2 * observed);
}

/** Whether whole numbers thin out towards 0, as temperatures do, and the negative ones are no denser than those just above. */
function isThinTail(small: Code[], values: Float64Array): boolean {
  const BAND = 4;
  const seen = values.filter((value) => value >= 0).sort();
  const median = seen[seen.length >> 1];
  const density = (from: number) => seen.filter((value) => value >= from && value < from + BAND).length / BAND;
  const edge = density(0);
  if (median < 2 * BAND || edge === 0 || edge > 0.75 * density(median - BAND / 2) + 0.5) return false;
  return small.every(({ count }) => count <= edge + 2 * Math.sqrt(edge) + 1);
}

/** A gap must be about this unlikely in a count before the 7, 8 or 9 beyond it is called a code. */
const SURPRISE = Math.log(200);

/** Finds 6 to 9 beyond a gap, above answers that run from 0 or 1. */
function singleDigits(values: Float64Array, { low, high }: Range): Code[] {
  if ((low !== 0 && low !== 1) || high < 7 || high > 9) return [];
  const counts = new Array<number>(10).fill(0);
  for (const value of values) {
    if (!(value >= low && value <= high)) continue;
    if (!Number.isInteger(value)) return [];
    counts[value]++;
  }
  const top = counts.indexOf(0, low) - 1;
  const found = counts.flatMap((count, code) => (code > top && count > 0 ? [{ code, count }] : []));
  if (top <= low || found.length === 0 || found[0].code < (high === 9 ? 6 : 7)) return [];
  // In days a week, 6 is rare and 7 common.
  if (low === 0 && top === 5 && high === 7) return [];
  const total = found.reduce((sum, { count }) => sum + count, 0);
  // Two log probabilities for a count: that its tail, even if flat, falls on these values alone,
  // and that the next value is absent, though the tail decays only twice as fast as it did.
  const aimed = total * Math.log((high - top) / found.length);
  const next = (counts[top] * Math.min(1, counts[top] / counts[top - 1])) / 2;
  const plain = counts[9] >= 3 && top <= 5 && found.length === 1;
  return plain || (aimed + next > SURPRISE && (total > 1 || low === 1)) ? found : [];
}

/** The closing sentence of a warning about codes. The braces hold valid JSON. */
export function missingAdvice(name: string, codes: readonly (string | number)[]): string {
  const listed = codes.map((code) => JSON.stringify(code)).join(", ");
  return `If it means a missing value, read the file with option missing: { ${JSON.stringify(name)}: [${listed}] }.`;
}

export function suspectCodes(name: string, values: Float64Array, known?: Range): Warning | undefined {
  // Peel codes off both ends, since surveys use several: 97, 98, 99.
  const peeled: Code[] = [];
  let rest = known ?? range(values, -Infinity, Infinity);
  let [above, below] = [-Infinity, Infinity];
  while (rest.low < rest.high && peeled.length < MOST_CODES) {
    const code = [Math.min(rest.low, 0), Math.max(rest.high, 0)].find(looksLikeCode);
    if (code === undefined) break;
    peeled.push({ code, count: occurrences(values, code) });
    if (code < 0) above = code;
    else below = code;
    rest = range(values, above, below);
  }
  const small = peeled.filter(({ code }) => code < 0 && code > -10);
  const real = small.length > 0 && continuesBelowZero(small, rest, values) ? small : [];
  const digits = singleDigits(values, rest);
  const found = [...peeled.filter((code) => !real.includes(code) && isFar(code, rest)), ...digits];
  if (found.length === 0) return undefined;
  if (digits.length > 0) rest = range(values, above, digits[0].code);
  const listed = found.map(({ code, count }) => `${code} (${plural(count, "time")})`).join(" and ");
  const codes = found.map(({ code }) => code);
  return warning(
    "suspect_code",
    [name],
    `Column ${quote(name)} holds ${listed}, apart from its other values (${rest.low} to ${rest.high}), and this was ` +
      `taken as a number. ${missingAdvice(name, codes)}`,
  );
}
