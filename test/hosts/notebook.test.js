import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { launchChromium } from "../support/browser.js";
import { CHAIN_EDGES } from "../support/chain.js";
import { root } from "../support/data.js";
import { project } from "../support/packed.js";
import { DIST, host, open } from "./pages.js";

/** Runs in the page: a notebook whose data change while its network cell is running. */
async function notebook(entry) {
  const { Runtime } = await import("/runtime.js");
  const { chain, edgesOf, largeChain } = await import("/chain.js");
  const main = new Runtime().module();
  const runs = [];
  let neighbour;
  main.define("gems", [], () => import(entry));
  main.define("data", [], largeChain);
  await new Promise((onProgress) => {
    main.variable(true).define("network", ["gems", "data", "invalidation"], (gems, data, invalidation) => {
      const controller = new AbortController();
      invalidation.then(() => controller.abort());
      const network = gems.ggm(data, { signal: controller.signal, onProgress });
      runs.push(network.then(edgesOf, (error) => error.name));
      // A call from elsewhere, queued behind the run that will be aborted.
      neighbour ??= gems.ggm(chain({ columns: 3 })).then(edgesOf);
      return network;
    });
  });
  main.redefine("data", [], chain);
  const shown = edgesOf(await main.value("network"));
  return { shown, runs: await Promise.all(runs), neighbour: await neighbour };
}

test("in an Observable notebook, invalidation aborts a run and leaves the others whole", async (t) => {
  const folder = await project({ "index.html": "<!doctype html>" });
  await build({
    entryPoints: { runtime: "@observablehq/runtime" },
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    outdir: folder,
  });
  const cdn = await host(folder, () => ({ headers: { "access-control-allow-origin": "*" } }));
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await open(browser, (await host(folder)).url);
  assert.deepEqual(await page.evaluate(notebook, new URL(`${DIST}/browser.js`, cdn.url).href), {
    shown: CHAIN_EDGES,
    runs: ["AbortError", CHAIN_EDGES],
    neighbour: "x0-x1 x1-x2",
  });
});
