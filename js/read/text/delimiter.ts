// Finds the separator: the one that cuts the first rows into equally many sensible cells.

import { isNumberText } from "../../table/cells.ts";
import { extent, fieldsOf, mode } from "../grid.ts";
import { cutText } from "./cut.ts";
import { strictQuotes } from "./quotes.ts";

const SAMPLE_LINES = 300;
const SAMPLE_CHARACTERS = 1_000_000;
/** Spaces also stand between words, so they must fit clearly better to win. */
const SPACE_HANDICAP = 0.7;

interface Fit {
  delimiter: string;
  width: number;
  /** The share of rows with that width. */
  share: number;
  /** The cells of the last few such rows. */
  cells: string[];
  score: number;
}

function sampleOf(text: string): string {
  const start = Math.max(0, text.search(/[^\n]/));
  const head = text.slice(start, start + SAMPLE_CHARACTERS);
  const lines = head.split("\n", SAMPLE_LINES + 1);
  if (lines.length > SAMPLE_LINES || (lines.length > 1 && head.length === SAMPLE_CHARACTERS)) lines.pop();
  return lines.join("\n");
}

/** Whether a cell looks like several that another separator would have parted. */
function isUncut(cell: string): boolean {
  const text = cell.trim();
  if (/[\t;|]/.test(text) || /^"|"$| "/.test(text)) return true;
  return (text.includes(",") || /[\d?] +-?[\d?]/.test(text)) && !/\d:\d\d/.test(text) && !isNumberText(text);
}

function fit(sample: string, delimiter: string): Fit {
  const strict = strictQuotes(sample.includes(delimiter) ? sample : "", delimiter);
  const rows = cutText(strict.text, delimiter).lines;
  const widths = rows.map((row) => row.length);
  const width = mode(widths.filter((length) => length > 1)).value;
  const typical = rows.filter((row) => row.length === width);
  if (typical.length === 0) return { delimiter, width: 1, share: 0, cells: [], score: 0 };
  // Rows of other widths count for something, since some programs leave off empty cells at the end.
  const share = typical.length / rows.length;
  const parted = widths.filter((length) => length > 1).length / rows.length;
  const cells = typical.slice(-20).flatMap((row) => fieldsOf(row, 100).map(String));
  const clean = 1 - (0.9 * cells.filter(isUncut).length) / cells.length;
  const opening = widths[0] === width ? 1 : 0.85;
  const regular = delimiter === " " ? SPACE_HANDICAP * share : (3 * share + parted) / 4;
  // The right separator leaves no row with more values than the first typical one has fields.
  const overflows = rows.slice(widths.indexOf(width)).some((row) => extent(row, width) > width);
  // Nor does it leave a quote open, except where the sample ends.
  const broken = overflows || (strict.unclosed ?? Infinity) < sample.length / 2;
  return { delimiter, width, share, cells, score: regular * clean * opening * (broken ? 0.5 : 1) };
}

/** Whether rows such as "1,5 2,5" are numbers between spaces. A comma among the names says no, as for "Site 1,5". */
function hasDecimalCommas(sample: string, space: Fit): boolean {
  const fractions = space.cells.slice(Math.floor(space.cells.length / 3)).filter((cell) => cell.includes(","));
  const decimals = fractions.filter((cell) => /\d$/.test(cell) && isNumberText(cell));
  const lines = sample.replace(/"[^"\n]*"/g, "").split("\n");
  const names = lines[lines.findIndex((line) => /(?:^|[ ,-])\d+,\d/.test(line)) - 1] ?? "";
  return space.share >= 0.6 && decimals.length > 0.6 * fractions.length && !names.includes(",");
}

export function detectDelimiter(text: string): string {
  const sample = sampleOf(text);
  const fits = [",", "\t", ";", "|", " "].map((delimiter) => fit(sample, delimiter));
  const [, tab, , , space] = fits;
  const best = fits.reduce((a, b) => (b.score > a.score ? b : a));
  // Columns lined up with a varying number of tabs.
  if (best === tab && tab.share < 1 && sample.includes("\t\t")) {
    const aligned = fit(sample.replaceAll("\t", " "), " ");
    if (aligned.share === 1 && aligned.width <= tab.width) return " ";
  }
  if (best.delimiter === "," && hasDecimalCommas(sample, space)) return " ";
  // One column: its commas are decimal marks and its spaces part words. A tab leaves both alone.
  const [name, ...values] = sample.trim().split("\n");
  if (
    best.delimiter === "," &&
    /^[^,\d]+$/.test(name) &&
    values.every((v) => v.length < 4 || isNumberText(v)) &&
    best.width === 2
  ) {
    return "\t";
  }
  if (best.score === 0 || (best === space && space.share < 0.6)) return fits[0].score > 0 ? "," : "\t";
  return best.delimiter;
}
