import assert from "node:assert/strict";
import { test } from "node:test";
import { CHAIN_EDGES } from "../support/chain.js";
import { project, run } from "../support/packed.js";

const folder = await project();

/** Runs a script in a process of its own, which must end by itself, and parses what it prints. */
async function inNode(script, ...flags) {
  const imports = `import { createEngine, ggm } from "gems-wasm"; import { chain, edgesOf } from "./chain.js";
    const print = (value) => console.log(JSON.stringify(value));`;
  const args = [...flags, "--input-type=module", "-e", imports + script];
  return JSON.parse(await run(process.execPath, args, { cwd: folder, timeout: 120_000 }));
}

test("a busy engine keeps Node alive, an idle one does not, and no global is added", async () => {
  const answer = await inNode(`
    const before = new Set(Reflect.ownKeys(globalThis));
    const networks = [await ggm(chain()), await createEngine({ worker: false }).ggm(chain())];
    print([networks.map(edgesOf), Object.getOwnPropertyNames(globalThis).filter((key) => !before.has(key))]);`);
  assert.deepEqual(answer, [[CHAIN_EDGES, CHAIN_EDGES], []]);
});

test("an engine that failed to load, or was aborted while starting, lets Node end", async () => {
  const answer = await inNode(`
    const controller = new AbortController();
    const aborted = ggm(chain(), { signal: controller.signal }).catch((error) => error.name);
    controller.abort();
    print([await aborted, await createEngine({ wasm: "absent.wasm" }).ggm(chain()).catch((error) => error.code)]);`);
  assert.deepEqual(answer, ["AbortError", "load_failed"]);
});

for (const options of ["{}", "{ worker: false }"]) {
  test(`when Go's runtime dies for want of memory, that call rejects and the next works: ${options}`, async () => {
    const script = `
      const engine = createEngine(${options});
      const calls = [engine.ggm(chain({ rows: 20, columns: 4000 })), engine.ggm(chain())];
      print([await calls[0].catch((error) => error.code), edgesOf(await calls[1])]);`;
    assert.deepEqual(await inNode(script, "--wasm-max-mem-pages=1024"), ["too_large", CHAIN_EDGES]);
  });
}

test("memory is flat over 500 calls in a row", async () => {
  // Each call carries 200 kB, so keeping any one copy would add 80 MB to the last 400.
  const script = `
    const data = chain({ rows: 5000, missing: 0.002 });
    const instantiate = WebAssembly.instantiate;
    let instance;
    WebAssembly.instantiate = async (...args) => (instance = await instantiate(...args));
    const growth = async (engine, measure) => {
      const sizes = [];
      for (let call = 1; call <= 500; call++) {
        await engine.ggm(data, { onProgress() {} });
        if (call % 20 === 0) gc(), sizes.push(measure() / 2 ** 20);
      }
      // The least of a stretch is what collection could not free.
      return Math.min(...sizes.slice(-5)) - Math.min(...sizes.slice(4, 9));
    };
    print({
      process: await growth({ ggm }, () => process.memoryUsage.rss()),
      module: await growth(createEngine({ worker: false }), () => instance.exports.mem.buffer.byteLength),
    });`;
  const megabytes = await inNode(script, "--expose-gc");
  assert.ok(megabytes.process < 30 && megabytes.module < 5, JSON.stringify(megabytes));
});
