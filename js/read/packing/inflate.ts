// Expands compressed bytes with the host's decoder, within the size limit.

import { GemsError } from "../../errors.ts";
import { checkBytes } from "../../table/limits.ts";
import { damaged } from "../faults.ts";
import { type Bytes, concat } from "./bytes.ts";

/** Deflate expands at most 1,032 times, so a slice of this size gives under 17 MB. */
const SLICE = 16_384;
/** Past this size, output is only counted; it is kept on a second pass, once known to fit. */
const KEPT_UNCHECKED = 16_000_000;

/** Expands one stream. `before` is the size of the file's earlier streams, which count towards the limit. */
export async function inflate(
  bytes: Bytes,
  format: CompressionFormat,
  before = 0,
  keep = KEPT_UNCHECKED,
): Promise<Bytes> {
  const { readable, writable } = new DecompressionStream(format);
  const reader = readable.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  // A failure to write also fails the reader, which reports it.
  feed(writable.getWriter(), bytes).catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      checkBytes(before + size, "expands to");
      if (size <= keep) chunks.push(next.value);
    }
  } catch (error) {
    await reader.cancel().catch(() => {});
    throw error instanceof GemsError ? error : damaged("compressed file", error);
  }
  return size <= keep ? concat(chunks) : inflate(bytes, format, before, size);
}

async function feed(writer: WritableStreamDefaultWriter<BufferSource>, bytes: Bytes): Promise<void> {
  for (let at = 0; at < bytes.length; at += SLICE) await writer.write(bytes.subarray(at, at + SLICE));
  await writer.close();
}

/** bgzip writes a member for each 64 kB, so this many reach past the size limit. */
const MOST_MEMBERS = 10_000;
/** Compressed data look like a member's start about once in 130 MB. */
const MOST_FALSE_STARTS = 5;

/**
 * A gzip file may be several members end to end, which browsers refuse as one stream. Each place that looks like
 * a member's start is then tried as the end of the one before, and its checksum tells whether it was.
 */
export async function gunzip(bytes: Bytes): Promise<Bytes> {
  const attempt = (part: Bytes, before: number) =>
    inflate(part, "gzip", before).catch((error: GemsError) => {
      if (error.code !== "bad_file") throw error;
    });
  const whole = await attempt(bytes, 0);
  if (whole) return whole;
  const members: Bytes[] = [];
  let [start, end, size, misses] = [0, 0, 0, 0];
  while (end < bytes.length && misses <= MOST_FALSE_STARTS && members.length < MOST_MEMBERS) {
    end = nextMember(bytes, end + 1);
    const member = end - start < bytes.length && (await attempt(bytes.subarray(start, end), size));
    if (member) {
      members.push(member);
      size += member.length;
      start = end;
    } else misses++;
  }
  if (start < bytes.length) throw damaged("compressed file");
  return concat(members);
}

function nextMember(bytes: Bytes, from: number): number {
  for (let at = bytes.indexOf(0x1f, from); at >= 0; at = bytes.indexOf(0x1f, at + 1)) {
    if (bytes[at + 1] === 0x8b && bytes[at + 2] === 8 && bytes[at + 3] < 32) return at;
  }
  return bytes.length;
}
