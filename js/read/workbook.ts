// From an .xlsx workbook to a grid. Loaded on demand.

import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { quote, some, suggest, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { checkCells, checkSize } from "../table/limits.ts";
import { addRow, type Field, type Grid } from "./grid.ts";
import { damaged, type Entry, extract } from "./zip.ts";

interface Sheet {
  sheet: string;
  data: unknown[][];
}

export async function workbookGrid(
  entries: Entry[],
  wanted: string | number | undefined,
  warnings: Warning[],
): Promise<Grid> {
  const needed = entries.filter(({ path }) => /^xl\/(?!pivot|chart|drawing|calc|external).*\.(?:xml|rels)$/.test(path));
  const parts = Object.fromEntries((await extract(needed)).map((bytes, k) => [needed[k].path, bytes]));
  const decoder = new TextDecoder();
  let [cells, valueless] = [0, 0];
  for (const [path, bytes] of Object.entries(parts)) {
    let xml = decoder.decode(bytes);
    if (!/<(?:\w+:)?sheetData\b/.test(xml)) continue;
    if (/<(?:\w+:)?c(?:\s(?![^<>]*\br=)|\/?>)/.test(xml)) xml = addAddresses(xml);
    cells += area(xml);
    checkCells(cells);
    valueless += xml.match(/<\/(?:\w+:)?f>(?:<(?:\w+:)?v ?\/>|<v><\/v>)?<\/(?:\w+:)?c>/g)?.length ?? 0;
    // The library would blank an error such as #DIV/0!; as text it gets reported.
    parts[path] = new TextEncoder().encode(xml.replace(/(<(?:\w+:)?c [^<>]*\bt=")e"/g, '$1str"'));
  }
  // Handing over an uncompressed archive keeps the library from starting workers, which a page's policy may forbid.
  const sheets: Sheet[] = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer).catch(() => {
    throw damaged();
  });
  const chosen =
    wanted === undefined
      ? likelySheet(sheets, hiddenSheets(decoder.decode(parts["xl/workbook.xml"])), warnings)
      : namedSheet(sheets, wanted);
  if (valueless > 0) {
    const message =
      "The workbook has formulas without a saved result, which count as missing. Open and save it in a spreadsheet.";
    warnings.push(warning("unsaved_formula", [], message));
  }
  const grid: Grid = { lines: [], blanks: 0 };
  chosen?.data.forEach((row, i) => {
    addRow(grid, row.map(toField), i + 1);
  });
  return grid;
}

function toField(cell: unknown): Field {
  if (cell instanceof Date) return (cell.toJSON() ?? "").replace(/T00:00:00\.000Z$|(?:\.000)?Z$/, "");
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return (cell ?? "") as Field;
}

function columnNumber(letters: string): number {
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
}

function columnLetters(number: number): string {
  return number === 0
    ? ""
    : columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

/** The format lets a cell leave out its address, but the library needs it. */
function addAddresses(xml: string): string {
  let [row, column] = [0, 0];
  return xml.replace(
    /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g,
    (whole, tag: string, kind: string, attributes: string) => {
      const address = /\br=["']([A-Z]*)(\d+)/.exec(attributes);
      if (kind === "row") [row, column] = [address ? Number(address[2]) : row + 1, 0];
      else column = address ? columnNumber(address[1]) : column + 1;
      checkSize(row, column);
      return address || kind === "row" ? whole : `<${tag} r="${columnLetters(column)}${row}"${attributes}>`;
    },
  );
}

/** The cells that the library will lay out for a sheet: one far value makes a huge rectangle. */
function area(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const match of xml.matchAll(/<(?:\w+:)?(c|row)\s[^<>]*?\br=["']([^\d"']*)([^"']*)["'][^<>]*>/g)) {
    const [tag, kind, letters, number] = match;
    if (!/^[A-Z]*$/.test(letters) || !(Number(number) >= 0)) throw damaged();
    checkSize(Number(number), 0);
    // A cell that is only formatted takes no room.
    if (kind === "row" || tag.endsWith("/>") || xml.startsWith("</", match.index + tag.length)) continue;
    rows = Math.max(rows, Number(number));
    columns = Math.max(columns, columnNumber(letters));
    checkSize(rows - 1, columns);
  }
  return Math.max(0, rows - 1) * columns;
}

function hiddenSheets(workbook: string): boolean[] {
  return (workbook.match(/<(?:\w+:)?sheet\s[^<>]*>/g) ?? []).map((tag) => /\bstate="(?:hidden|veryHidden)"/.test(tag));
}

function namedSheet(sheets: Sheet[], wanted: string | number): Sheet {
  const found = typeof wanted === "number" ? sheets[wanted - 1] : sheets.find(({ sheet }) => sheet === wanted);
  if (found) return found;
  const names = sheets.map(({ sheet }) => sheet);
  throw new GemsError(
    "bad_option",
    `Option sheet is ${quote(wanted)}, which the workbook lacks. ${suggest(String(wanted), names)}`,
  );
}

/** The first visible sheet, passing over a cover page or a codebook: few numbers, and far smaller than another sheet. */
function likelySheet(sheets: Sheet[], hidden: boolean[], warnings: Warning[]): Sheet | undefined {
  const sizes = sheets.map(({ data }) =>
    data.reduce((sum, row) => sum + row.filter((cell) => cell !== null).length, 0),
  );
  const largest = Math.max(...sizes.filter((_, k) => !hidden[k]));
  const hasData = ({ data }: Sheet) =>
    data.filter((row) => row.filter((cell) => typeof cell === "number").length > 1).length >= 10;
  const chosen = sheets.find((sheet, k) => !hidden[k] && (sizes[k] >= largest / 3 || hasData(sheet)));
  const others = sheets.filter((other, k) => other !== chosen && sizes[k] > 0).map(({ sheet }) => quote(sheet));
  if (chosen && others.length > 0) {
    const message = `Sheet ${quote(chosen.sheet)} was read. The workbook also has ${some(others)}: choose with option sheet.`;
    warnings.push(warning("other_sheets", [], message));
  }
  return chosen;
}
