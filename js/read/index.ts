import { quote, some, warning } from "../check/messages.ts";
import { checkOptions } from "../check/rules.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";
import type { Table } from "../table/types.ts";
import { type Bytes, gunzip, startsWith, toBytes } from "./bytes.ts";
import { decode } from "./decode.ts";
import { checkSignature, unreadable } from "./formats.ts";
import type { Grid } from "./grid.ts";
import { layOut } from "./layout.ts";
import { allCodes } from "./missing.ts";
import { readRules } from "./options.ts";
import { toTable } from "./table.ts";
import { textGrid } from "./text.ts";
import type { ReadOptions } from "./types.ts";
import { type Entry, extract, listEntries } from "./zip.ts";

/**
 * Reads delimited text or an .xlsx workbook, plain or compressed, into an array of rows.
 * The encoding, separator, decimal mark and header are detected, and `warnings` names whatever was skipped or guessed.
 *
 * @param input The file's contents (not its name): text, bytes, or a `Blob`, `File` or `Response`.
 */
export async function readTable(
  input: string | ArrayBuffer | ArrayBufferView | { arrayBuffer(): Promise<ArrayBuffer> },
  options?: ReadOptions,
): Promise<Table> {
  return read(input, checkOptions<ReadOptions>("readTable", options, readRules));
}

async function read(input: unknown, options: ReadOptions): Promise<Table> {
  const warnings: Warning[] = [];
  if (typeof input === "string") checkBytes(input.length);
  const grid =
    typeof input === "string"
      ? textGrid(input, options.delimiter, warnings)
      : await open(await toBytes(input), options, warnings);
  for (const name of grid.delimiter === undefined ? (["delimiter", "encoding"] as const) : (["sheet"] as const)) {
    if (options[name] === undefined) continue;
    warnings.push(
      warning(
        "unused_option",
        [],
        `Option ${name} has no effect on ${name === "sheet" ? "a text file" : "a workbook"}.`,
      ),
    );
  }
  const codes = allCodes(options.missing);
  const { names, columns } = layOut(grid, options.header, (text) => codes.has(text), warnings);
  return toTable(
    { names, rows: columns[0].length, delimiter: grid.delimiter, fields: (j) => columns[j] },
    options,
    warnings,
  );
}

/** A workbook inside a zip inside a gzip is as deep as real files go. */
const MOST_LAYERS = 3;

async function open(file: Bytes, options: ReadOptions, warnings: Warning[]): Promise<Grid> {
  let bytes = file;
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    if (startsWith(bytes, "\x1f\x8b")) bytes = await gunzip(bytes);
    else if (startsWith(bytes, "PK\x03\x04")) {
      const entries = listEntries(bytes);
      if (entries.some(({ path }) => path === "xl/workbook.xml")) {
        const { workbookGrid } = await import("./workbook.ts").catch((error: Error) => {
          throw new GemsError(
            "load_failed",
            `The workbook reader did not load (${error.message}). Try again, or save the sheet as CSV.`,
          );
        });
        return workbookGrid(entries, options.sheet, warnings);
      }
      [bytes] = await extract([onlyTable(entries, warnings)]);
    } else {
      checkSignature(bytes);
      return textGrid(decode(bytes, options.encoding, warnings), options.delimiter, warnings);
    }
  }
  throw unreadable("an archive within archives");
}

/** Survey tools deliver their export as a zip archive of one table. */
function onlyTable(entries: Entry[], warnings: Warning[]): Entry {
  const files = entries.filter(({ path }) => !/\/$|^__MACOSX\/|(?:^|\/)\./.test(path));
  if (files.some(({ path }) => /^(?:mimetype|\[Content_Types\]\.xml|Index\/Document\.iwa)$/.test(path))) {
    throw unreadable("an office document other than an .xlsx workbook");
  }
  if (files.length === 1) return files[0];
  const tables = files.filter(({ path }) => /\.(?:csv|tsv|data|xlsx)$/i.test(path));
  const listed = some(files.map(({ path }) => quote(path)));
  if (tables.length !== 1)
    throw new GemsError("bad_file", `The zip archive holds ${listed || "no file"}. Unpack it and choose one table.`);
  warnings.push(warning("other_files", [], `Of the archive's files (${listed}), ${quote(tables[0].path)} was read.`));
  return tables[0];
}
