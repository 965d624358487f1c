// Finds the row of column names, and where the data begin.

import { isMissing, isNumberText, plainNumber } from "../table/cells.ts";
import { extent, type Field, type Grid, isBlank, type Line, mode } from "./grid.ts";
import { profile, type Verdict } from "./profile.ts";

export interface Header {
  /** The position of the row of names among the grid's lines, or -1. */
  names: number;
  /** The position of the first row of data. */
  data: number;
  /** Whether the names could as well be a row of data. */
  doubtful: boolean;
}

/** The header is looked for among this many rows. */
const DEPTH = 200;

const filledCells = ({ fields }: Line) => fields.filter((field) => !isBlank(field));
export const isComment = ({ fields }: Line) => /^\s*(?:#(?!n\/a|null!)|%|\/\/|```)/i.test(String(fields[0]));

export function findHeader(grid: Grid, given: boolean | undefined, isCode: (text: string) => boolean): Header {
  const { lines, delimiter } = grid;
  const sample = lines.slice(0, 2 * DEPTH);
  const body = sample.slice(Math.floor(sample.length / 3));
  const length = mode(body.map(({ fields }) => fields.length)).value;
  const judge = profile(lines, Math.max(length, ...body.map(({ fields }) => fields.length)), isCode);
  // Columns that hold anything, leaving out a margin or trailing separators.
  const used: boolean[] = [];
  for (const { fields } of body) for (let j = 0; j < fields.length; j++) used[j] ||= !isBlank(fields[j]);
  const width = used.filter(Boolean).length;

  /** Whether a row has the shape of a title, a note or a "key, value" line. */
  const isAside = (line: Line) => {
    const filled = filledCells(line);
    if (delimiter === " ") return line.fields.length < length - 1 || line.fields.length > length + 1;
    if (filled.every((field) => typeof field === "number" || isMissing(field) || isNumberText(field.trim())))
      return false;
    return (filled.length === 1 && width > 1) || (filled.length === 2 && (width > 3 || line.fields.length < length));
  };
  const top = Math.min(DEPTH, lines.length);
  let first = 0;
  while (first < top && (isAside(lines[first]) || isComment(lines[first]) || !isData(judge(first)))) first++;
  // Export details, which may hold numbers, end at a blank row that the names follow.
  const resumed = sample.findIndex(
    (line, i) => i > first && i < 30 && line.afterBlank && isNames(judge(i)) && filledCells(line).length >= width,
  );
  if (
    resumed > 0 &&
    sample.slice(0, resumed).every((line) => filledCells(line).length <= 2 || line.fields.length !== length)
  ) {
    for (first = resumed; first < top && !isData(judge(first)); ) first++;
  }
  // Nothing looks like data, as in a table of free text: take the first row of full shape as the names.
  if (first === top)
    first =
      Math.max(
        0,
        sample.findIndex((line) => !isAside(line)),
      ) + 1;

  let names = bestNames(lines.slice(0, first), judge, length, delimiter);
  if (names >= 0 && isTitle(lines[names], lines[names + 1], width, delimiter === " " && isAside(lines[names])))
    names = -1;
  if (given === false) return { names: -1, data: names >= 0 ? names : dataAfterTitles(first), doubtful: false };
  if (names < 0) {
    const start = dataAfterTitles(first);
    const named = given ?? (start === first && areNumberedNames(lines[start], lines[start + 1], judge(start)));
    return named ? { names: start, data: start + 1, doubtful: !given } : { names, data: start, doubtful: false };
  }
  let data = names + 1;
  while (data < top && data <= names + 5 && isSubheader(lines[data], judge(data), lines.length)) data++;
  return { names, data, doubtful: false };

  /** Sparse rows of data just above the first full one are no titles. */
  function dataAfterTitles(full: number): number {
    let start = Math.min(full, lines.length - 1);
    while (
      start > 0 &&
      !lines[start].afterBlank &&
      lines[start - 1].fields.length === length &&
      isData(judge(start - 1))
    )
      start--;
    return start;
  }
}

function isData({ values, words, known, novel }: Verdict): boolean {
  return values > 0 ? values > words : known > novel + words;
}

function isNames({ values, words }: Verdict): boolean {
  return words > 0 && values === 0;
}

/** The row with the most distinct cells. Among equals it is the first after the last blank row or comment. */
function bestNames(
  candidates: Line[],
  judge: (row: number) => Verdict,
  length: number,
  delimiter: string | undefined,
): number {
  let best = -1;
  let bestScore = -Infinity;
  candidates.forEach((line, i) => {
    const filled = filledCells(line);
    // R and pandas leave the first name blank, or out.
    const unnamed = filled.length > 1 && (isBlank(line.fields[0]) || line.fields.length === length - 1);
    const distinct =
      new Set(filled).size +
      (unnamed && filled.length === extent(line.fields) - Number(isBlank(line.fields[0])) ? 1 : 0);
    const excess = delimiter === " " ? Math.max(0, filled.length - length - Number(line.fields[0] === "#")) : 0;
    const score =
      Math.min(distinct, length) -
      2 * (excess + judge(i).values) -
      (isComment(line) && line.fields[0] !== "#" ? 0.5 : 0);
    if (score > bestScore || (score === bestScore && (line.afterBlank || isComment(candidates[best])))) {
      [best, bestScore] = [i, score];
    }
  });
  return best;
}

/** Whether the best candidate for the names is only a title over a table that has none. */
function isTitle(line: Line, next: Line | undefined, width: number, misshapen: boolean): boolean {
  const filled = filledCells(line).length;
  if (filled === 1 && width > 1) return width > 2 || !isBlank(line.fields[0]);
  if (isComment(line)) return misshapen || filled < width;
  return (misshapen || filled <= width / 2) && next?.afterBlank === true;
}

/** Whether a first row with numbers still holds names: years, wavelengths, or pandas' 0, 1, 2. */
function areNumberedNames(line: Line, next: Line | undefined, { words, known }: Verdict): boolean {
  const filled = filledCells(line);
  if (new Set(filled).size < filled.length || filled.some(isMissing) || known > 0) return false;
  if (words > 0) return true;
  const run = numbersOf(line.fields);
  const areYears = (values: number[]) =>
    values.every((value) => Number.isInteger(value) && value >= 1900 && value <= 2100);
  const below = next ? numbersOf(next.fields) : [];
  if (run.length >= 2 && areYears(run)) return below.length === 0 || !areYears(below);
  if (run.length < 2 || !rises(run) || (run.length > 3 && rises(below))) return false;
  const steady = run.every((value, k) => k < 2 || value - run[k - 1] === run[1] - run[0]);
  return run.length >= (steady ? 5 : 10) || (isBlank(line.fields[0]) && run.every((value, k) => value === k));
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
  if (texts.every((text) => /^:?[-=_]{3,}:?$/.test(text))) return true;
  if (texts.some((text) => /^\{['"]ImportId['"]|^Open-Ended Response$/.test(text))) return true;
  if (texts.filter((text) => text === "Response").length > known + values) return true;
  if (words > 0) return words > 2 * values && words + novel > 2 * (values + known);
  return values === 0 && known === 0 && novel >= 2 && rows >= 20;
}
