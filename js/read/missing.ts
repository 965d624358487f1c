// The reading options `missing` and `literal`: which cells are holes, besides or despite the usual spellings.

import { grouped, quote, some, suggest, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { plainNumber, tidy } from "../table/cells.ts";
import type { Field } from "./grid.ts";
import type { ReadOptions } from "./types.ts";

type Code = string | number;

/** The user's own codes for a missing value. A number matches however it is written, and text in any case. */
export class MissingCodes {
  private readonly texts: Set<string>;
  private readonly numbers: Set<number>;
  /** How many cells `takes` has matched. */
  taken = 0;

  constructor(codes: readonly Code[]) {
    this.texts = new Set(codes.map((code) => tidy(String(code)).toLowerCase()).filter(Boolean));
    this.numbers = new Set(codes.map((code) => plainNumber(String(code).trim())).filter((code) => !Number.isNaN(code)));
  }

  get none(): boolean {
    return this.texts.size === 0;
  }

  has(field: Field): boolean {
    if (this.none) return false;
    if (typeof field === "number") return this.numbers.has(field);
    // Whether 9.999 is the code 9.999 or 9999 is known only once the column is read.
    return (
      this.texts.has(tidy(field).toLowerCase()) || (/^-?\d+\.0{1,2}$/.test(field) && this.numbers.has(Number(field)))
    );
  }

  takes(field: Field): boolean {
    const found = this.has(field);
    if (found) this.taken++;
    return found;
  }
}

const isShared = (missing: ReadOptions["missing"]): missing is readonly Code[] => Array.isArray(missing);

/** The codes of every column together, for judging rows before the columns are known. */
export function allCodes(missing: ReadOptions["missing"] = []): MissingCodes {
  return new MissingCodes(isShared(missing) ? missing : Object.values(missing).flat());
}

/** The codes of each column. */
export function codesByColumn(names: readonly string[], missing: ReadOptions["missing"] = []): MissingCodes[] {
  if (isShared(missing)) return names.map(() => new MissingCodes(missing));
  const lists = new Map(Object.entries(missing));
  const known = new Set(names);
  for (const name of lists.keys()) {
    if (known.has(name)) continue;
    throw new GemsError(
      "unknown_column",
      `Option missing names ${quote(name)}, which is not a column. ${suggest(name, names)}`,
    );
  }
  return names.map((name) => new MissingCodes(lists.get(name) ?? []));
}

/** A code for all columns may be a true value in some, so the user is told what it took from each. */
export function removalWarning(
  names: readonly string[],
  codes: MissingCodes[],
  missing: ReadOptions["missing"],
): Warning[] {
  const hit = names.flatMap((name, j) => (codes[j].taken > 0 ? [{ name, taken: codes[j].taken }] : []));
  if (!isShared(missing) || hit.length === 0) return [];
  const listed = some(
    hit.map(({ name, taken }) => `${grouped(taken)} from ${quote(name)}`),
    100,
  );
  // Where it is rarest, it is most likely a code.
  const rarest = hit.reduce((a, b) => (b.taken < a.taken ? b : a));
  const message =
    `Option missing applies to every column, and removed these numbers of values: ${listed}. If a code is a true ` +
    `value in some column, give each column its own codes, as in { ${quote(rarest.name)}: [${JSON.stringify(missing[0])}] }.`;
  return [
    warning(
      "missing_codes",
      hit.map(({ name }) => name),
      message,
    ),
  ];
}

/** Whether "NA" may be North America or Namibia: beside other continents, or in a column that leaves its holes blank. */
function mayBePlace(cells: readonly Field[], levels: readonly string[]): boolean {
  if (!levels.every((level) => /^[A-Z]{2,5}$/.test(level))) return false;
  const regions = levels.filter((level) => /^(?:EU|AS|AF|SA|OC|EMEA|APAC|LATAM)$/.test(level)).length;
  const countries = levels.every((level) => level.length === 2) && cells.includes("");
  return regions >= levels.length / 2 || countries;
}

/** Warns where a spelling of "missing" looks like the column's labels: a place, or sodium among elements. */
export function ambiguousMissing(name: string, cells: readonly Field[], levels: readonly string[]): Warning[] {
  const elements = levels.every((level) => /^[A-Z][a-z]?$/.test(level));
  const spelling = elements ? "Na" : "NA";
  if (levels.length < 2 || !(elements || mayBePlace(cells, levels)) || !cells.includes(spelling)) return [];
  const message =
    `In column ${quote(name)}, "${spelling}" counted as missing, beside labels such as ${quote(levels[0])}. ` +
    `If it is a label too, read the file with option literal: ["${spelling}"].`;
  return [warning("ambiguous_missing", [name], message)];
}
