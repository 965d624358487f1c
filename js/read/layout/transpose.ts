// Option transpose: the variables are in rows, as in gene tables.

import type { Warning } from "../../check/types.ts";
import { trim } from "../../table/cells.ts";
import { checkSize } from "../../table/limits.ts";
import { distinctNames } from "../../table/names.ts";
import { extent, type Grid, isBlank, isComment, type Line, positionOf } from "../grid.ts";
import type { Columns } from "../table.ts";

/** Turns a grid over. Its titles and notes would become columns, so they go to `skip` first. */
export function transposeGrid(grid: Grid, pinned: boolean, skip: (lines: Line[], what: string) => void): Grid {
  const width = grid.lines.reduce((most, line) => extent(line, most), 0);
  const isNote = (line: Line) =>
    extent(line) <= Math.min(2, width / 2) || (isComment(line) && extent(line) < width - 1);
  const first = pinned
    ? 0
    : Math.max(
        0,
        grid.lines.findIndex((line) => !isNote(line)),
      );
  // At the end, a row that has its separators is a variable without values.
  const end = grid.lines.findLastIndex((line) => !isNote(line) || (line.length >= width && !line.afterBlank)) + 1;
  skip(grid.lines.slice(0, first), "the text above the table");
  skip(grid.lines.slice(end), "the notes below the table");
  const rows = grid.lines.slice(first, end);
  checkSize(width - 1, rows.length - 1);
  // R's write.table gives the corner no field.
  const shift = Number(rows[0]?.length === width - 1 && rows[1]?.length === width);
  const at = (i: number, j: number) => (i > 0 ? (rows[i]?.at(j) ?? "") : j < shift ? "" : rows[0].at(j - shift));
  const lines = Array.from({ length: width }, (_, j) => ({
    number: j + 1,
    afterBlank: false,
    length: rows.length,
    at: (i: number) => at(i, j),
  }));
  const merges = grid.merges?.map(({ top, bottom, left, right }) => ({
    top: left + 1,
    bottom: right + 1,
    left: positionOf(rows, top),
    right: positionOf(rows, bottom + 1) - 1,
  }));
  return {
    blanks: grid.blanks,
    delimiter: grid.delimiter,
    merges,
    lines: lines.filter((line) => rows.some((_, i) => !isBlank(line.at(i)))),
  };
}

/** Turns named columns over: the first gives the new names, and the old names become the first column. */
export function transposeColumns({ names, rows, fields }: Columns, warnings: Warning[]): Columns {
  checkSize(names.length - 1, rows);
  const [first, ...rest] = names.map((_, j) => fields(j));
  const given = first.map((name, i) => trim(String(name).slice(0, 1000)) || `V${i + 2}`);
  return {
    names: distinctNames([names[0], ...given], warnings),
    rows: rest.length,
    fields: (j) => (j === 0 ? names.slice(1) : rest.map((cells) => cells[j - 1])),
  };
}
