// From whatever holds a file to its plain bytes.

import { GemsError, messageOf } from "../../errors.ts";
import { checkBytes } from "../../table/limits.ts";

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
  const blob = input as (Blob & Partial<Response>) | null | undefined;
  if (typeof blob?.arrayBuffer !== "function") {
    throw new GemsError(
      "bad_file",
      "readTable takes a file's text, its bytes, or a Blob or File. Await a promise of one first.",
    );
  }
  if (blob.ok === false)
    throw new GemsError("bad_file", `The download failed with status ${blob.status}. Check its address.`);
  checkBytes(blob.size ?? 0);
  try {
    return await (blob.body?.getReader ? download(blob.body, blob.headers) : blob.arrayBuffer().then(toBytes));
  } catch (error) {
    if (error instanceof GemsError) throw error;
    throw new GemsError("bad_file", `The file could not be read (${messageOf(error)}). Choose it again.`);
  }
}

/** A response need not tell its size, so it is counted as it arrives. */
async function download(body: ReadableStream<Uint8Array>, headers: Headers | undefined): Promise<Bytes> {
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    checkBytes(Number(headers?.get("content-length")) || 0);
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      checkBytes(size);
      chunks.push(next.value);
    }
  } finally {
    reader.cancel().catch(() => {});
  }
  return concat(chunks);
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
