// From whatever holds a file to its plain bytes.

import { GemsError } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export async function toBytes(input: unknown): Promise<Bytes> {
  if (ArrayBuffer.isView(input)) {
    checkBytes(input.byteLength);
    const view = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    // Decoders refuse shared memory.
    return input.buffer instanceof ArrayBuffer ? (view as Bytes) : view.slice();
  }
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]")
    return toBytes(new Uint8Array(input as ArrayBuffer));
  const blob = input as (Blob & { ok?: boolean; status?: number }) | null | undefined;
  if (typeof blob?.arrayBuffer !== "function") {
    throw new GemsError(
      "bad_file",
      "readTable takes a file's text, its bytes, or a Blob or File. Await a promise of one first.",
    );
  }
  if (blob.ok === false)
    throw new GemsError("bad_file", `The download failed with status ${blob.status}. Check its address.`);
  checkBytes(blob.size ?? 0);
  const buffer = await blob.arrayBuffer().catch((error: Error) => {
    throw new GemsError("bad_file", `The file could not be read (${error.message}). Choose it again.`);
  });
  return toBytes(buffer);
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((char, i) => bytes[i] === char.charCodeAt(0));
}

export function concat(chunks: readonly Uint8Array[]): Bytes {
  const all = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    all.set(chunk, at);
    at += chunk.length;
  }
  return all;
}

/** Deflate expands at most 1,032 times, so a slice of this size gives under 17 MB. */
const SLICE = 16_384;
/** Past this size, output is only counted; it is kept on a second pass, once known to fit. */
const KEPT_UNCHECKED = 16_000_000;

export async function gunzip(bytes: Bytes, keep = KEPT_UNCHECKED): Promise<Bytes> {
  const { readable, writable } = new DecompressionStream("gzip");
  const reader = readable.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  // A failure to write also fails the reader, which reports it.
  feed(writable.getWriter(), bytes).catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      checkBytes(size, "expands to");
      if (size <= keep) chunks.push(next.value);
    }
  } catch (error) {
    await reader.cancel().catch(() => {});
    if (error instanceof GemsError) throw error;
    throw new GemsError("bad_file", "The compressed file is damaged or cut short. Save it again, or unpack it first.");
  }
  return size <= keep ? concat(chunks) : gunzip(bytes, size);
}

async function feed(writer: WritableStreamDefaultWriter<BufferSource>, bytes: Bytes): Promise<void> {
  for (let at = 0; at < bytes.length; at += SLICE) await writer.write(bytes.subarray(at, at + SLICE));
  await writer.close();
}
