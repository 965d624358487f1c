import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { readTable } from "gems-wasm";

/** The checkout. */
export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The bytes of a file in testdata, or its text. */
export function fixture(path, encoding) {
  return readFile(`${root}testdata/${path}`, encoding);
}

/** The rows of a file in testdata/data. */
export async function example(name) {
  return readTable(await fixture(`data/${name}`));
}
