// Unpacks a zip archive within the size limit. Each entry goes through the host's gzip decoder, which,
// unlike the zip libraries, can be stopped at any size and verifies the checksum.

import { GemsError } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";
import { type Bytes, concat, gunzip } from "./bytes.ts";
import { unreadable } from "./formats.ts";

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

export function damaged(): GemsError {
  return new GemsError(
    "bad_file",
    "The workbook or zip file is damaged or cut short. Save it again, or export it as CSV.",
  );
}

export function listEntries(bytes: Bytes): Entry[] {
  try {
    return readDirectory(bytes);
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}

function readDirectory(bytes: Bytes): Entry[] {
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
    if (start + length > bytes.length || (method === 0 && size !== length)) throw damaged();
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
  if (entries.length === 0) throw damaged();
  return entries;
}

/** The contents of the entries, in their order. */
export async function extract(entries: Entry[]): Promise<Bytes[]> {
  checkBytes(
    entries.reduce((sum, { size }) => sum + size, 0),
    "expands to",
  );
  const contents: Bytes[] = [];
  for (const { stored, deflated, checksum, size } of entries) {
    const trailer = new DataView(new ArrayBuffer(8));
    trailer.setUint32(0, checksum, true);
    trailer.setUint32(4, size, true);
    // The decoder rejects an entry that lies about its size.
    contents.push(deflated ? await gunzip(concat([GZIP_HEADER, stored, new Uint8Array(trailer.buffer)])) : stored);
  }
  return contents;
}
