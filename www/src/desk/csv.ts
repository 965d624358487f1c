import { formatCsv } from "gems-wasm";
import type { Control } from "./protocol.ts";

export function csv(_: Control, rows: object[], columns?: string[]): Blob {
  const text = formatCsv(rows, columns);
  // Excel needs a byte-order mark to read accents. Plain ASCII goes without, which suits other programs.
  return new Blob(/\P{ASCII}/u.test(text) ? ["\ufeff", text] : [text], { type: "text/csv" });
}
