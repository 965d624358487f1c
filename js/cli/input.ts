import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { GemsError } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";
import { usageError } from "./flags.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

let stdinTaken = false;

/** Reads a file, or standard input for "-". It streams, since a pipe does not tell its size. */
export async function readInput(file: string): Promise<Uint8Array> {
  if (file === "-" && stdinTaken) throw usageError("Only one file can be - for standard input.");
  stdinTaken ||= file === "-";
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

/** Reads a saved result, which the call that takes it will check. PowerShell's > writes UTF-16. */
export async function readResult<Result>(file: string): Promise<Result> {
  const bytes = await readInput(file);
  try {
    return JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  } catch {
    const name = file === "-" ? "Standard input" : JSON.stringify(file);
    throw new GemsError(
      "bad_result",
      `${name} is not a saved result. Save one with --json, and name it before the table.`,
    );
  }
}
