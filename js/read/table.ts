// From the columns of any kind of file to the table that readTable gives.

import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { tidy } from "../table/cells.ts";
import { rememberCodebook } from "../table/codebook.ts";
import { notationOf } from "../table/decimal.ts";
import { checkBytes } from "../table/limits.ts";
import { toRows } from "../table/rows.ts";
import type { CodebookEntry, Row, Table } from "../table/types.ts";
import type { Field, PlainColumn } from "./grid.ts";
import { codesByColumn, type MissingCodes, removalWarning } from "./missing.ts";
import type { ReadOptions } from "./types.ts";
import { plainValues, toValues, type Values } from "./values.ts";

/** A file's table, once its names are known. */
export interface Columns {
  names: string[];
  rows: number;
  /** The separator, if the file is delimited text. */
  delimiter?: string | undefined;
  /** Makes a column's cells. They are made one column at a time, since together they would double the memory. */
  fields(column: number): Field[];
  plain?(column: number): PlainColumn | undefined;
  /** Makes them with their labels, for a format that has labelled codes. */
  labelled?(column: number, codes: MissingCodes): { fields: Field[]; order?: string[]; description?: string };
}

export function toTable(columns: Columns, options: ReadOptions, warnings: Warning[]): Table {
  const { names, delimiter } = columns;
  if (columns.rows === 0 || names.length === 0) {
    throw new GemsError("bad_file", "The file has no rows of data. Pass the contents of a file with a table.");
  }
  // A format that shares its texts can repeat a long one in every cell.
  let characters = 0;
  const counted = (fields: Field[]) => {
    if (delimiter === undefined) for (const field of fields) if (typeof field === "string") characters += field.length;
    checkBytes(characters, "expands to");
    return fields;
  };
  const codes = codesByColumn(names, options.missing);
  const notation = notationOf(names.length, columns.fields, { given: options.decimal, delimiter });
  const reading = { notation, literal: (options.literal ?? []).map(tidy), warnings };
  const read = names.map((name, j): Values & Pick<CodebookEntry, "order" | "description"> => {
    const plain = plainValues(name, columns.plain?.(j), codes[j], reading);
    if (plain) return plain;
    const { fields, order, description } = columns.labelled?.(j, codes[j]) ?? { fields: columns.fields(j) };
    return { order, description, ...toValues(name, counted(fields), codes[j], reading, order !== undefined) };
  });
  warnings.push(...removalWarning(names, codes, options.missing));
  const cells = read.map((column) => column.cells);
  const rows = toRows(names, cells, columns.rows, true) as Row[];
  const codebook = read.flatMap(({ description, order, literal, censored }, j) => {
    const entry: CodebookEntry = { name: names[j] };
    if (description) entry.description = description;
    if (order) entry.order = order;
    if (literal?.length) entry.literal = literal;
    if (censored?.size)
      entry.censored = [...censored].map(([text, some]) => ({ text, rows: some.map((i) => rows[i]) }));
    return Object.keys(entry).length > 1 ? [entry] : [];
  });
  rememberCodebook(rows, codebook);
  return Object.assign(rows, { columns: names, warnings, codebook });
}
