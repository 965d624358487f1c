// Finds the text that stands among and below a table's rows.

import { isMissing, isNumberText, trim } from "../../table/cells.ts";
import { extent, fieldsOf, filledCells, isBlank, isComment, type Line, type Merge, positionOf } from "../grid.ts";

/** Comments, repeats of the header, and headings that are merged across the whole table. */
export function interruptions(rows: Line[], top: Line | undefined, merges: readonly Merge[]): Set<Line> {
  const names = top ? fieldsOf(top) : [];
  const repeatable = names.length > 1 && !names.every((field) => isMissing(field) || isNumberText(String(field)));
  const usual = (top ?? rows[0])?.length;
  const isRepeat = (line: Line) => repeatable && line.length === usual && names.every((name, j) => name === line.at(j));
  const isRemark = (line: Line) =>
    line.length !== usual && String(line.at(0))[0] === "#" && isComment(line) && line !== rows[0];
  const found = new Set(rows.filter((line) => isRepeat(line) || isRemark(line)));
  const [first, width] = [names.findIndex((name) => !isBlank(name)), extent(names)];
  for (const { top: number, left, right } of width > 2 ? merges : []) {
    const line = rows[positionOf(rows, number)];
    if (left <= first && right >= width - 1 && line?.number === number) found.add(line);
  }
  return found;
}

/** Where the sources and footnotes at the end of a table begin. */
export function footerStart(rows: Line[]): number {
  const width = Math.max(0, ...rows.slice(0, 50).map((line) => extent(line)));
  let start = rows.length;
  for (let i = rows.length - 1; i > 0 && i >= rows.length - 30 && width > 1; i--) {
    const { afterBlank } = rows[i];
    const fields = fieldsOf(rows[i]);
    const j = fields.findIndex((field) => !isBlank(field));
    const label = trim(String(fields[j]));
    if (isMissing(label) || isNumberText(label)) break;
    const earlier = rows.slice(0, Math.min(i, 1000)).map((row) => trim(String(row.at(j))));
    if (earlier.includes(label)) break;
    const filled = filledCells(rows[i]).length;
    const amongNumbers = earlier.filter(isNumberText).length > earlier.length / 2;
    const short = fields.length < rows[0].length;
    const alone = filled === 1 && (short || amongNumbers || afterBlank || /: \S/.test(label));
    const prose =
      afterBlank && fields.every((field) => !isNumberText(String(field))) && (short || (amongNumbers && filled <= 2));
    if (alone || prose) start = i;
    else if (filled > 1 && !short) break;
  }
  return start;
}
