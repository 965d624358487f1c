// Cells that give a limit of detection in place of a value.

import { tidy, writtenNumber } from "./cells.ts";

export interface Limit {
  side: "below" | "above";
  /** NaN where the cell names the limit without giving it, as "<LOD" does. */
  value: number;
}

const BOUND = /^(?:([<≤⩽]|less than|below|under)|[>≥⩾]|more than|greater than|above|over)=? ?(.+)$/i;
/** After a sign, any word without a number is the limit's name, in whatever language: "<LOD", "<NWG", "< LQ". */
const NAMED = /^[<≤⩽>≥⩾]\D+$|^\w+ (?:the )?(?:[lu]?l?o[dq]|m?dl|rl|range|detection(?: limit)?|limit(?: of \w+)?)$/i;
/** Other ways to write a sign: a laboratory's flag U for undetected, "3+", and "out of range". */
const REWORDED: [RegExp, string][] = [
  [/^(\d[\d.,]*) U$/, "<$1"],
  [/^(\d[\d.,]*) ?(?:\+|or more)$/i, ">$1"],
  [/^OOR ?([<>])$/, "$1range"],
  [/^a(?:lo?q|ql)$/i, ">range"],
  [/^([<>]) ?\p{L}+ ?[(=] ?([\d.,]+)\)?$/u, "$1$2"],
];
const UNDETECTED =
  /^(?:b[ld][lq]|bql|bl?lo[dq]|n\.?d\.?|not detect(?:ed|able)|non-?detect(?:ed)?|undetect(?:ed|able))$/i;

export function limitOf(cell: unknown): Limit | undefined {
  if (typeof cell !== "string" || cell.length > 40) return undefined;
  const text = REWORDED.reduce((each, [from, to]) => each.replace(from, to), tidy(cell).normalize("NFKC"));
  if (UNDETECTED.test(text)) return { side: "below", value: Number.NaN };
  const [, below, bound] = BOUND.exec(text) ?? [];
  if (bound === undefined) return undefined;
  const side = below ? "below" : "above";
  if (NAMED.test(text) && !text.endsWith(">")) return { side, value: Number.NaN };
  const digits = bound.replace(/ ?[\p{L}°][\p{L}/]*[23]?$/u, "");
  const written = writtenNumber(digits, ".") ?? writtenNumber(digits, ",");
  return written && { side, value: written.value };
}
