// Finds numbers such as -99 that probably stand for a missing value.

import { plural, quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";

const CODE = /^(?:-?9+[6-9]|-?9+\.9+|-?(?:66|77|88)[678]*|-[1789]|9|-200|-10{2,4}|-3276[78])$/;

function looksLikeCode(value: number): boolean {
  return (Number.isInteger(value) || Math.abs(value) > 9) && CODE.test(String(value));
}

export interface Range {
  low: number;
  high: number;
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
  for (const value of values) if (value === wanted) count++;
  return count;
}

/** Whether a code-like value, seen `count` times, lies too far from the others to be a measurement. */
function isFar(code: number, count: number, low: number, high: number): boolean {
  const span = high - low;
  const gap = code < low ? low - code : code - high;
  if (code === -1) return count >= 3 && low >= 1 && span > 0;
  if (code === 9) return count >= 3 && low >= 0 && high <= 5 && span > 0;
  // A negative code among values that are never negative is far, however wide they range.
  if (code < 0 && low >= 0) return count >= 2 || code <= -77;
  if (Math.abs(code) < 60) return count >= 2 && gap > span;
  return count >= 2 ? gap > span / (Math.abs(code) > 99 || code < 0 ? 4 : 2) : span > 0 && gap > 3 * span;
}

export function suspectCodes(name: string, values: Float64Array, known?: Range): Warning | undefined {
  // Peel codes off both ends, since surveys use several: 97, 98, 99.
  const peeled: number[] = [];
  let { low, high } = known ?? range(values, -Infinity, Infinity);
  while (low < high && peeled.length < 8) {
    const code = low < 0 && looksLikeCode(low) ? low : high > 0 && looksLikeCode(high) ? high : undefined;
    if (code === undefined) break;
    peeled.push(code);
    ({ low, high } = range(values, Math.max(...peeled.filter((v) => v < 0)), Math.min(...peeled.filter((v) => v > 0))));
  }
  const found = peeled
    .map((code) => ({ code, count: occurrences(values, code) }))
    .filter(({ code, count }) => isFar(code, count, low, high));
  if (found.length === 0) return undefined;
  const listed = found.map(({ code, count }) => `${code} (${plural(count, "time")})`).join(" and ");
  return warning(
    "suspect_code",
    [name],
    `Column ${quote(name)} holds ${listed}, far from its other values (${low} to ${high}), and this was taken as a ` +
      `number. If it means a missing value, read the file with option missing: [${found.map(({ code }) => code).join(", ")}].`,
  );
}
