import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { GemsError } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Reads a file, or standard input for "-". It streams, since a pipe does not tell its size. */
export async function readInput(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (file !== "-") checkBytes((await stat(file)).size);
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      checkBytes(size);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof GemsError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new GemsError("bad_file", `Cannot read ${JSON.stringify(file)}: ${CAUSES[code] ?? message}.`);
  }
  return Buffer.concat(chunks);
}
