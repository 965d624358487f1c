import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { cp, mkdir, symlink } from "node:fs/promises";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { findProgram } from "../support/browser.js";
import { root } from "../support/data.js";
import { pack, run, scratch, writeFiles } from "../support/packed.js";

const AIR = `${root}testdata/data/airquality.csv`;

/** Installs into an empty folder, and checks that the import and the command select the same network. */
async function installAndUse(source, env) {
  const cwd = await scratch();
  await writeFiles(cwd, {
    "package.json": "{}",
    "use.mjs": `
      import { readFileSync } from "node:fs";
      import { ggm, readTable } from "gems-wasm";
      console.log(JSON.stringify(await ggm(await readTable(readFileSync(process.argv[2])))));`,
  });
  await run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source], { cwd, env });
  const imported = JSON.parse(await run("node", ["use.mjs", AIR], { cwd, env }));
  const printed = JSON.parse(await run("npx", ["--no", "gems", "ggm", AIR, "--json"], { cwd, env }));
  assert.ok(imported.edges.some(({ source, target }) => source === "Ozone" && target === "Temp"));
  assert.deepEqual(printed.edges, imported.edges);
}

test("the tarball installs and runs on a machine with no Go", async () => {
  const folder = await scratch();
  await mkdir(`${folder}/bin`);
  for (const name of ["node", "npm", "npx", "sh"]) await symlink(findProgram("", [name]), `${folder}/bin/${name}`);
  await installAndUse(await pack(folder), { ...process.env, PATH: `${folder}/bin` });
});

test("a git URL installs, building from source", async () => {
  // A repository of the working tree, so that the test sees changes not yet committed.
  const cwd = await scratch();
  const listed = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: root });
  for (const name of listed.split("\0")) if (name && existsSync(root + name)) await cp(root + name, `${cwd}/${name}`);
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Snapshot"]])
    await run("git", args, { cwd });
  await installAndUse(`git+${pathToFileURL(cwd)}`, process.env);
});
