// From delimited text to a grid.

import { dsvFormat } from "d3-dsv";
import { warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { checkCells, checkSize, LIMITS } from "../table/limits.ts";
import { detectDelimiter } from "./delimiter.ts";
import { checkText } from "./formats.ts";
import { addRow, type Grid } from "./grid.ts";
import { strictQuotes } from "./quotes.ts";

/** Room for a title and header rows on top of the limits. */
const HEADER_ROWS = 100;

export function textGrid(raw: string, given: string | undefined, warnings: Warning[]): Grid {
  checkText(raw);
  checkLines(raw);
  let text = raw.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  // Excel's hint at the separator.
  const hint = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text);
  if (hint) text = text.slice(hint[0].length);
  const delimiter = given ?? hint?.[1] ?? detectDelimiter(text);
  let number = hint ? 2 : 1;

  checkFields(text, delimiter);
  const strict = strictQuotes(text, delimiter);
  if (strict.unclosed !== undefined) {
    throw new GemsError(
      "bad_file",
      `A quote opens on line ${number + count(text.slice(0, strict.unclosed), "\n")} and is not closed. ` +
        'Close it, and write a quote inside a quoted value twice ("").',
    );
  }
  const grid: Grid = { lines: [], blanks: 0, delimiter };
  const quoted = text.includes('"');
  let cells = 0;
  let swallowed = false;
  dsvFormat(delimiter).parseRows(strict.text, (fields) => {
    const kept = grid.lines.length;
    addRow(grid, fields, number);
    if (grid.lines.length > kept) cells += fields.length;
    checkCounts(grid.lines.length, fields.length, cells);
    for (const field of quoted ? fields : []) {
      if (!field.includes("\n")) continue;
      if (!swallowed && holdsRows(field, delimiter, grid.lines[kept - 1]?.fields.length ?? 0)) {
        swallowed = true;
        const message = `A quoted value that starts on line ${number} seems to hold whole rows. Check that line for a stray quote.`;
        warnings.push(warning("stray_quote", [], message));
      }
      number += count(field, "\n");
    }
    number++;
    return null;
  });
  return grid;
}

function count(text: string, char: string, enough = Infinity): number {
  let found = 0;
  for (let at = text.indexOf(char); at >= 0 && found < enough; at = text.indexOf(char, at + 1)) found++;
  return found;
}

/** Two stray quotes make valid CSV of the rows between them, which leaves a row's separators for each line break. */
function holdsRows(field: string, delimiter: string, width: number): boolean {
  const breaks = count(field, "\n");
  return delimiter !== " " && width > 1 && breaks * (width - 1) > 1 && count(field, delimiter) === breaks * (width - 1);
}

/** Blank lines and line breaks inside values are not rows, so this first bound is loose. */
function checkLines(text: string): void {
  const enough = 3 * LIMITS.rows;
  if (count(text, "\n", enough) === enough || count(text, "\r", enough) === enough) checkSize(enough, 0);
}

function checkCounts(rows: number, columns: number, cells: number): void {
  checkSize(rows - HEADER_ROWS, 0);
  checkSize(0, columns - 1);
  checkCells(cells - HEADER_ROWS * columns);
}

/** Counts rows and fields without storing any, so that a table past a limit is refused before it fills memory. */
function checkFields(text: string, delimiter: string): void {
  const separator = delimiter.charCodeAt(0);
  let [rows, fields, cells] = [0, 1, 0];
  let [inside, filled, starting] = [false, false, true];
  for (let i = 0; i <= text.length; i++) {
    const char = i < text.length ? text.charCodeAt(i) : 10;
    if (char === 34 && (inside || starting)) {
      inside = !inside;
      starting = filled = true; // A doubled quote reopens at once.
    } else if (inside) continue;
    else if (char === 10) {
      if (filled) {
        rows++;
        cells += fields;
      }
      checkCounts(rows, fields, cells);
      fields = 1;
      filled = false;
      starting = true;
    } else if (char === separator) {
      if (separator !== 32 || text.charCodeAt(i - 1) !== 32) fields++;
      starting = true;
    } else if (char !== 32) {
      filled = true;
      starting = false;
    }
  }
}
