// Reads JSON: an array of rows, a row on each line, or an object of columns. Loaded on demand.

import type { Warning } from "../../check/types.ts";
import { GemsError, messageOf } from "../../errors.ts";
import { checkDensity, checkFileSize, checkSize, LIMITS } from "../../table/limits.ts";
import { distinctNames } from "../../table/names.ts";
import { toSource } from "../../table/source.ts";
import type { Contents } from "../formats.ts";
import { count } from "../text/cut.ts";
import type { ReadOptions } from "../types.ts";
import { toField } from "./fields.ts";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function refuse(fault: string): never {
  throw new GemsError("bad_file", `The file is JSON, but ${fault}. Save an array with an object for each row, or CSV.`);
}

function eachOutsideStrings(text: string, visit: (char: string, at: number) => void): void {
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== '"') visit(text[at], at);
    else for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
  }
}

/** Counts what parsing would build, since a short text can hold many objects. */
function checkCounts(text: string): void {
  let [containers, values] = [0, 0];
  eachOutsideStrings(text, (char) => {
    if (char === ",") values++;
    else if (char === "{" || char === "[") containers++;
  });
  checkFileSize(containers, 0, values - LIMITS.columns);
}

/** Python writes a missing number as a bare NaN, which JSON lacks. */
function withoutNaN(text: string): string {
  const parts: string[] = [];
  let copied = 0;
  eachOutsideStrings(text, (char, at) => {
    if (char !== "N" || !text.startsWith("NaN", at)) return;
    parts.push(text.slice(copied, at));
    copied = at + "NaN".length;
    checkFileSize(0, 0, parts.length);
  });
  return [...parts, text.slice(copied)].join("null");
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    checkSize(count(text, "\n") / 3, 0);
    try {
      return text.split("\n").flatMap((line) => (line.trim() === "" ? [] : [JSON.parse(line)]));
    } catch {
      return refuse(`it is damaged or cut short (${messageOf(error).slice(0, 100)})`);
    }
  }
}

/** An object's table is the object itself if it holds columns, or else its one array of rows, as in { data: [...] }. */
function tableIn(value: unknown, warnings: Warning[]): unknown {
  if (!isObject(value)) return value;
  if ("formatVersion" in value && "kind" in value) refuse("it holds a saved result, not a table");
  // pandas writes each column as an object by row number, unless told otherwise.
  const entries = Object.entries(value);
  if (entries.every(([, part]) => isObject(part) && "0" in part)) {
    const keys = Object.keys(entries[0][1] as object);
    checkSize(keys.length, entries.length);
    const isWhole = (part: unknown) => Object.keys(part as object).join() === keys.join();
    if (entries.every(([, part]) => isWhole(part)))
      return new Map(entries.map(([name, part]) => [name, Object.values(part as object)]));
  }
  const lists = Object.values(value).filter((part) => Array.isArray(part));
  const tables = lists.filter((list) => isObject(list[0]) || Array.isArray(list[0]));
  if (tables.length === 0 && lists.length === Object.keys(value).length) return value;
  if (tables.length !== 1) refuse("it does not hold one table");
  const [rows] = tables;
  const { columns } = value;
  // pandas' "split" form keeps the names apart.
  if (!Array.isArray(rows[0]) || !Array.isArray(columns) || columns === rows) return rows;
  checkSize(rows.length, columns.length);
  const names = distinctNames(
    columns.map((name) => String(toField(name))),
    warnings,
  );
  return new Map(names.map((name, j) => [name, rows.map((row) => row?.[j])]));
}

export function read(file: string, _options: ReadOptions, warnings: Warning[]): Contents {
  const text = file.trimStart();
  checkCounts(text);
  const table = tableIn(parse(text.includes("NaN") ? withoutNaN(text) : text), warnings);
  if (Array.isArray(table) && table.length > 0 && table.every((row) => Array.isArray(row))) {
    const length = table.reduce((most, row) => Math.max(most, row.length), 0);
    checkDensity(table.length * length, text.length);
    const lines = table.map((row, i) => ({
      number: i + 1,
      afterBlank: false,
      length,
      at: (j: number) => toField(row[j]),
    }));
    return { lines, blanks: 0 };
  }
  let source: ReturnType<typeof toSource>;
  try {
    source = toSource(table);
  } catch (error) {
    if (!(error instanceof GemsError) || error.code !== "bad_data") throw error;
    refuse(`it is no table: ${error.message.split(". ")[0]}`);
  }
  checkDensity(source.rows * source.names.length, text.length);
  // Objects list keys such as "2020" first, so the file's own order is looked up.
  const places = new Map<string, number>();
  for (const [key] of text.slice(0, 1_000_000).matchAll(/"(?:[^"\\]|\\.){0,200}"(?=\s*:)/g))
    if (!places.has(key)) places.set(key, places.size);
  const placeOf = (j: number) => places.get(JSON.stringify(source.names[j])) ?? Number.NaN;
  const order = [...source.names.keys()];
  if (!order.some((j) => Number.isNaN(placeOf(j)))) order.sort((a, b) => placeOf(a) - placeOf(b));
  return {
    names: order.map((j) => source.names[j]),
    rows: source.rows,
    fields: (k) => Array.from(source.cells(order[k]), toField),
  };
}
