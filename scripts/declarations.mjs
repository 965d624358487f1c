import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { promisify } from "node:util";

/** Resolves to the declaration files that the public entries reach, by their paths in dist/. */
export async function declarations() {
  // Types are checked by `./build.sh test`.
  await promisify(execFile)(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"]).catch((error) => {
    throw new Error(error.stdout || error.message);
  });
  const files = new Map();
  const reached = new Set(["types/index.d.ts", "types/plot/index.d.ts"]);
  for (const name of reached) {
    const text = readFileSync(`build/${name}`, "utf8").replace(/"(\.\.?\/[^"]+)\.ts"/g, (_, path) => {
      reached.add(posix.join(name, "..", `${path}.d.ts`));
      return `"${path}.js"`;
    });
    files.set(name, text);
  }
  return files;
}
