// Finds the row of column names, and where the data begin.

import { isDateText, isMissing, isNumberText, plainNumber } from "../../table/cells.ts";
import { extent, type Field, fieldsOf, filledCells, type Grid, isBlank, isComment, type Line, mode } from "../grid.ts";
import { profile, type Verdict } from "./profile.ts";

export interface Header {
  /** The position of the row of names among the grid's lines, or -1. */
  names: number;
  /** The position of the first row of data. */
  data: number;
  /** Whether the names could as well be a row of data. */
  doubtful: boolean;
  /** The position of a row above the names that gives their groups. */
  groups?: number;
}

/** The top of a file, with what its body looks like. */
interface Top {
  lines: Line[];
  /** The usual number of fields in a row. */
  length: number;
  /** The number of columns that hold anything, which leaves out a margin or trailing separators. */
  width: number;
  /** Whether runs of spaces part the fields, so that a title falls into many. */
  spaced: boolean;
  judge(row: number): Verdict;
}

/** The header is looked for among this many rows. */
const DEPTH = 200;
const MOST_SUBHEADERS = 5;

/** `pinned` says that the user has skipped all that stands above the table. */
export function findHeader(
  grid: Grid,
  given: boolean | undefined,
  pinned: boolean,
  isCode: (text: string) => boolean,
): Header {
  const top = survey(grid, isCode);
  if (!pinned) return guessHeader(top, given);
  if (given === false) return { names: -1, data: 0, doubtful: false };
  return { names: 0, data: dataBelow(top, 0), doubtful: false };
}

/** The first row below the names that holds no units or question texts. */
function dataBelow({ lines, judge }: Top, names: number): number {
  const end = Math.min(lines.length, names + 1 + MOST_SUBHEADERS);
  let data = names + 1;
  while (data < end && isSubheader(lines[data], judge(data), lines.length)) data++;
  return data;
}

function guessHeader(top: Top, given: boolean | undefined): Header {
  const { lines, judge } = top;
  const found = firstFullRow(top);
  // Where nothing looks like data, as in a table of free text, the first row of full shape holds the names.
  const full =
    found ??
    Math.max(
      0,
      lines.findIndex((line) => !isAside(top, line)),
    ) + 1;
  const names = bestNames(top, full);
  const under = (groups: number, row: number) => ({ groups, names: row, data: dataBelow(top, row), doubtful: false });
  if (names >= 0 && given !== false) {
    const row = [names + 1, dataBelow(top, names)].find((row) => isUnderGroups(top, names, row));
    if (row !== undefined) return under(names, row);
  }
  if (names >= 0 && !isTitle(top, names)) {
    if (given === false) return { names: -1, data: names, doubtful: false };
    return { names, data: dataBelow(top, names), doubtful: !given && found === undefined && judge(names).words === 0 };
  }
  // Sparse rows of data just above the first full one are no titles.
  let start = Math.min(full, lines.length - 1);
  while (start > 0 && !lines[start].afterBlank && isSparseData(top, start - 1)) start--;
  const named = given ?? (start === full && areNumberedNames(lines[start], lines[start + 1], judge(start)));
  // Years may also be the groups, over their quarters or sexes.
  if (named && dataBelow(top, start) > start + 1 && filledCells(lines[start]).length < top.width)
    return under(start, start + 1);
  return named ? { names: start, data: start + 1, doubtful: !given } : { names: -1, data: start, doubtful: false };
}

function survey(grid: Grid, isCode: (text: string) => boolean): Top {
  const sample = grid.lines.slice(0, 2 * DEPTH);
  const body = sample.slice(Math.floor(sample.length / 3));
  const used: boolean[] = [];
  for (const line of body) for (let j = 0; j < line.length; j++) used[j] ||= !isBlank(line.at(j));
  return {
    lines: sample.slice(0, DEPTH),
    length: mode(body.map(({ length }) => length)).value,
    width: used.filter(Boolean).length,
    spaced: grid.delimiter === " ",
    judge: profile(sample, used.length, isCode),
  };
}

/** Whether a row has the shape of a title, a note or a "key, value" line. */
function isAside({ length, width, spaced }: Top, line: Line): boolean {
  if (spaced) return Math.abs(line.length - length) > 1;
  const filled = filledCells(line);
  if (filled.every((field) => isMissing(field) || isNumberText(String(field).trim()))) return false;
  return (filled.length === 1 && width > 1) || (filled.length === 2 && (width > 3 || line.length < length));
}

function isData({ values, words, known, novel }: Verdict): boolean {
  return values > 0 ? values > words : known > novel + words;
}

function isMostlyMissing(line: Line): boolean {
  const filled = filledCells(line);
  return filled.filter(isMissing).length > filled.length / 2;
}

function isSparseData({ lines, length, judge }: Top, row: number): boolean {
  return lines[row].length === length && (isData(judge(row)) || isMostlyMissing(lines[row]));
}

/** The first row that is surely data, if any is. The names, if there are any, stand above it. */
function firstFullRow(top: Top): number | undefined {
  const { lines, length, width, judge } = top;
  const dataFrom = (start: number) =>
    lines.findIndex((line, i) => i >= start && !isAside(top, line) && !isComment(line) && isData(judge(i)));
  let first = dataFrom(0);
  // Export details, which may hold numbers, end at a blank row that the names follow.
  const details = lines.findIndex((line) => filledCells(line).length > 2 && line.length === length);
  const resumed = lines.slice(0, details < 0 ? 30 : details + 1).findIndex((line, i) => {
    if (i <= first || !line.afterBlank || filledCells(line).length < width) return false;
    const { values, words } = judge(i);
    return words > 0 && values === 0;
  });
  if (first >= 0 && resumed > 0) first = dataFrom(resumed);
  return first >= 0 ? first : undefined;
}

/** How many columns a row could name. */
function namingScore({ lines, length, spaced, judge }: Top, row: number): number {
  const line = lines[row];
  const filled = filledCells(line);
  const startsBlank = isBlank(line.at(0));
  // R and pandas leave the first name blank, or out.
  const lacksFirst =
    filled.length > 1 &&
    !lines[row + 1]?.afterBlank &&
    (startsBlank || line.length === length - 1) &&
    filled.length === extent(line) - Number(startsBlank);
  const hash = line.at(0) === "#";
  const excess = spaced ? Math.max(0, filled.length - length - Number(hash)) : 0;
  const named = Math.min(new Set(filled).size + Number(lacksFirst), length);
  return named - 2 * (excess + judge(row).values) - (isComment(line) && !hash ? 0.5 : 0);
}

/** The row above `end` that names most columns, or -1. Among equals it is the first after a blank row or comment. */
function bestNames(top: Top, end: number): number {
  const { lines, length } = top;
  let best = -1;
  let bestScore = -Infinity;
  for (let row = 0; row < end; row++) {
    if (isMostlyMissing(lines[row])) continue;
    const score = namingScore(top, row);
    const adjoins =
      best >= 0 && !lines[row].afterBlank && (!isComment(lines[best]) || (lines[best].at(0) === "#" && !top.spaced));
    // A few repeated or blank names do not hand the place to the units or question texts below them.
    const holds = adjoins && lines[best].length === length && bestScore >= 0.75 * score;
    if (score > bestScore ? !holds : score === bestScore && !adjoins) [best, bestScore] = [row, score];
  }
  return best;
}

/** Whether the best candidate for the names is only a title over a table that has none. */
function isTitle(top: Top, row: number): boolean {
  const line = top.lines[row];
  const filled = filledCells(line).length;
  if (filled === 1 && top.width > 1) return top.width > 2 || !isBlank(line.at(0));
  const misshapen = top.spaced && isAside(top, line);
  if (isComment(line)) return misshapen || filled < top.width;
  return (misshapen || filled <= top.width / 2) && top.lines[row + 1]?.afterBlank === true;
}

/** Whether a first row with numbers still holds names: years, dates, wavelengths, or pandas' 0, 1, 2. */
function areNumberedNames(line: Line, next: Line | undefined, { words, known }: Verdict): boolean {
  const filled = filledCells(line);
  if (new Set(filled).size < filled.length || filled.some(isMissing) || known > 0) return false;
  if (words > 0) return true;
  if (countDates(line) > 1 && countDates(next) === 0) return true;
  const run = numbersOf(fieldsOf(line));
  const below = next ? numbersOf(fieldsOf(next)) : [];
  if (run.length >= 2 && areYears(run)) return below.length === 0 || !areYears(below);
  if (run.length < 2 || !rises(run)) return false;
  if (run.length >= 3 && run.every(Number.isInteger) && below.length >= 3 && !below.some(Number.isInteger)) {
    // Written 1.0, they are values like those below.
    return !filled.some((field) => /\d\.\d/.test(String(field)));
  }
  if (run.length > 3 && rises(below)) return false;
  const steady = run.every((value, k) => k < 2 || value - run[k - 1] === run[1] - run[0]);
  return run.length >= (steady ? 5 : 10) || (isBlank(line.at(0)) && run.every((value, k) => value === k));
}

/** Whether a row of years, dates or times, under a row that names only their groups, holds the names. */
function isUnderGroups({ lines, judge }: Top, groups: number, row: number): boolean {
  const [upper, line, next] = [lines[groups], lines[row], lines[row + 1]];
  if (next === undefined || line.afterBlank) return false;
  const spans: Field[][] = [];
  for (const [j, field] of fieldsOf(line).entries()) {
    if (j === 0 || (!isBlank(upper.at(j)) && upper.at(j) !== upper.at(j - 1))) spans.push([]);
    spans[spans.length - 1].push(field);
  }
  const runs = spans.map(numbersOf).filter((run) => run.length > 0);
  if (countDates(line) > 1 && countDates(next) === 0) return spans.length < line.length - 1 && runs.length === 0;
  if (runs.flat().length < 2 || runs.some((run) => new Set(run).size < run.length)) return false;
  const spanned = runs.some((run) => run.length > 1);
  const unnamed = isBlank(line.at(0)) && !isBlank(next.at(0));
  if (runs.every(areYears)) {
    const dated = spanned || unnamed || /^(?:year|jahr|année|año)s?$/i.test(String(line.at(0)));
    return dated && !areYears(numbersOf(fieldsOf(next)).slice(-2));
  }
  const { known, novel, words } = judge(row);
  if (known > 0 || !runs.every((run) => run.length > 1 && rises(run))) return false;
  // Each group has the same times, doses or replicates.
  if (runs.length > 1 && runs.every((run) => run.join() === runs[0].join())) return true;
  return runs.every((run) => run.length > 2 && (unnamed || (novel + words > 0 && run.every(Number.isInteger))));
}

function areYears(values: number[]): boolean {
  return values.every((value) => Number.isInteger(value) && value >= 1900 && value <= 2100);
}

function countDates(line: Line | undefined): number {
  return line ? fieldsOf(line).filter((field) => isDateText(String(field))).length : 0;
}

function numbersOf(fields: Field[]): number[] {
  return fields.map((field) => plainNumber(String(field))).filter((value) => !Number.isNaN(value));
}

function rises(values: number[]): boolean {
  return values.every((value, k) => k === 0 || value > values[k - 1]);
}

/** Whether a row just below the names holds units, question texts or a rule. */
function isSubheader(line: Line, { values, words, known, novel }: Verdict, rows: number): boolean {
  const texts = filledCells(line).map((field) => String(field).trim());
  if (texts.length > 1 && texts.every((text) => /^:?[-–=_]+:?$/.test(text))) return true;
  if (texts.some((text) => /^\{['"]ImportId['"]|^Open-Ended Response$/.test(text))) return true;
  if (texts.filter((text) => text === "Response").length > known + values) return true;
  if (words > 0) return words > 2 * values && words + novel > 2 * (values + known);
  return values === 0 && known === 0 && novel >= 2 && rows >= 20;
}
