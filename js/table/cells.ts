// What a single cell says: missing, a number in some notation, or a date.

export type DecimalMark = "." | ",";

const MISSING = new Set(["", "na", "n/a", "nan", "null", "?", ".", "#n/a", "#null!", "<na>", "n.a.", "\\n", "#na"]);

/** Characters that show as nothing: NUL, zero-width space, direction marks, word joiner, byte-order mark. */
const INVISIBLE = /[\0\u200b\u200e\u200f\u2060\ufeff]/g;

/** Text without outer spaces or invisible marks. */
export function trim(text: string): string {
  return text.replace(INVISIBLE, "").trim();
}

/** Text as a reader sees it: trimmed, with single spaces and composed accents. */
export function tidy(text: string): string {
  return /^[!-~]*$/.test(text) ? text : trim(text).replace(/\s+/g, " ").normalize("NFC");
}

/** Whether tidy text is a usual spelling of "missing". */
export function isMissingText(text: string): boolean {
  return text.length <= 6 && MISSING.has(text.toLowerCase());
}

export function isMissing(cell: unknown): boolean {
  if (typeof cell === "string") return isMissingText(tidy(cell));
  if (cell instanceof Date) return Number.isNaN(cell.getTime());
  return cell === null || cell === undefined || Number.isNaN(cell);
}

/** Reads a number as programs write it, or gives NaN. This is the path that nearly every cell takes. */
export function plainNumber(text: string): number {
  const first = text.charCodeAt(0);
  if (!(first >= 43 && first <= 57)) return Number.NaN;
  // Number() would take 0x1F, 0b11 and 0o17, which in a table are codes.
  const second = text.charCodeAt(1) | 32;
  if (first === 48 && (second === 120 || second === 98 || second === 111)) return Number.NaN;
  return Number(text);
}

export interface Written {
  value: number;
  /** "%", a currency sign, or "". */
  symbol: string;
}

const CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|EUR|USD|GBP|CHF|kr\\.?|zł|Kč)";
const DRESSED = new RegExp(
  `^([-+]?) ?(${CURRENCY})? ?([-+]?)(\\(?)([\\d.,](?:[\\d.,'’ ]*[\\d.,])?)(?:[eE]([-+]?\\d+)|D([-+]\\d+))?(\\)?) ?(%|${CURRENCY})?(-?)$`,
  "u",
);
// Thousands come in threes or, in India, in twos before the last three.
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’ ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.'’ ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/**
 * Whether text is plainly no number: it has no digit, or three small letters in a row, which no currency has.
 * This spares most labels the patterns above, which are slow to compile.
 */
export function isWord(text: string): boolean {
  return !/inf|[^ -~]/i.test(text) && /^\D*$|[a-z]{3}/.test(text);
}

/** Reads tidy text as people write numbers: 1,234.5, 1 234,5, −3, (40), 12%, $5, Inf. */
export function writtenNumber(text: string, mark: DecimalMark): Written | undefined {
  if (text.length > 400 || isWord(text)) return undefined;
  let bare = text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/^'|^="(.*)"$/, "$1");
  if (/^[-+]?(inf|infinity|∞)$/i.test(bare)) return { value: bare[0] === "-" ? -Infinity : Infinity, symbol: "" };
  bare = bare.replace(/^\((.*)\)$/, "-$1");
  const parts = DRESSED.exec(bare);
  if (parts === null) return undefined;
  const [, outer, before, inner, open, body, exponent, fortran, close, after, trailing] = parts;
  const digits = DIGITS[mark].exec(body as string);
  const signs = `${outer}${inner}${open}${trailing}`;
  if (digits === null || signs.length > 1 || !open !== !close || (before && after)) return undefined;
  const whole = digits[1].replace(/\D/g, "");
  if (whole === "" && !digits[3]) return undefined;
  // Shifting the exponent, unlike dividing by 100, gives the nearest double.
  const power = Number(exponent ?? fortran ?? 0) - (after === "%" ? 2 : 0);
  const size = Number(`${whole}.${digits[3] ?? ""}e${power}`);
  if (Number.isNaN(size)) return undefined;
  return { value: signs === "" || signs === "+" ? size : -size, symbol: before ?? after ?? "" };
}

/** Whether tidy text is a number with either decimal mark. */
export function isNumberText(text: string): boolean {
  return !Number.isNaN(plainNumber(text)) || (writtenNumber(text, ".") ?? writtenNumber(text, ",")) !== undefined;
}

const MONTH = "(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\\.?";
const TIME =
  "\\d{1,2}:[0-5]\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[ap]\\.?m\\.?)?(?: ?(?:[a-z]{1,4})?(?:[-+]\\d\\d(?::?\\d\\d)?)?)";
const DAY = [
  "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?",
  "\\d\\d?[-/.] ?\\d\\d?[-/.] ?(?:\\d\\d|\\d{4})",
  "(?:19|20)\\d\\d[-/](?:0[1-9]|1[0-2])",
  `\\d\\d?(?:st|nd|rd|th)?[-/. ]{0,2}${MONTH}[-/, ]{0,2}\\d{2,4}`,
  `${MONTH}[- ]\\d\\d?(?:st|nd|rd|th)?,?[- ]\\d{2,4}`,
  `${MONTH}[- ]\\d{4}`,
  "\\d{4}年\\d\\d?月\\d\\d?日",
].join("|");
const DATE = new RegExp(`^(?:(?:[a-z]{3,9},? )?(?:${DAY})(?:(?:T|,? |:)${TIME})?|${TIME})$`, "i");

/** Whether tidy text is a date or a time of day. */
export function isDateText(text: string): boolean {
  // Every form has two digits in a row. Compiling the pattern costs more than typing a small table.
  return text.length <= 50 && /\d\d/.test(text) && DATE.test(text);
}
