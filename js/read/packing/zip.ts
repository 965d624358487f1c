// Unpacks a zip archive within the size limit. Each entry goes through the host's gzip decoder, which,
// unlike the zip libraries, can be stopped at any size and verifies the checksum.

import { quote, some, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { GemsError } from "../../errors.ts";
import { checkBytes } from "../../table/limits.ts";
import { expect, unreadable } from "../faults.ts";
import { type Bytes, concat } from "./bytes.ts";
import { inflate } from "./inflate.ts";

export interface Entry {
  path: string;
  /** The expanded size that the archive declares. */
  size: number;
  stored: Bytes;
  deflated: boolean;
  checksum: number;
}

const END_RECORD = 0x06054b50;
const DIRECTORY_RECORD = 0x02014b50;
/** Stands for a figure that the Zip64 extension holds. */
const OVERFLOW = 0xffffffff;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

export function listEntries(bytes: Bytes): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== END_RECORD) end--;
  const entries: Entry[] = [];
  let at = u32(end + 16) === OVERFLOW ? u64(u64(end - 12) + 48) : u32(end + 16);
  while (u32(at) === DIRECTORY_RECORD) {
    const extras = at + 46 + u16(at + 28);
    let wide = extras;
    while (wide < extras + u16(at + 30) && u16(wide) !== 1) wide += 4 + u16(wide + 2);
    let taken = 0;
    const [size, length, local] = [24, 20, 42].map((field) =>
      u32(at + field) === OVERFLOW ? u64(wide + 4 + 8 * taken++) : u32(at + field),
    );
    const start = local + 30 + u16(local + 26) + u16(local + 28);
    const method = u16(at + 10);
    if (u16(at + 8) & 1) throw unreadable("a zip archive with a password");
    if (method !== 0 && method !== 8) throw unreadable("a zip archive with an unusual compression");
    expect(start + length <= bytes.length && (method !== 0 || size === length));
    const path = new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll("\\", "/");
    entries.push({
      path,
      size,
      stored: bytes.subarray(start, start + length),
      deflated: method === 8,
      checksum: u32(at + 16),
    });
    at = extras + u16(at + 30) + u16(at + 32);
  }
  expect(entries.length > 0);
  return entries;
}

/** The contents of the entries, in their order. */
export async function extract(entries: Entry[]): Promise<Bytes[]> {
  checkBytes(
    entries.reduce((sum, { size }) => sum + size, 0),
    "expands to",
  );
  const contents: Bytes[] = [];
  let before = 0;
  for (const { stored, deflated, checksum, size } of entries) {
    const trailer = new DataView(new ArrayBuffer(8));
    trailer.setUint32(0, checksum, true);
    trailer.setUint32(4, size, true);
    // The decoder rejects an entry that lies about its size.
    contents.push(
      deflated ? await inflate(concat([GZIP_HEADER, stored, new Uint8Array(trailer.buffer)]), "gzip", before) : stored,
    );
    before += size;
  }
  return contents;
}

/** Survey tools deliver their export as a zip archive of one table. */
export function onlyTable(entries: Entry[], warnings: Warning[]): Entry {
  const files = entries.filter(({ path }) => !/\/$|^__MACOSX\/|(?:^|\/)\./.test(path));
  if (files.length === 1) return files[0];
  const named = (pattern: RegExp) => files.filter(({ path }) => pattern.test(path));
  // Beside a CSV file, one of another format is a copy or a codebook.
  const plain = named(/\.(?:csv|tsv|data|xlsx)$/i);
  const tables = plain.length > 0 ? plain : named(/\.(?:xls|ods|z?sav|dta|parquet|json)$/i);
  const listed = some(files.map(({ path }) => quote(path)));
  if (tables.length !== 1)
    throw new GemsError("bad_file", `The zip archive holds ${listed || "no file"}. Unpack it and choose one table.`);
  warnings.push(warning("other_files", [], `Of the archive's files (${listed}), ${quote(tables[0].path)} was read.`));
  return tables[0];
}
