import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine } from "gems-wasm";
import { chain } from "../support/chain.js";
import { root } from "../support/data.js";
import { run } from "../support/packed.js";

const FIT = `import(${JSON.stringify(`${root}dist/node.js`)})
  .then(({ ggm }) => ggm({ a: [1, 2, 3, 5], b: [2, 1, 4, 3] }))
  .then(({ n }) => console.log(n), ({ code, message }) => console.log(code, message))`;
const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";
const permitted = (...flags) => run(process.execPath, [PERMISSION, "--no-warnings", ...flags, "-e", FIT]);

test("Node's permission model is named as the cause, with the flag that mends it", async () => {
  assert.match(await permitted("--allow-fs-read=*"), /^load_failed .*--allow-worker/);
  assert.match(await permitted("--allow-fs-read=*", "--allow-worker"), /^4\n/);
});

test("a lack of memory at start-up is named as the cause", async (t) => {
  t.mock.method(WebAssembly, "instantiate", async () => {
    throw new RangeError("Out of memory: Cannot allocate Wasm memory for new instance");
  });
  await assert.rejects(createEngine({ worker: false }).ggm(chain()), {
    code: "load_failed",
    message: /not enough memory/,
  });
});
