// Every accepted form of data, seen as named columns of untyped cells.

import { quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { type ArrowColumn, arrowCells, arrowRowTypes, isArrow } from "./arrow.ts";
import { codebookOf, restoreCensored } from "./codebook.ts";
import { checkSize } from "./limits.ts";
import { distinctNames } from "./names.ts";
import type { Row } from "./rows.ts";
import type { CodebookEntry } from "./types.ts";

export type Cells = ArrayLike<unknown>;

export interface Source {
  rows: number;
  names: string[];
  /** The cells of a column, which may be the caller's own array: never write to it. A key that a row left out is an empty slot. */
  cells(column: number): Cells;
  /** What reading the table guessed or repaired. */
  warnings: Warning[];
  /** What its file said about the columns, by name. */
  codebook?: Map<string, CodebookEntry>;
}

interface ArqueroTable {
  columnNames(): string[];
  numRows(): number;
  array(name: string): Cells;
  column?(name: string): ArrowColumn;
}

const FORMS = "Pass an array of row objects, an object of columns, or an Arrow or Arquero table.";

export function toSource(data: unknown): Source {
  const source = open(data);
  if (source.rows === 0) throw new GemsError("bad_data", "The table has no rows. Pass at least one row of data.");
  return source;
}

function open(data: unknown): Source {
  if (Array.isArray(data)) return fromRows(data);
  if (typeof data === "string" || isFile(data)) {
    throw new GemsError(
      "bad_data",
      "The data are text or a file, not a table. Read them first: await readTable(file).",
    );
  }
  if (typeof data !== "object" || data === null) {
    throw new GemsError("bad_data", `The data are ${data === null ? "null" : typeof data}. ${FORMS}`);
  }
  if (typeof (data as Row).then === "function") {
    throw new GemsError("bad_data", "The data are a promise. Await it first, as in await readTable(file).");
  }
  if (isArrow(data)) {
    const warnings: Warning[] = [];
    checkSize(data.numRows, data.schema.fields.length);
    const names = distinctNames(
      data.schema.fields.map((field) => field.name),
      warnings,
    );
    // Iterates, because `toArray` shows a null as whatever lies in the buffer.
    const cells = (j: number) => {
      const column = data.getChildAt(j);
      return arrowCells(names[j], { type: data.schema.fields[j].type, data: column.data }, () => Array.from(column));
    };
    return { rows: data.numRows, names, cells, warnings };
  }
  if (isArquero(data)) {
    const names = data.columnNames();
    checkSize(data.numRows(), names.length);
    const cells = (j: number) => arrowCells(names[j], data.column?.(names[j]), () => data.array(names[j]));
    return { rows: data.numRows(), names, cells, warnings: [] };
  }
  return fromColumns(data instanceof Map ? [...data] : Object.entries(data));
}

function isFile(data: unknown): boolean {
  return ArrayBuffer.isView(data) || /^\[object (ArrayBuffer|Blob|File)\]$/.test(Object.prototype.toString.call(data));
}

function isArquero(data: object): data is ArqueroTable {
  const table = data as Row;
  return [table.columnNames, table.numRows, table.array].every((method) => typeof method === "function");
}

function fromColumns(entries: [unknown, unknown][]): Source {
  const names = entries.map(([name]) => String(name));
  const columns = entries.map(([name, cells]) => {
    if (Array.isArray(cells) || (ArrayBuffer.isView(cells) && "length" in cells)) return cells as Cells;
    throw new GemsError("bad_data", `Column ${quote(name)} is not an array. ${FORMS} One row is [{ ... }].`);
  });
  const rows = columns[0]?.length ?? 0;
  columns.forEach((cells, j) => {
    if (cells.length === rows) return;
    throw new GemsError(
      "bad_data",
      `Column ${quote(names[j])} has ${cells.length} values, but column ${quote(names[0])} has ${rows}. ` +
        "Give every column the same length, with null for a missing value.",
    );
  });
  checkSize(rows, names.length);
  return { rows, names, cells: (j) => columns[j], warnings: [] };
}

/** The columns are the keys of all rows together: a row may leave out what it lacks. */
function fromRows(data: unknown[]): Source {
  const rows = data.length;
  checkSize(rows, 0);
  const found = new Map<string, unknown[]>();
  // Rows nearly always list their keys alike, so the previous row's order saves a look-up per cell.
  const lastKeys: string[] = [];
  const lastColumns: unknown[][] = [];
  for (let i = 0; i < rows; i++) {
    const row = data[i] as Row;
    if (typeof row !== "object" || row === null || Array.isArray(row) || ArrayBuffer.isView(row)) {
      throw new GemsError("bad_data", `Row ${i + 1} is not an object with a value per column name. ${FORMS}`);
    }
    let k = 0;
    for (const key in row) {
      if (lastKeys[k] !== key) {
        let column = found.get(key);
        if (column === undefined) {
          checkSize(rows, found.size + 1);
          column = new Array(rows);
          found.set(key, column);
        }
        lastKeys[k] = key;
        lastColumns[k] = column;
      }
      lastColumns[k++][i] = row[key];
    }
  }
  const { columns: listed, warnings: carried } = data as { columns?: unknown; warnings?: unknown };
  const warnings = Array.isArray(carried) ? carried.filter(isWarning) : [];
  // `columns` only gives the order (objects put keys such as "2020" first); it may be out of date.
  const order: string[] = Array.isArray(listed) ? listed.filter((name) => found.has(name)) : [];
  if (new Set(order).size < order.length) warnings.push(overwritten(order));
  const names = [...new Set([...order, ...found.keys()])];
  const codebook = codebookOf(data);
  for (const [name, entry] of codebook) restoreCensored(found.get(name) ?? [], data, entry);
  const types = arrowRowTypes(data[0]);
  const cells = (j: number) => arrowCells(names[j], { type: types.get(names[j]) }, () => found.get(names[j]) as Cells);
  return { rows, names, cells, warnings, codebook };
}

function isWarning(value: unknown): value is Warning {
  const { code, message, columns } = (value ?? {}) as Row;
  return typeof code === "string" && typeof message === "string" && Array.isArray(columns);
}

function overwritten(order: string[]): Warning {
  const seen = new Set<string>();
  const repeated = [...new Set(order.filter((name) => seen.has(name) || !seen.add(name)))];
  return warning(
    "duplicate_name",
    repeated,
    `The header repeats ${some(repeated.map(quote))}, but a row object holds one value per name. ` +
      "Read the file with readTable to keep every column.",
  );
}
