// Reading has four stages: unpack the file, read its format, find the table in it, and give the cells their values.

import { warning } from "../check/messages.ts";
import { checkOptions } from "../check/rules.ts";
import type { Warning } from "../check/types.ts";
import { checkBytes } from "../table/limits.ts";
import type { Table } from "../table/types.ts";
import { guarded, unreadable } from "./faults.ts";
import { BINARY, type Opened, openAs, TEXTUAL, ZIPPED } from "./formats.ts";
import { layOut } from "./layout/index.ts";
import { transposeColumns } from "./layout/transpose.ts";
import { readRules } from "./options.ts";
import { type Bytes, startsWith, toBytes } from "./packing/bytes.ts";
import { gunzip } from "./packing/inflate.ts";
import { extract, listEntries, onlyTable } from "./packing/zip.ts";
import { toTable } from "./table.ts";
import { decode } from "./text/decode.ts";
import { textGrid } from "./text/index.ts";
import type { ReadOptions } from "./types.ts";

/**
 * Reads delimited text, a workbook (.xlsx, .xls, .ods), or an SPSS, Stata, Parquet or JSON file, plain or compressed,
 * into an array of rows. The format, encoding, separator, decimal mark and header are detected, and `warnings` names
 * whatever was skipped or guessed.
 *
 * @param input The file's contents (not its name): text, bytes, or a `Blob`, `File` or `Response`.
 */
export async function readTable(
  input: string | ArrayBuffer | ArrayBufferView | { arrayBuffer(): Promise<ArrayBuffer> },
  options?: ReadOptions,
): Promise<Table> {
  const checked = checkOptions<ReadOptions>("readTable", options, readRules);
  return guarded("file", () => read(input, checked));
}

async function read(input: unknown, options: ReadOptions): Promise<Table> {
  const warnings: Warning[] = [];
  const opened = await (typeof input === "string"
    ? openText(input, options, warnings)
    : open(await toBytes(input), options, warnings));
  for (const name of ["delimiter", "encoding", "sheet", "header", "skip"] as const) {
    if (options[name] === undefined || opened.options?.includes(name)) continue;
    warnings.push(warning("unused_option", [], `Option ${name} has no effect on ${opened.kind}.`));
  }
  const { contents } = opened;
  if ("lines" in contents) return toTable(layOut(contents, options, warnings), options, warnings);
  return toTable(options.transpose ? transposeColumns(contents, warnings) : contents, options, warnings);
}

/** A workbook inside a zip inside a gzip is as deep as real files go. */
const MOST_LAYERS = 3;

async function open(file: Bytes, options: ReadOptions, warnings: Warning[]): Promise<Opened> {
  let bytes = file;
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    if (startsWith(bytes, "\x1f\x8b")) bytes = await gunzip(bytes);
    else if (startsWith(bytes, "PK\x03\x04")) {
      const entries = await guarded("workbook or zip file", () => listEntries(bytes));
      const opened = await openAs(ZIPPED, entries, options, warnings);
      if (opened) return opened;
      [bytes] = await extract([onlyTable(entries, warnings)]);
    } else {
      const opened = await openAs(BINARY, bytes, options, warnings);
      return opened ?? openText(await decode(bytes, options.encoding, warnings), options, warnings);
    }
  }
  throw unreadable("an archive within archives");
}

async function openText(text: string, options: ReadOptions, warnings: Warning[]): Promise<Opened> {
  checkBytes(text.length);
  // The lines to skip may look like anything.
  const opened = options.skip ? undefined : await openAs(TEXTUAL, text, options, warnings);
  return (
    opened ?? {
      kind: "a text file",
      options: ["delimiter", "encoding", "header", "skip"],
      contents: textGrid(text, options, warnings),
    }
  );
}
