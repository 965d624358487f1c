// Reads the table that a command names, under the reading flags.

import { quote, suggest } from "../check/messages.ts";
import { GemsError } from "../errors.ts";
import { readTable } from "../index.ts";
import type { ReadOptions } from "../read/types.ts";
import type { Table } from "../table/types.ts";
import type { Invocation } from "./arguments.ts";
import { FLAGS } from "./flags.ts";
import { readInput } from "./input.ts";
import { splitEntry, splitList, toOptions } from "./options.ts";

const DELIMITERS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["comma", ","],
  ["semicolon", ";"],
]);

export function cellsOf(table: Table, column: string): Set<string> {
  return new Set(table.map((row) => String(row[column])));
}

export async function readData(file: string, given: Invocation["given"]): Promise<Table> {
  const textsOf = (name: string) => [...given].find(([{ option }]) => option === name)?.[1] ?? [];
  const options: ReadOptions = toOptions(FLAGS.read, given);
  if (options.delimiter !== undefined) options.delimiter = DELIMITERS.get(options.delimiter) ?? options.delimiter;
  if (textsOf("literal").includes("")) options.literal = [...(options.literal ?? []), ""];
  const bytes = await readInput(file);
  if (textsOf("missing").some((text) => text.includes("="))) {
    options.missing = codesByColumn(textsOf("missing"), await read(bytes, { ...options, missing: undefined }));
  }
  return read(bytes, options);
}

/** "health=7,9" is for one column. A labelled number such as "-9=refused", or any text that the table holds, is a code. */
function codesByColumn(texts: string[], table: Table): ReadOptions["missing"] {
  const names = new Set(table.columns);
  const own = new Map<string, string[]>();
  const shared: string[] = [];
  for (const text of texts) {
    const [name, rest] = text.includes("=") ? splitEntry(text, names) : [];
    if (name !== undefined && rest !== undefined && names.has(name)) {
      const cells = cellsOf(table, name);
      own.set(name, [...(own.get(name) ?? []), ...splitList(rest, (code) => cells.has(code))]);
      continue;
    }
    const codes = splitList(text, () => false);
    const isCode = (code: string) => /^-?\d+ ?=/.test(code) || table.some((row) => Object.values(row).includes(code));
    if (name !== undefined && !codes.some((code) => code.includes("=") && isCode(code))) {
      throw new GemsError(
        "unknown_column",
        `Flag --missing names ${quote(name)}, which is not a column. ${suggest(name, table.columns)}`,
      );
    }
    shared.push(...codes);
  }
  if (own.size === 0) return shared;
  const columns = shared.length > 0 ? table.columns : [...own.keys()];
  return Object.fromEntries(columns.map((name) => [name, [...shared, ...(own.get(name) ?? [])]]));
}

/** "--sheet 2" means the sheet of that name if there is one, and else the second. */
async function read(bytes: Uint8Array, options: ReadOptions): Promise<Table> {
  try {
    return await readTable(bytes, options);
  } catch (error) {
    const position =
      /^[1-9]\d*$/.test(String(options.sheet)) && error instanceof GemsError && error.code === "bad_option";
    if (!position) throw error;
    return readTable(bytes, { ...options, sheet: Number(options.sheet) });
  }
}
