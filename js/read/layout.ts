// From a grid to named columns: skips what is not data, and checks that the rest is a rectangle.

import { plural, quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { isMissing, isNumberText, plainNumber, trim } from "../table/cells.ts";
import { checkSize } from "../table/limits.ts";
import { distinctNames } from "../table/names.ts";
import { extent, type Field, filledCells, type Grid, isBlank, isComment, type Line } from "./grid.ts";
import { findHeader } from "./header.ts";

interface Layout {
  names: string[];
  columns: Field[][];
}

export function layOut(
  grid: Grid,
  given: boolean | undefined,
  isCode: (text: string) => boolean,
  warnings: Warning[],
): Layout {
  const { lines, delimiter } = grid;
  if (lines.length === 0) throw new GemsError("bad_file", "The file is empty: it has no rows. Export the table again.");
  const skip = (skipped: Line[], what: string) => {
    if (skipped.length === 0) return;
    const shown = skipped.slice(0, 3).map((line) => `line ${line.number} (${preview(line)})`);
    warnings.push(warning("skipped_rows", [], `Skipped ${what}: ${some(shown, 3, skipped.length)}.`));
  };

  const header = findHeader(grid, given, isCode);
  const top: Line | undefined = lines[header.names];
  const above = lines.slice(0, top ? header.names : header.data);
  const below = top ? lines.slice(header.names + 1, header.data) : [];
  let names = top ? namesOf(top) : [];
  const joined = top && (joinNames(top, below[0]) ?? (top.afterBlank ? undefined : joinNames(above.at(-1), top)));
  if (joined) {
    names = joined.names;
    if (joined.upper === top) below.shift();
    else above.pop();
    const message = `The column names were put together from lines ${joined.upper.number} and ${joined.upper.number + 1}.`;
    warnings.push(warning("guessed_header", [], message));
  }
  skip(above, "the text above the table");
  skip(below, "extra header rows");

  const rest = lines.slice(header.data);
  const notes = new Set(rest.filter((line) => isInterruption(line, top, rest)));
  skip([...notes], "comments or repeated headers");
  const rows = notes.size > 0 ? rest.filter((line) => !notes.has(line)) : rest;
  skip(rows.splice(footerStart(rows)), "the notes or totals below the table");
  if (grid.blanks > 0) warnings.push(warning("blank_rows", [], `Skipped ${plural(grid.blanks, "blank row")}.`));
  if (rows.length === 0) {
    throw new GemsError(
      "bad_file",
      `The file has no rows of data, only ${preview(top ?? lines[0])}. Pass the contents of a file with a table.`,
    );
  }

  if (top === undefined) {
    names = new Array(delimiter ? rows[0].fields.length : 0).fill("");
    if (given === undefined) {
      const message =
        "The first row looks like data, so the columns are named V1, V2 and so on. If it holds names, set option header to true.";
      warnings.push(warning("guessed_header", [], message));
    }
  } else if (header.doubtful) {
    const message = `Line ${top.number} (${preview(top)}) was taken as the column names. If it is data, set option header to false.`;
    warnings.push(warning("guessed_header", [], message));
  }
  if (delimiter === " " && names[0] === "#" && names.length === rows[0].fields.length + 1) names.shift();
  if (top && lacksRowName(names, rows)) names.unshift("");
  if (delimiter !== undefined) checkShape(rows, names, delimiter, top, warnings);
  return toColumns(rows, names, top !== undefined, warnings);
}

function preview(line: Line): string {
  return quote(filledCells(line).slice(0, 20).join(", "));
}

function namesOf({ fields }: Line): string[] {
  const names = fields.map((field) => trim(String(field)).normalize("NFC"));
  // NumPy writes its header as a comment.
  if (/^# \S+$/.test(names[0]) && names.every((name, j) => j === 0 || !name.includes(" ")))
    names[0] = names[0].slice(2);
  return names;
}

/**
 * SurveyMonkey writes a question over its first column only, and the items on the row below.
 * Two rows are joined when neither names every column and each fills gaps in the other.
 */
function joinNames(upper: Line | undefined, lower: Line | undefined): { names: string[]; upper: Line } | undefined {
  if (!upper || !lower) return undefined;
  const [questions, items] = [namesOf(upper), namesOf(lower)];
  const fills = (a: string[], b: string[]) => a.some((name, j) => j > 0 && name !== "" && !b[j]);
  const generic = (item: string) => /^(?:|Response|Open-Ended Response)$/.test(item);
  if (questions.length !== items.length || questions.filter(Boolean).length < 2 || !fills(items, questions))
    return undefined;
  if (!questions.some((question, j) => question !== "" && generic(items[j]))) return undefined;
  const uses = new Map<string, number>();
  for (const item of items) uses.set(item, (uses.get(item) ?? 0) + 1);
  let question = "";
  const names = items.map((item, j) => {
    question = questions[j] || question;
    if (questions[j] && (generic(item) || (questions[j + 1] ?? "last") !== "")) return question;
    return item !== "" && uses.get(item) !== 1 ? `${question} - ${item}` : item;
  });
  return { names, upper };
}

function isInterruption(line: Line, top: Line | undefined, rows: Line[]): boolean {
  const { fields } = line;
  if (
    top &&
    fields.length > 1 &&
    fields.length === top.fields.length &&
    fields.every((field, j) => field === top.fields[j])
  ) {
    return !fields.every((field) => isMissing(field) || isNumberText(String(field)));
  }
  const usual = (top ?? rows[0]).fields.length;
  return (
    typeof fields[0] === "string" &&
    fields[0][0] === "#" &&
    fields.length !== usual &&
    isComment(line) &&
    line !== rows[0]
  );
}

const SUMMARY = /^(?:(?:grand )?totals?|sum|summe|gesamt|mean|average|median|sd|std\.? ?dev\.?):?$/i;

/** Where the sources, footnotes and totals at the end of a table begin. */
function footerStart(rows: Line[]): number {
  const width = Math.max(0, ...rows.slice(0, 50).map(({ fields }) => extent(fields)));
  let start = rows.length;
  for (let i = rows.length - 1; i > 0 && i >= rows.length - 30 && width > 1; i--) {
    const { fields, afterBlank } = rows[i];
    const j = fields.findIndex((field) => !isBlank(field));
    const label = trim(String(fields[j]));
    if (isMissing(label) || isNumberText(label)) break;
    const earlier = rows.slice(0, Math.min(i, 1000)).map((row) => trim(String(row.fields[j] ?? "")));
    if (earlier.includes(label)) break;
    const filled = filledCells(rows[i]).length;
    const amongNumbers = earlier.filter(isNumberText).length > earlier.length / 2;
    const short = fields.length < rows[0].fields.length;
    const alone = filled === 1 && (short || amongNumbers || afterBlank || /: \S/.test(label));
    const prose =
      afterBlank && fields.every((field) => !isNumberText(String(field))) && (short || (amongNumbers && filled <= 2));
    if (SUMMARY.test(label) || alone || prose) start = i;
    else if (filled > 1 && !short) break;
  }
  return start;
}

/** R's write.table gives the column of row names no field in the header. */
function lacksRowName(names: string[], rows: Line[]): boolean {
  if (!rows.every(({ fields }) => fields.length === names.length + 1)) return false;
  if (rows.every(({ fields }) => isBlank(fields.at(-1)))) return false;
  const first = rows.map(({ fields }) => String(fields[0]));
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
  const needed = top ? extent(names) : extent(rows[0].fields);
  const short = rows.filter(({ fields }) => fields.length < needed);
  const ragged =
    rows.find(({ fields }) => fields.length > names.length && extent(fields) > names.length) ??
    (short.length === 1 || delimiter === " " ? short[0] : undefined);
  if (ragged) {
    const separator = delimiter === " " ? "spaces" : quote(delimiter);
    const remedy =
      ragged.fields.length > names.length
        ? `Put quotes around values that contain ${separator}, or set option delimiter.`
        : "Give every row a field for each column, with NA for a missing value.";
    throw new GemsError(
      "bad_file",
      `Line ${ragged.number} has ${plural(ragged.fields.length, "field")}, but ${top ? "the header on " : ""}` +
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

function toColumns(rows: Line[], given: string[], headed: boolean, warnings: Warning[]): Layout {
  const width = rows.reduce((most, { fields }) => Math.max(most, extent(fields)), extent(given));
  checkSize(rows.length, width);
  const all = Array.from({ length: width }, () => new Array<Field>(rows.length));
  rows.forEach(({ fields }, i) => {
    for (let j = 0; j < width; j++) all[j][i] = fields[j] ?? "";
  });
  const margin = all.findIndex((cells, j) => given[j] || !cells.every(isBlank));
  const names: string[] = [];
  const invented: string[] = [];
  const columns = all.filter((cells, j) => {
    if (j < margin || (headed && !given[j] && cells.every(isBlank))) return false;
    let name = given[j];
    if (!name) {
      name = headed && j === margin && new Set(cells).size === cells.length ? "rowname" : `V${j - margin + 1}`;
      if (headed) invented.push(name);
    }
    names.push(name);
    return true;
  });
  if (invented.length > 0) {
    warnings.push(
      warning("unnamed_column", invented, `Columns without a name are called ${some(invented.map(quote))}.`),
    );
  }
  return { names: distinctNames(names, warnings), columns };
}
