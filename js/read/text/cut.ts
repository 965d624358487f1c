// Cuts strict CSV into lines. It keeps only where each field starts, which is a tenth of the memory of the fields.

import { checkQuoted } from "../../table/limits.ts";
import { type Grid, isBlank, type Line } from "../grid.ts";
import { plainColumn } from "./plain.ts";

const QUOTE = 34;
const NEWLINE = 10;

interface Cut {
  text: string;
  /** Each line has an entry for each field, and one more for where a next field would start. */
  starts: Int32Array;
  /** Long fields with quotes inside, by their start, since finding the header asks for a field many times. */
  unquoted: Map<number, string>;
}

class TextLine implements Line {
  constructor(
    private readonly cut: Cut,
    readonly first: number,
    readonly length: number,
    readonly number: number,
    readonly afterBlank: boolean,
  ) {}

  at(column: number): string {
    if (column >= this.length) return "";
    const { text, starts } = this.cut;
    const start = starts[this.first + column];
    const end = starts[this.first + column + 1] - 1;
    if (text.charCodeAt(start) !== QUOTE) return text.slice(start, end);
    const inside = text.slice(start + 1, end - 1);
    if (!inside.includes('"')) return inside;
    checkQuoted(inside.length);
    const { unquoted } = this.cut;
    const field = unquoted.get(start) ?? inside.replaceAll('""', '"');
    if (inside.length > 1000) unquoted.set(start, field);
    return field;
  }
}

/**
 * `onRow` gets a row's number of fields, whether it has any text, and where it ends. If there are `starts`, each field's
 * is written there, and `onRow` returns the place for the next row's.
 */
function scan(
  text: string,
  delimiter: string,
  onRow: (fields: number, filled: boolean, end: number) => number,
  starts?: Int32Array,
): void {
  const separator = delimiter.charCodeAt(0);
  const { length } = text;
  let first = 0;
  let fields = 0;
  let filled = false;
  for (let at = 0; at < length || fields > 0; at++) {
    if (starts) starts[first + fields] = at;
    fields++;
    let char = at < length ? text.charCodeAt(at) : NEWLINE;
    if (char === QUOTE) {
      const open = at;
      do at = text.indexOf('"', at + 1) + 1 || length;
      while (at < length && text.charCodeAt(at) === QUOTE);
      filled ||= at - open > 2;
      char = at < length ? text.charCodeAt(at) : NEWLINE;
    }
    while (char !== separator && char !== NEWLINE) {
      if (char !== 32) filled = true;
      char = ++at < length ? text.charCodeAt(at) : NEWLINE;
    }
    if (char !== NEWLINE) continue;
    first = onRow(fields, filled, at);
    fields = 0;
    filled = false;
  }
}

export function count(text: string, char: string, enough = Infinity): number {
  let found = 0;
  for (let at = text.indexOf(char); at >= 0 && found < enough; at = text.indexOf(char, at + 1)) found++;
  return found;
}

interface Watch {
  /** The number of the first line. */
  number?: number;
  /** May refuse the table so far. It is called before any memory is taken. */
  check?(rows: number, widest: number, cells: number): void;
  /** Gets each row that spans several lines, with the row before. */
  onTall?(line: Line, before: Line | undefined): void;
}

/** `text` has only "\n" for line ends, and quotes as `strictQuotes` leaves them. */
export function cutText(text: string, delimiter: string, { number = 1, check, onTall }: Watch = {}): Grid {
  let [rows, widest, cells] = [0, 0, 0];
  scan(text, delimiter, (fields, filled) => {
    if (filled) rows++;
    if (filled) cells += fields;
    if (fields > widest) widest = fields;
    check?.(rows, widest, cells);
    return 0;
  });
  const starts = new Int32Array(cells + rows + widest + 1);
  const cut = { text, starts, unquoted: new Map() };
  const plain = (lines: Line[], column: number) => plainColumn(text, starts, lines as TextLine[], column);
  const grid: Grid = { lines: [], blanks: 0, delimiter, plain };
  let used = 0;
  let afterBlank = false;
  const onRow = (fields: number, filled: boolean, end: number) => {
    const first = used;
    starts[first + fields] = end + 1;
    const line = new TextLine(cut, first, fields, number++, afterBlank);
    let column = filled ? 0 : fields;
    while (column < fields && isBlank(line.at(column))) column++;
    afterBlank = column === fields;
    const lineEnd = text.indexOf("\n", starts[first]);
    if (lineEnd >= 0 && lineEnd < end) {
      number += count(text.slice(lineEnd, end), "\n");
      onTall?.(line, grid.lines.at(-1));
    }
    if (afterBlank) grid.blanks++;
    else {
      grid.lines.push(line);
      used += fields + 1;
    }
    return used;
  };
  scan(text, delimiter, onRow, starts);
  return grid;
}
