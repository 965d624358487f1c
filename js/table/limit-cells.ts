// Cells that give a limit of detection in place of a value.

import { tidy, writtenNumber } from "./cells.ts";

export interface Limit {
  side: "below" | "above";
  /** NaN where the cell names the limit without giving it, as "<LOD" does. */
  value: number;
}

const BOUND = /^(?:([<≤]|less than|below|under)|[>≥]|more than|greater than|above|over)=? ?(.+)$/i;
const NAMED = /^(?:[lu]?l?o[dq]|m?dl|rl|(?:the )?(?:detection limit|limit of \w+))$/i;
const UNDETECTED =
  /^(?:b[ld][lq]|bql|bl?lo[dq]|n\.?d\.?|not detect(?:ed|able)|non-?detect(?:ed)?|undetect(?:ed|able))$/i;

export function limitOf(cell: unknown): Limit | undefined {
  if (typeof cell !== "string" || cell.length > 40) return undefined;
  const text = tidy(cell);
  if (UNDETECTED.test(text)) return { side: "below", value: Number.NaN };
  const [, below, bound] = BOUND.exec(text) ?? [];
  if (bound === undefined) return undefined;
  const side = below ? "below" : "above";
  if (NAMED.test(bound)) return { side, value: Number.NaN };
  const digits = bound.replace(/ ?[\p{L}°][\p{L}/²³]*$/u, "");
  const written = writtenNumber(digits, ".") ?? writtenNumber(digits, ",");
  return written && { side, value: written.value };
}
