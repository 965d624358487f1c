import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { build } from "esbuild";
import { ggm, readTable } from "gems-wasm";
import { Miniflare } from "miniflare";
import { CHAIN_EDGES } from "../support/chain.js";
import { root } from "../support/data.js";
import { project } from "../support/packed.js";

const folder = await project({
  "example.js": await readFile(`${root}examples/cloudflare/worker.js`),
  "explicit.js": `
    import { createEngine } from "gems-wasm";
    import wasm from "gems-wasm/gems.wasm";
    import { chain, edgesOf } from "./chain.js";
    const { ggm, bootstrap } = createEngine({ wasm, worker: false });
    export default {
      async fetch() {
        const network = await ggm(chain());
        return Response.json([edgesOf(network), (await bootstrap(network, chain(), { resamples: 3 })).failed]);
      },
    };`,
});

/** Bundles a Worker as Wrangler does, with its conditions and with .wasm files as modules, and starts it. */
async function deploy(t, name, conditions) {
  const outdir = `${folder}/out-${name}`;
  const loader = { ".wasm": "copy" };
  await build({ entryPoints: [`${folder}/${name}.js`], bundle: true, format: "esm", conditions, loader, outdir });
  const worker = new Miniflare({
    cf: false,
    compatibilityDate: "2026-01-01",
    modules: true,
    modulesRoot: outdir,
    modulesRules: [{ type: "CompiledWasm", include: ["**/*.wasm"] }],
    scriptPath: `${outdir}/${name}.js`,
  });
  t.after(() => worker.dispose());
  return worker;
}

test("the example Worker answers overlapping requests, and survives a bad one", async (t) => {
  const worker = await deploy(t, "example", ["workerd", "worker", "browser"]);
  const post = (body) => worker.dispatchFetch("http://localhost/", { method: "POST", body });
  const csv = await readFile(`${root}testdata/data/airquality.csv`, "utf8");
  const [first, bad, second] = await Promise.all([post(csv), post("a\n1\n"), post(csv)]);
  const expected = await ggm(await readTable(csv));
  assert.deepEqual(await first.json(), expected);
  assert.deepEqual([bad.status, (await bad.json()).code], [400, "bad_data"]);
  assert.deepEqual(await second.json(), expected);
});

test("without the workerd condition, createEngine takes the precompiled module", async (t) => {
  const worker = await deploy(t, "explicit", []);
  assert.deepEqual(await (await worker.dispatchFetch("http://localhost/")).json(), [CHAIN_EDGES, 0]);
});
