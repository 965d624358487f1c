import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { root } from "../support/data.js";
import { run, writeFiles } from "../support/packed.js";

test("the example of docs/go.md builds in a module of its own, and prints what the page says", async (t) => {
  const page = await readFile(`${root}docs/go.md`, "utf8");
  const block = (language) => page.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const folder = await mkdtemp(`${tmpdir()}/gems-go-`);
  t.after(() => rm(folder, { recursive: true }));
  await symlink(root, `${folder}/gems-wasm`);
  await writeFiles(folder, { "example/go.mod": block("go.mod"), "example/main.go": block("go") });
  assert.equal(await run("go", ["run", "-mod=mod", "."], { cwd: `${folder}/example` }), block("output"));
});
