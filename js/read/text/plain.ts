// Reads a column of numbers as programs write them straight from the text, with no string for each cell.

import { isMissingText, plainNumber } from "../../table/cells.ts";
import type { PlainColumn } from "../grid.ts";

const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];
/** Whole numbers of this many digits are exact, and so is their quotient by a power of ten rounded rightly. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));

/** Gives nothing at the first cell that is neither such a number nor missing. */
export function plainColumn(
  text: string,
  starts: Int32Array,
  lines: readonly { first: number; length: number }[],
  column: number,
): PlainColumn | undefined {
  const values = new Float64Array(lines.length).fill(Number.NaN);
  const examples: string[] = [];
  for (let i = 0; i < lines.length; i++) {
    const { first, length } = lines[i];
    if (column >= length) continue;
    const start = starts[first + column];
    const end = starts[first + column + 1] - 1;
    if (start === end) continue;
    const sign = text.charCodeAt(start);
    const lead = sign === MINUS || sign === PLUS ? start + 1 : start;
    let [at, point, whole] = [lead, -1, 0];
    // Of a number too long to be read here, only the shape matters, and four decimals show that.
    const long = end - lead > EXACT_DIGITS + 1;
    for (; at < end && !(long && point >= 0 && at - point > 4); at++) {
      const char = text.charCodeAt(at);
      if (char >= ZERO && char <= ZERO + 9) whole = 10 * whole + (char - ZERO);
      else if (char === POINT && point < 0) point = at;
      else break;
    }
    const decimals = point < 0 ? 0 : at - point - 1;
    const before = (point < 0 ? at : point) - lead;
    if (at === end && before > 0 && before + decimals <= EXACT_DIGITS) {
      values[i] = (sign === MINUS ? -whole : whole) / POWERS[decimals];
    } else {
      const cell = text.slice(start, end);
      values[i] = plainNumber(cell);
      if (Number.isNaN(values[i])) {
        if (isMissingText(cell)) continue;
        return undefined;
      }
    }
    const size = before > EXACT_DIGITS ? 3 : before > 3 ? 2 : Number(before === 3);
    const zero = text.charCodeAt(lead) === ZERO ? Math.min(before, 2) : 0;
    const bare = Number(lead === start && at === end);
    const shape = 3 * (3 * (2 * size + bare) + zero) + (point < 0 ? 0 : decimals === 3 ? 1 : 2);
    examples[shape] ??= text.slice(start, end);
  }
  return { values, examples: examples.flat() };
}
