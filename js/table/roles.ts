// Recognises columns that are not variables: row numbers, identifiers, dates and free text.
// Each function gives the reason, worded to follow "it", or undefined for an ordinary variable.

import { isDateText } from "./cells.ts";
import type { Labels } from "./labels.ts";
import { LIMITS } from "./limits.ts";

/** Splits "PatientID" or "patient.id" into "patient id". */
function wordsOf(name: string): string {
  // Unicode's classes are slow to compile, and most names need none.
  if (/^[A-Z]?[a-z\d_]*$/.test(name)) return name.toLowerCase().replace(/_+/g, " ").trim();
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

const UNIT =
  "(?:row|case|subject|subj|participant|respondent|response|resp|patient|pat|person|record|sample|serial|obs|" +
  "observation|customer|client|user|student|employee|account|hospital|order|invoice|ticket|passenger|study|loan|member)";
/** Names that say "identifier" even when values repeat, as they do with several rows a subject. */
const IDENTIFIER = new RegExp(
  `(?:^| )(?:id|uid|uuid|guid|identifier|zip|zip ?code|post(?:al)? ?code|phone)(?: (?:no|nr|num|number|\\d+))?$|^id [^\\d#]|` +
    `^(?:[psec]id|seqn|mrn|ssn|idno|idnum|subject|subj|participant|respondent|patient)$|` +
    `^${UNIT} ?(?:code )?(?:id|no|nr|num|number|code|key|#)$`,
);
/** What R, pandas and our own reader call a first column that has no name. */
const ROW_NAMES = /^(?:|row ?names?|unnamed \d+)$/;
/** Names that say so only when no value repeats. */
const COUNTER = new RegExp(`^(?:#|no|nr|index|idx|key|lfdn?r?|s ?no|sr no|sl no|${UNIT})$`);
/** Quantities that may well run 1, 2, 3. */
const QUANTITY =
  /(?:^| )(?:t|y|time|year|yr|jahr|quarter|month|week|day|hour|minute|second|age|dose|dosage|trial|wave|period|trend|rank|score|level|size|count|depth|distance|temp|temperature|concentration|conc|zeit|tag|woche|alter|dosis|temps|jour|tiempo|día)s?(?: |\d*$)/;
const DATED = /(?:^| )(?:date|datum|fecha|dob|timestamp|datetime|birthdate)(?: |$)/;

export function isIdentifierName(name: string): boolean {
  return IDENTIFIER.test(wordsOf(name));
}

export function numericRole(name: string, values: Float64Array): string | undefined {
  let low = Infinity;
  let high = -Infinity;
  let count = 0;
  let whole = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    if (value < 0) return undefined;
    count++;
    if (value < low) low = value;
    if (value > high) high = value;
    if (!Number.isInteger(value)) whole = false;
  }
  // Measurements leave here, before any pattern is compiled or run.
  if (count < 3 || low === high || (!whole && low < 10_000 && name !== "rowname")) return undefined;
  const words = wordsOf(name);
  // Spreadsheets and Stata count days, and Unix seconds, from long ago.
  if (low >= 10_000 && DATED.test(words) && !/ (?:to|since|from) /.test(words)) return "holds dates";
  const distinct = () => new Set(values).size - (count < values.length ? 1 : 0);
  if (ROW_NAMES.test(words) && distinct() === count) return "holds row numbers";
  if (!whole) return undefined;
  if (low >= 19000101 && high <= 21001231 && count >= 8 && values.every(isCompactDate)) return "holds dates";
  if (IDENTIFIER.test(words))
    return distinct() >= Math.min(20, Math.max(3, count / 2)) ? "holds identifiers" : undefined;
  // Without a run of numbers, a column called "index" may be a real index.
  if (COUNTER.test(words) && high - low < 2 * count && distinct() === count) return "holds row numbers";
  if (/^V\d+$/.test(name) && low >= 100_000 && count >= 50 && distinct() >= 0.9 * count && isBunched(values, count)) {
    return "seems to hold identifiers";
  }
  // Otherwise only a full run counts, in any order. Years are no such run, nor is a quantity with a unit in brackets.
  const start = low <= 1 || (low >= 100 && low % 100 <= 1 && (low < 1500 || low > 2100)) || low >= 10_000;
  const run = count >= 10 && count >= 0.9 * values.length && high - low + 1 === count && start;
  return run && !/^x\d*$/.test(name) && !QUANTITY.test(words) && !/[([].+[)\]]$/.test(name) && distinct() === count
    ? "holds row numbers"
    : undefined;
}

/** Serial numbers, unlike prices or populations, mostly share their first digits. With no header, that is the only sign. */
function isBunched(values: Float64Array, count: number): boolean {
  const sorted = values.slice().sort(); // NaN sorts last.
  return sorted[Math.floor(0.75 * count)] < 1.05 * sorted[Math.floor(0.25 * count)];
}

function isCompactDate(value: number): boolean {
  const day = value % 100;
  const month = Math.floor(value / 100) % 100;
  return Number.isNaN(value) || (day >= 1 && day <= 31 && month >= 1 && month <= 12);
}

export function textRole(name: string, { levels, count }: Labels): string | undefined {
  const sample = levels.slice(0, 200);
  if (sample.filter(isDateText).length > 0.7 * sample.length) return "holds dates or times";
  if (sample.includes("[object]")) return "holds objects, not numbers or labels";
  const distinct = levels.length;
  if (distinct === count && ROW_NAMES.test(wordsOf(name))) return "holds row names";
  if ((distinct === count && count >= 5) || (distinct > 10 && distinct > count / 2)) {
    return `holds identifiers or free text (${distinct} different values in ${count})`;
  }
  if (distinct >= 20 && isIdentifierName(name)) return "holds identifiers";
  return tooManyLevels(distinct);
}

export function tooManyLevels(count: number): string | undefined {
  return count > LIMITS.levels ? `has ${count} levels, and the limit is ${LIMITS.levels}` : undefined;
}
