import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { readFile } from "node:fs/promises";
import { describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { createEngine, ggm } from "gems-wasm";
import { CHAIN_EDGES, chain, edgesOf, largeChain } from "../support/chain.js";
import { root } from "../support/data.js";
import { serve } from "../support/server.js";

const data = chain();
const wasmUrl = new URL(import.meta.resolve("gems-wasm/gems.wasm"));
const bytes = await readFile(wasmUrl);
const compiled = await WebAssembly.compile(bytes);

function engineFor(t, options) {
  const engine = createEngine(options);
  t.after(engine.dispose);
  return engine;
}

for (const worker of [undefined, false]) {
  describe(worker === false ? "on the calling thread" : "in a worker", () => {
    test("calls run in order, and aborting the running or a waiting one leaves the others whole", async (t) => {
      const { ggm } = engineFor(t, { wasm: compiled, worker });
      const [running, waiting] = [new AbortController(), new AbortController()];
      const order = [];
      const note = (outcome) => order.push(outcome);
      let reports = 0;
      const onProgress = () => {
        reports++;
        waiting.abort("waiting");
        running.abort("running");
      };
      await Promise.all([
        ggm(largeChain(), { signal: running.signal, onProgress }).catch(note),
        ggm(data).then(edgesOf).then(note),
        ggm(data, { signal: waiting.signal }).catch(note),
        ggm(chain({ columns: 2 }))
          .then(edgesOf)
          .then(note),
      ]);
      assert.deepEqual(order, ["waiting", "running", CHAIN_EDGES, "x0-x1"]);
      assert.equal(reports, 1);
    });

    test("progress follows the trace, and a callback that throws rejects only its own call", async (t) => {
      const { ggm } = engineFor(t, { wasm: compiled, worker });
      const fault = new Error("from the callback");
      const throwing = () => {
        throw fault;
      };
      await assert.rejects(ggm(data, { onProgress: throwing }), fault);
      const reports = [];
      const { trace } = await ggm(data, { onProgress: (progress) => reports.push(progress) });
      assert.deepEqual(reports.findLast(({ phase }) => phase === "search").iteration, trace.at(-1).iteration);
      assert.ok(reports.every(({ phase, criterion }) => /^[a-z]+$/.test(phase) && Number.isFinite(criterion)));
    });

    test("dispose rejects pending and later calls, and no other engine's", async () => {
      const engine = createEngine({ wasm: compiled, worker });
      const calls = [engine.ggm(largeChain(), { onProgress: engine.dispose }), engine.ggm(data)];
      await Promise.all(calls.map((call) => assert.rejects(call, { code: "disposed" })));
      await assert.rejects(engine.ggm(data), { name: "GemsError", code: "disposed" });
      engine.dispose();
      assert.equal(edgesOf(await ggm(data)), CHAIN_EDGES);
    });

    test("a module that is not this package's is named", async (t) => {
      const empty = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
      await assert.rejects(engineFor(t, { wasm: empty, worker }).ggm(data), {
        code: "load_failed",
        message: /did not start/,
      });
    });
  });
}

test("a signal that is already aborted rejects with its reason, and a finished call stops listening", async () => {
  await assert.rejects(ggm(data, { signal: AbortSignal.abort(new RangeError("why")) }), RangeError);
  const { signal } = new AbortController();
  await ggm(data, { signal });
  assert.deepEqual(getEventListeners(signal, "abort"), []);
});

test("the module may be a path, a URL or bytes, and the worker a file", async (t) => {
  const server = await serve(`${root}dist`);
  t.after(server.close);
  const padded = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
  for (const options of [
    { wasm: fileURLToPath(wasmUrl) },
    { wasm: `${server.url}gems.wasm` },
    { wasm: padded },
    { wasm: new Uint8Array(bytes).buffer },
    { wasm: wasmUrl, worker: import.meta.resolve("gems-wasm/worker.js") },
  ]) {
    assert.equal(edgesOf(await engineFor(t, options).ggm(data)), CHAIN_EDGES);
  }
});

test("each way of failing to load is named", async (t) => {
  const { version } = JSON.parse(await readFile(`${root}package.json`, "utf8"));
  const otherVersion = Buffer.from(bytes.toString("latin1").replaceAll(version, "9".repeat(version.length)), "latin1");
  for (const [options, message] of [
    [{ wasm: "absent.wasm" }, /absent\.wasm could not be read/],
    [{ wasm: Buffer.from("\n<!doctype html>") }, /an HTML page/],
    [{ wasm: bytes.subarray(0, 100_000) }, /did not compile.*must be whole/],
    [{ wasm: otherVersion }, /version is 9+, but the script's is/],
    [{ wasm: compiled, worker: "absent.js" }, /No worker could be started.*absent\.js/],
  ]) {
    await assert.rejects(engineFor(t, options).ggm(data), { code: "load_failed", message });
  }
});
