import { quote, suggest } from "../check/messages.ts";
import { GemsError } from "../errors.ts";
import { type Cells, toSource } from "./source.ts";
import type { Data } from "./types.ts";

/**
 * Writes a table as comma-separated text with a header. A missing value is left blank, and text that a
 * spreadsheet would run as a formula, such as `=1+1`, gets a leading apostrophe.
 */
export function formatCsv(rows: Data, columns?: readonly string[]): string {
  if (columns !== undefined && !Array.isArray(columns)) {
    throw new GemsError("bad_option", `The columns to write are ${quote(columns)}. Pass an array of names.`);
  }
  if (Array.isArray(rows) && rows.length === 0) return columns?.length ? line(columns) : "";
  const source = toSource(rows);
  const position = new Map(source.names.map((name, j) => [name, j]));
  const names: readonly string[] = columns ?? source.names;
  const cells = names.map((name): Cells => {
    const j = position.get(name);
    if (j !== undefined) return writable(name, source.cells(j));
    throw new GemsError(
      "unknown_column",
      `There is no column ${quote(name)} to write. ${suggest(String(name), source.names)}`,
    );
  });
  const lines = [line(names)];
  for (let i = 0; i < source.rows; i++) lines.push(line(cells.map((column) => column[i])));
  return lines.join("");
}

/** An Arrow decimal that has left its table has lost its scale, and would be written as a whole number. */
function writable(name: string, cells: Cells): Cells {
  if (!Array.prototype.some.call(cells, ArrayBuffer.isView)) return cells;
  throw new GemsError(
    "bad_data",
    `Column ${quote(name)} holds bytes, or Arrow decimals without their scale. Pass the Arrow table itself, or cast the column to DOUBLE.`,
  );
}

function line(cells: readonly unknown[]): string {
  return `${cells.map(field).join(",") || '""'}\n`;
}

function field(cell: unknown): string {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return "";
  if (typeof cell === "number" || typeof cell === "bigint") return String(cell);
  const text = cell instanceof Date ? (cell.toJSON() ?? "") : String(cell);
  const formula = /^(?:\s*[-+=@]|[\t\r])/.test(text) && !/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text);
  const safe = formula ? `'${text}` : text;
  // Semicolons and tabs are quoted too, since they split cells in other locales.
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
