// Cells such as "<0.5", which count as missing but are known to lie beyond a limit.

import { plural, quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import type { TypedColumn } from "../table/column.ts";
import { type Limit, limitOf } from "../table/limit-cells.ts";
import type { Cells } from "../table/source.ts";

/** `words` lists the rows whose cells are no numbers. */
export function censoredWarning(name: string, words: readonly number[], cells: Cells): Warning[] {
  const rows = words.filter((i) => limitOf(cells[i]));
  if (rows.length === 0) return [];
  const message =
    `Column ${quote(name)} has ${plural(rows.length, "value")} beyond a limit, such as ${quote(cells[rows[0]])} in row ` +
    `${rows[0] + 1}. Such values count as missing, but are not missing at random, so a fit is biased. ` +
    "Replace each with a number beyond its limit, such as 0.7 times a lower one; impute does that. " +
    'In a network, then set option transform to "rank", which uses only their order.';
  return [warning("censored_values", [name], message)];
}

/**
 * Returns a function that moves a completed column's fills to the right side of their cells' limits, if it has such cells.
 * The model has seen no value there, so it says little: a fill that is on the right side stays, and others follow the column's tail.
 */
export function confiner(
  { values, levels }: TypedColumn,
  cells: Cells,
): ((filled: Float64Array, uniform: () => number) => void) | undefined {
  if (levels !== null) return undefined;
  const limits: [number, Limit][] = [];
  for (let i = 0; i < values.length; i++) {
    const limit = Number.isNaN(values[i]) && limitOf(cells[i]);
    if (limit) limits.push([i, limit]);
  }
  if (limits.length === 0) return undefined;
  const seen = values.filter((value) => !Number.isNaN(value)).sort();
  const whole = seen.length >= 10 && seen.every(Number.isInteger);
  const lowest = seen.find((value) => value !== 0 || seen[0] < 0);
  const tails = { below: meanExcess(seen.map((value) => -value).reverse()), above: meanExcess(seen) };

  return (filled, uniform) => {
    for (const [i, { side, value }] of limits) {
      // A limit that is only named is no higher than the least value measured.
      const limit = Number.isNaN(value) ? (side === "below" ? lowest : seen.at(-1)) : value;
      if (limit === undefined) continue;
      const sign = side === "below" ? -1 : 1;
      const positive = side === "below" && limit > 0 && !(seen[0] < 0);
      if (sign * (filled[i] - limit) > 0 && !(positive && filled[i] < 0)) continue;
      // Toward 0 the density is taken to fall in a line, and otherwise exponentially.
      const tail = tails[side] || Math.abs(limit) / 10 || 1;
      const fill = positive ? limit * Math.sqrt(uniform()) : limit - sign * tail * Math.log(uniform());
      filled[i] = whole ? (side === "below" ? Math.floor : Math.ceil)(fill) : fill;
    }
  };
}

/** How far the top tenth of ascending values lies above the rest, on average. */
function meanExcess(ascending: Float64Array): number {
  const top = ascending.subarray(-1 - Math.ceil(ascending.length / 10));
  return top.reduce((sum, value) => sum + value - top[0], 0) / (top.length - 1);
}

/** Numbers between 0 and 1, exclusive: a Weyl sequence through MurmurHash3's finaliser. */
export function uniformStream(seed: number): () => number {
  let state = Math.imul(seed % 2 ** 32, 0x2c1b3c6d) ^ (seed / 2 ** 32);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}
