// From a grid to named columns: skips what is not data, and checks that the rest is a rectangle.

import { plural, quote, some, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { GemsError } from "../../errors.ts";
import { plainNumber, tidy } from "../../table/cells.ts";
import { checkSize } from "../../table/limits.ts";
import { distinctNames } from "../../table/names.ts";
import { extent, type Field, filledCells, type Grid, isBlank, type Line } from "../grid.ts";
import { allCodes } from "../missing.ts";
import type { Columns } from "../table.ts";
import type { ReadOptions } from "../types.ts";
import { findHeader } from "./header.ts";
import { mergeFiller } from "./merges.ts";
import { groupedNames, joinNames, namesOf } from "./names.ts";
import { footerStart, interruptions } from "./notes.ts";
import { summaryRows } from "./summaries.ts";
import { transposeGrid } from "./transpose.ts";

export function layOut(file: Grid, options: ReadOptions, warnings: Warning[]): Columns {
  const skip = (skipped: Line[], what: string, remedy = "") => {
    if (skipped.length === 0) return;
    const shown = skipped.slice(0, 5).map((line) => `line ${line.number} (${preview(line)})`);
    warnings.push(warning("skipped_rows", [], `Skipped ${what}: ${some(shown, 5, skipped.length)}.${remedy}`));
  };
  const given = options.header;
  const pinned = options.skip !== undefined;
  const grid = options.transpose ? transposeGrid(file, pinned, skip) : file;
  const { lines, delimiter } = grid;
  if (lines.length === 0) {
    const cause = options.skip
      ? `has no rows below line ${options.skip}. Lower option skip`
      : "is empty: it has no rows. Export the table again";
    throw new GemsError("bad_file", `The file ${cause}.`);
  }

  const codes = allCodes(options.missing);
  const header = findHeader(grid, given, pinned && !options.transpose, (text) => codes.has(text));
  const top: Line | undefined = lines[header.names];
  const above = lines.slice(0, top ? header.names : header.data);
  const below = top ? lines.slice(header.names + 1, header.data) : [];
  let names = top ? namesOf(top) : [];
  const joined =
    header.groups !== undefined
      ? groupedNames(lines[header.groups], top)
      : top && (joinNames(top, below[0]) ?? (top.afterBlank ? undefined : joinNames(above.at(-1), top)));
  if (joined) {
    names = joined.names;
    const lower = joined.upper === top ? (below.shift() as Line) : top;
    if (joined.upper !== top) above.splice(above.indexOf(joined.upper), 1);
    const message = `The column names were put together from lines ${joined.upper.number} and ${lower.number}. To choose one line, set option skip.`;
    warnings.push(warning("guessed_header", [], message));
  }
  skip(above, "the text above the table");
  skip(below, "extra header rows");

  let rows = lines.slice(header.data);
  const drop = (found: Set<Line>, what: string, remedy?: string) => {
    skip(
      [...found].sort((a, b) => a.number - b.number),
      what,
      remedy,
    );
    if (found.size > 0) rows = rows.filter((line) => !found.has(line));
  };
  drop(interruptions(rows, top, grid.merges ?? []), "comments, headings or repeated headers");
  const footer = rows.splice(footerStart(rows));
  const literal = (options.literal ?? []).map((text) => tidy(text).toLowerCase());
  const summaries = summaryRows(rows, literal);
  drop(
    summaries,
    "totals, means or limits",
    " To keep such a row, list its label, or any of its cells, in the reading option literal.",
  );
  skip([...(summaries.size > 0 ? rows.splice(footerStart(rows)) : []), ...footer], "the notes below the table");
  if (grid.blanks > 0) warnings.push(warning("blank_rows", [], `Skipped ${plural(grid.blanks, "blank row")}.`));
  if (rows.length === 0) {
    throw new GemsError(
      "bad_file",
      `The file has no rows of data, only ${preview(top ?? lines[0])}. Pass the contents of a file with a table.`,
    );
  }

  if (top === undefined) {
    names = new Array(delimiter ? rows[0].length : 0).fill("");
    if (given === undefined) {
      const message =
        "The first row looks like data, so the columns are named V1, V2 and so on. If it holds names, set option header to true.";
      warnings.push(warning("guessed_header", [], message));
    }
  } else if (header.doubtful) {
    const message = `Line ${top.number} (${preview(top)}) was taken as the column names. If it is data, set option header to false.`;
    warnings.push(warning("guessed_header", [], message));
  }
  if (delimiter === " " && names[0] === "#" && names.length === rows[0].length + 1) names.shift();
  if (top && lacksRowName(names, rows)) names.unshift("");
  if (delimiter !== undefined) checkShape(rows, names, delimiter, top, warnings);
  return toColumns(grid, rows, names, top !== undefined, warnings);
}

function preview(line: Line): string {
  return quote(filledCells(line).slice(0, 20).join(", "));
}

/** R's write.table gives the column of row names no field in the header. */
function lacksRowName(names: string[], rows: Line[]): boolean {
  if (!rows.every(({ length }) => length === names.length + 1)) return false;
  if (rows.every((line) => isBlank(line.at(names.length)))) return false;
  const first = rows.map((line) => String(line.at(0)));
  return new Set(first).size === rows.length && first.filter((text) => plainNumber(text) % 1).length <= rows.length / 2;
}

/** A lone short row is damage; several show a program that leaves off empty cells at the end. */
function checkShape(
  rows: Line[],
  names: string[],
  delimiter: string,
  top: Line | undefined,
  warnings: Warning[],
): void {
  const needed = top ? extent(names) : extent(rows[0]);
  const short = rows.filter(({ length }) => length < needed);
  const ragged =
    rows.find((line) => extent(line, names.length) > names.length) ??
    (short.length === 1 || delimiter === " " ? short[0] : undefined);
  if (ragged) {
    const separator = delimiter === " " ? "spaces" : quote(delimiter);
    const remedy =
      ragged.length > names.length
        ? `Put quotes around values that contain ${separator}, or set option delimiter.`
        : "Give every row a field for each column, with NA for a missing value.";
    throw new GemsError(
      "bad_file",
      `Line ${ragged.number} has ${plural(ragged.length, "field")}, but ${top ? "the header on " : ""}` +
        `line ${(top ?? rows[0]).number} has ${names.length}. ${remedy}`,
    );
  }
  if (short.length === 0) return;
  const where = some(
    short.slice(0, 5).map(({ number }) => String(number)),
    5,
    short.length,
  );
  const message = `Lines ${where} have fewer than ${needed} fields. Their last columns count as missing: check that no value has shifted.`;
  warnings.push(warning("short_rows", [], message));
}

function toColumns(grid: Grid, rows: Line[], given: string[], headed: boolean, warnings: Warning[]): Columns {
  const width = rows.reduce((most, line) => extent(line, most), extent(given));
  checkSize(rows.length, width);
  const cellsAt = (j: number) => {
    const fields = new Array<Field>(rows.length);
    for (let i = 0; i < rows.length; i++) fields[i] = rows[i].at(j);
    return fields;
  };
  const named = new Map<number, string>();
  const invented: string[] = [];
  let margin = -1;
  for (let j = 0; j < width; j++) {
    if (!given[j] && (headed || margin < 0) && rows.every((line) => isBlank(line.at(j)))) continue;
    if (margin < 0) margin = j;
    let name = given[j];
    if (!name) {
      name = headed && j === margin && new Set(cellsAt(j)).size === rows.length ? "rowname" : `V${j - margin + 1}`;
      if (headed) invented.push(name);
    }
    named.set(j, name);
  }
  if (invented.length > 0) {
    warnings.push(
      warning("unnamed_column", invented, `Columns without a name are called ${some(invented.map(quote))}.`),
    );
  }
  const names = distinctNames([...named.values()], warnings);
  const places = [...named.keys()];
  const fill = mergeFiller(grid.merges ?? [], rows, new Map(places.map((j, k) => [j, names[k]])), warnings);
  return {
    names,
    rows: rows.length,
    delimiter: grid.delimiter,
    fields: (k) => fill(places[k], cellsAt(places[k])),
    plain: (k) => grid.plain?.(rows, places[k]),
  };
}
