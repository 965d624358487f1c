import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { launchChromium } from "../support/browser.js";
import { CHAIN_EDGES } from "../support/chain.js";
import { project, run, writeFiles } from "../support/packed.js";
import { FIT, host, open, outcome, pageOf } from "./pages.js";

const folder = await project({
  "index.html": pageOf("/main.js"),
  "main.js": `import { ggm } from "gems-wasm"; ${FIT}`,
});
const browser = await launchChromium();
after(() => browser.close());
const viteOptions = { root: folder, configFile: false, logLevel: "error" };

test("Vite's dev server needs no configuration", async (t) => {
  const server = await vite.createServer({ ...viteOptions, server: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.close());
  await server.listen();
  const page = await open(browser, server.resolvedUrls.local[0]);
  assert.equal(await outcome(page), CHAIN_EDGES);
  assert.deepEqual(page.faults, []);
});

test("a Vite build works under a sub-path, from the module's own file", async () => {
  await vite.build({ ...viteOptions, base: "/app/", build: { outDir: "site/app", reportCompressedSize: false } });
  const server = await host(`${folder}/site`);
  assert.equal(await outcome(await open(browser, `${server.url}app/`)), CHAIN_EDGES);
  assert.ok(server.requests.some((path) => path.endsWith(".wasm")));
  assert.ok(!server.requests.some((path) => path.includes("embedded")));
});

// esbuild copies no files, and refuses a browser bundle that imports anything from Node.
for (const format of ["esm", "iife"]) {
  test(`an esbuild bundle (${format}) works with nothing beside it`, async () => {
    const outfile = `${folder}/${format}/main.js`;
    await esbuild.build({ entryPoints: [`${folder}/main.js`], bundle: true, format, outfile, logLevel: "error" });
    await writeFiles(folder, { [`${format}/index.html`]: pageOf("main.js") });
    assert.equal(await outcome(await open(browser, (await host(`${folder}/${format}`)).url)), CHAIN_EDGES);
  });
}

test("a CommonJS bundle for Node works with nothing beside it", async () => {
  const outfile = `${folder}/server/main.cjs`;
  await esbuild.build({
    stdin: {
      contents: `import { ggm } from "gems-wasm"; import { chain, edgesOf } from "./chain.js";
        ggm(chain()).then(edgesOf).then(console.log);`,
      resolveDir: folder,
    },
    bundle: true,
    platform: "node",
    outfile,
    logLevel: "error",
  });
  assert.equal(await run(process.execPath, [outfile]), `${CHAIN_EDGES}\n`);
});
