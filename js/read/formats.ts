// Every kind of file that is known: how it starts, and its reader if it has one.
// Kinds without a reader are listed so that none is taken for a strange table.

import type { Warning } from "../check/types.ts";
import { guarded, unreadable } from "./faults.ts";
import type { Grid } from "./grid.ts";
import { loaded } from "./lazy.ts";
import { type Bytes, startsWith } from "./packing/bytes.ts";
import type { Entry } from "./packing/zip.ts";
import type { Columns } from "./table.ts";
import type { ReadOptions } from "./types.ts";

/** What a reader gives: a grid in which the table is still to be found, or named columns. */
export type Contents = Grid | Columns;
type Reader<Input> = (input: Input, options: ReadOptions, warnings: Warning[]) => Contents | Promise<Contents>;

interface Format<Input> {
  /** Worded to follow "The file is". */
  kind: string;
  is(input: Input): boolean;
  load?(): Promise<{ read: Reader<Input> }>;
  /** The options that its reader heeds, besides those that apply to any table. */
  options?: (keyof ReadOptions)[];
}

const starts =
  (...signatures: string[]) =>
  (bytes: Bytes) =>
    signatures.some((signature) => startsWith(bytes, signature));
const holds = (pattern: RegExp) => (entries: Entry[]) => entries.some(({ path }) => pattern.test(path));
const opens = (pattern: RegExp) => (text: string) => pattern.test(text.slice(0, 4096).trimStart());

const SHEET: (keyof ReadOptions)[] = ["sheet", "header", "skip"];

/** Stata 7 to 12 start with their format's number, the byte order and a 1. */
const isOldStata = ([format, order, type]: Bytes) =>
  format >= 110 && format <= 115 && (order === 1 || order === 2) && type === 1;

export const BINARY: Format<Bytes>[] = [
  {
    kind: "an Excel workbook (.xls)",
    is: starts("\xd0\xcf\x11\xe0"),
    load: () => import("./sheets/xls.ts"),
    options: SHEET,
  },
  { kind: "an SPSS file", is: starts("$FL2", "$FL3"), load: () => import("./records/sav.ts"), options: ["encoding"] },
  {
    kind: "a Stata file",
    is: (bytes) => startsWith(bytes, "<stata_dta>") || isOldStata(bytes),
    load: () => import("./records/dta.ts"),
    options: ["encoding"],
  },
  { kind: "a Parquet file", is: starts("PAR1\x15", "PAR1\x19"), load: () => import("./records/parquet.ts") },
  { kind: "a SAS file", is: starts("HEADER RECORD*******", `${"\0".repeat(12)}\xc2\xea\x81\x60`) },
  { kind: "an R data file (.rds or .RData)", is: starts("X\n\0\0", "RDX2\n", "RDX3\n") },
  { kind: "an Arrow file", is: starts("ARROW1\0") },
  { kind: "an SQLite database", is: starts("SQLite format 3") },
  { kind: "a PDF document", is: starts("%PDF-") },
  { kind: "an image", is: starts("\x89PNG", "\xff\xd8\xff", "GIF89a") },
  {
    kind: "an archive of a kind other than gzip or zip",
    is: starts("BZh91AY", "\xfd7zXZ", "7z\xbc\xaf", "Rar!\x1a", "\x28\xb5\x2f\xfd"),
  },
  { kind: "text in UTF-32", is: starts("\xff\xfe\0\0", "\0\0\xfe\xff") },
];

export const ZIPPED: Format<Entry[]>[] = [
  {
    kind: "an Excel workbook",
    is: holds(/^xl\/workbook\.xml$/),
    load: () => import("./sheets/xlsx.ts"),
    options: SHEET,
  },
  {
    kind: "an OpenDocument workbook",
    is: holds(/^content\.xml$/),
    load: () => import("./sheets/ods.ts"),
    options: SHEET,
  },
  {
    kind: "an office document other than a workbook",
    is: holds(/^(?:mimetype|\[Content_Types\]\.xml|Index\/Document\.iwa)$/),
  },
];

function isBinary(text: string): boolean {
  const start = text.slice(0, 4096).trimStart();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted
  return (start.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0) > 2 + start.length / 25;
}

export const TEXTUAL: Format<string>[] = [
  {
    kind: "a JSON file",
    is: opens(/^(?:\[\s*(?:[[{]|\]\s*$)|\{\s*")/),
    load: () => import("./records/json.ts"),
    options: ["encoding"],
  },
  { kind: "a web page or XML document", is: opens(/^<(?:!doctype|html|head|body|table|\?xml)[\s>]/i) },
  { kind: "an SPSS portable file (.por)", is: (text) => /^.{40}ASCII SPSS PORT FILE/s.test(text.slice(0, 100)) },
  { kind: "an ARFF file", is: opens(/^@relation\s/im) },
  { kind: "binary data, or text in an unusual encoding", is: isBinary },
];

/** A file as its reader saw it. */
export interface Opened extends Pick<Format<never>, "kind" | "options"> {
  contents: Contents;
}

/** Reads the input if it is of one of these formats. */
export async function openAs<Input>(
  formats: Format<Input>[],
  input: Input,
  options: ReadOptions,
  warnings: Warning[],
): Promise<Opened | undefined> {
  const format = formats.find(({ is }) => is(input));
  if (format === undefined) return undefined;
  if (format.load === undefined) throw unreadable(format.kind);
  const { read } = await loaded(format.load());
  return { ...format, contents: await guarded(format.kind.replace(/^an? /, ""), () => read(input, options, warnings)) };
}
