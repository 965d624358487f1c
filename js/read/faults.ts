// The refusals that every reader shares.

import { GemsError } from "../errors.ts";

export function unreadable(kind: string): GemsError {
  return new GemsError("bad_file", `The file is ${kind}, which cannot be read. Save the table as CSV or .xlsx.`);
}

export function damaged(kind = "file", cause?: unknown): GemsError {
  const message = `The ${kind} is damaged or cut short. Save it again, or export it as CSV.`;
  return new GemsError("bad_file", message, { cause });
}

/** Readers trust a file's offsets and counts, and let the host's bounds checks throw. This names the outcome. */
export async function guarded<Result>(kind: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof GemsError) throw error;
    if (!/allocation failed|out of memory|string length|string longer/i.test(String(error))) throw damaged(kind, error);
    throw new GemsError("too_large", "The file does not fit in memory. Save fewer rows or columns.", { cause: error });
  }
}

/** Stops a reader at something that no sound file holds. */
export function expect(sound: unknown): asserts sound {
  if (!sound) throw new RangeError("unexpected contents");
}
