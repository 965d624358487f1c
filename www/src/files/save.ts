import { formatCsv } from "gems-wasm";
import type { Answer } from "../state/analysis.ts";

export function save(file: File): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = file.name;
  link.click();
  // Some browsers read the address only once the visitor has chosen where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file named after the table that it came from, such as trial-network.svg. */
export function derivedFile({ reading }: Answer, ending: string, type: string, text: string): File {
  const stem = reading.source.file.name.replace(/(\.\w+)?(\.gz)?$/i, "") || "table";
  return new File([text], `${stem}-${ending}`, { type });
}

export function csvFile(answer: Answer, name: string, rows: object[], columns?: string[]): File {
  const text = formatCsv(rows, columns);
  // Excel needs a byte-order mark to read accents. Plain ASCII goes without, which suits other programs.
  return derivedFile(answer, `${name}.csv`, "text/csv", /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}
