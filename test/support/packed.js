import { execFile } from "node:child_process";
import { copyFile, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { promisify } from "node:util";
import { root } from "./data.js";

/** Runs a program, and resolves to its output. It rejects if the program fails. */
export async function run(program, args, options) {
  try {
    return (await promisify(execFile)(program, args, { maxBuffer: 2 ** 26, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** An empty folder outside the checkout, which lasts until the calling test or file ends. */
export async function scratch() {
  const folder = await mkdtemp(join(tmpdir(), "gems-"));
  after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export async function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), text);
  }
}

/** Packs the built package into a folder, and resolves to the tarball's path. */
export async function pack(folder) {
  const output = await run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder], {
    cwd: root,
  });
  return join(folder, output.trim().split("\n").at(-1));
}

/** A user's project: the tarball unpacked in node_modules, chain.js, and the given files. */
export async function project(files = {}) {
  const folder = await scratch();
  const installed = join(folder, "node_modules/gems-wasm");
  await mkdir(installed, { recursive: true });
  await run("tar", ["-xzf", await pack(folder), "-C", installed, "--strip-components=1"]);
  await copyFile(new URL("chain.js", import.meta.url), join(folder, "chain.js"));
  await writeFiles(folder, { "package.json": '{ "type": "module" }', ...files });
  return folder;
}
