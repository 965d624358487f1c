import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { ggm } from "gems-wasm";
import { launchChromium } from "../support/browser.js";
import { CHAIN_EDGES, chain } from "../support/chain.js";
import { example } from "../support/data.js";
import { project, writeFiles } from "../support/packed.js";
import { DIST, FIT, host, open, outcome, pageOf } from "./pages.js";

const ENTRY = `${DIST}/browser.js`;
const folder = await project({
  "blank.html": "<!doctype html>",
  "index.html": pageOf("main.js"),
  "main.js": `import { ggm } from "${ENTRY}"; ${FIT}`,
});
const browser = await launchChromium();
after(() => browser.close());
const bare = await host(folder);

const policy = (text) => () => ({ headers: { "content-security-policy": text } });
const cors = () => ({ headers: { "access-control-allow-origin": "*" } });
const HTML = { headers: { "content-type": "text/html" }, body: "<!doctype html><p>Not found" };

/** Serves a page that runs `script` and then FIT. */
async function hostScript(name, script, intercept) {
  await writeFiles(folder, { [`${name}.html`]: pageOf(`${name}.js`), [`${name}.js`]: `${script}; ${FIT}` });
  return open(browser, `${(await host(folder, intercept)).url}${name}.html`);
}

test("a module page works on a bare static host, and fetches only the entry, the module and the worker", async () => {
  const server = await host(folder);
  const page = await open(browser, server.url);
  assert.equal(await outcome(page), CHAIN_EDGES);
  assert.deepEqual(page.faults, []);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  const fetched = server.requests.filter((path) => path.startsWith(DIST) && !path.includes("/chunks/chunk-"));
  assert.deepEqual(fetched.sort(), [ENTRY, `${DIST}/gems.wasm`, `${DIST}/worker.js`]);
});

test("Chromium gives the same bits as Node on real data", async () => {
  const rows = await example("bfi.csv");
  const options = { columns: rows.columns.slice(0, 25) };
  const page = await open(browser, `${bare.url}blank.html`);
  const there = await page.evaluate(
    async ([entry, text, options]) => JSON.stringify(await (await import(entry)).ggm(JSON.parse(text), options)),
    [ENTRY, JSON.stringify(rows), options],
  );
  assert.equal(there, JSON.stringify(await ggm(rows, options)));
});

test("from a second origin, the worker starts from a blob", async () => {
  const cdn = await host(folder, cors);
  const page = await hostScript("cdn", `import { ggm } from "${new URL(ENTRY, cdn.url)}"`);
  assert.equal(await outcome(page), CHAIN_EDGES);
  assert.match(page.workers()[0].url(), /^blob:/);
  assert.ok(cdn.requests.includes(`${DIST}/gems.wasm`));
});

test("it works in a sandboxed frame with no origin, as notebooks use", async () => {
  const server = await host(folder, cors);
  const page = await open(browser, `${server.url}blank.html`);
  await page.setContent(`<iframe sandbox="allow-scripts" src="${server.url}index.html"></iframe>`);
  assert.equal(await outcome(await (await page.$("iframe")).contentFrame()), CHAIN_EDGES);
});

test("the documented policy, with no blob: and no eval, is never violated", async () => {
  const strict = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'";
  const page = await hostScript(
    "strict",
    `import { ggm } from "${ENTRY}";
     window.violations = [];
     addEventListener("securitypolicyviolation", (event) => violations.push(event.effectiveDirective))`,
    policy(`${strict}; img-src data:`),
  );
  assert.equal(await outcome(page), CHAIN_EDGES);
  assert.equal(new URL(page.workers()[0].url()).pathname, `${DIST}/worker.js`);
  assert.deepEqual(await page.evaluate(() => window.violations), []);
});

test("with a CDN and no blob:, the error names the remedy, and a copy of the worker file is one", async () => {
  const cdn = await host(folder, cors);
  const entry = new URL(ENTRY, cdn.url);
  const blocked = await hostScript("no-blob", `import { ggm } from "${entry}"`, policy("worker-src 'self'"));
  assert.match(await outcome(blocked), /^load_failed: No worker.*blob:.*worker\.js/);
  const mended = await hostScript(
    "own-worker",
    `import { createEngine } from "${entry}"; const { ggm } = createEngine({ worker: "${DIST}/worker.js" })`,
    policy("worker-src 'self'"),
  );
  assert.equal(await outcome(mended), CHAIN_EDGES);
});

test("a policy that forbids WebAssembly is named", async () => {
  const page = await open(browser, (await host(folder, policy("script-src 'self'"))).url);
  assert.match(await outcome(page), /^load_failed: .*Add 'wasm-unsafe-eval'/);
  assert.deepEqual(page.faults, []);
});

test("a wrong MIME type falls back to compiling bytes", async () => {
  const server = await host(folder, (path) =>
    path.endsWith(".wasm") ? { headers: { "content-type": "text/plain" } } : {},
  );
  assert.equal(await outcome(await open(browser, server.url)), CHAIN_EDGES);
  assert.ok(!server.requests.includes(`${DIST}/embedded.js`));
});

test("when the script has moved away from the module and the worker, it uses its own copies", async () => {
  const server = await host(folder, (path) => (/gems\.wasm|worker\.js/.test(path) ? HTML : {}));
  const page = await open(browser, server.url);
  assert.equal(await outcome(page), CHAIN_EDGES);
  assert.deepEqual(page.faults, []);
});

test("HTML in place of the module is named, and the next call tries again", async () => {
  let broken = true;
  const server = await host(folder, (path) => (broken && /gems\.wasm|embedded\.js/.test(path) ? HTML : {}));
  const page = await open(browser, server.url);
  assert.match(await outcome(page), /^load_failed: .*gems\.wasm holds an HTML page/);
  broken = false;
  const edges = await page.evaluate(
    async ([entry, data]) => (await (await import(entry)).ggm(data)).edges,
    [ENTRY, chain()],
  );
  assert.equal(edges.length, 4);
});

test("a file:// page works with the one classic script, plots included", async () => {
  await writeFiles(folder, {
    "alone/gems.js": await readFile(`${folder}${DIST}/gems.js`),
    "alone/index.html": `<!doctype html><body><script src="gems.js"></script>`,
  });
  const page = await open(browser, pathToFileURL(`${folder}/alone/index.html`).href);
  const edges = await page.evaluate(async (data) => {
    const network = await window.gems.ggm(data);
    document.body.append(window.gems.networkPlot(network));
    return network.edges;
  }, chain());
  assert.deepEqual(edges, (await ggm(chain())).edges);
  assert.equal(page.workers().length, 1);
  assert.ok((await page.textContent("body")).includes("x4"));
});

test("no global is added, even when Go runs on the page's own thread", async () => {
  const page = await open(browser, `${bare.url}blank.html`);
  const added = await page.evaluate(
    async ([entry, data]) => {
      const before = new Set(Reflect.ownKeys(globalThis));
      await (await import(entry)).createEngine({ worker: false }).ggm(data);
      return Reflect.ownKeys(globalThis).filter((key) => !before.has(key));
    },
    [ENTRY, chain()],
  );
  assert.deepEqual(added, []);
  assert.equal(page.workers().length, 0);
});

test("the page runs during a long fit; an abort ends the worker at once; the next call works", async () => {
  const page = await open(browser, `${bare.url}blank.html`);
  const closed = page.waitForEvent("worker").then((worker) => worker.waitForEvent("close", { timeout: 120_000 }));
  const seen = await page.evaluate(async (entry) => {
    const { ggm } = await import(entry);
    const { chain, largeChain, edgesOf } = await import("/chain.js");
    const controller = new AbortController();
    const events = [];
    const progress = await new Promise((onProgress) => {
      ggm(largeChain(), { signal: controller.signal, onProgress }).then(
        () => events.push("finished"),
        (reason) => events.push(reason),
      );
    });
    const tick = () => new Promise((resolve) => setTimeout(resolve)).then(() => events.push("tick"));
    await tick();
    controller.abort("stopped");
    await tick();
    return { progress, events, next: edgesOf(await ggm(chain())) };
  }, ENTRY);
  assert.deepEqual(Object.keys(seen.progress), ["phase", "iteration", "criterion"]);
  assert.deepEqual(seen.events, ["tick", "stopped", "tick"]);
  assert.equal(seen.next, CHAIN_EDGES);
  await closed;
});

test("bootstrap starts its workers, gives the same answer as one, and dispose ends the last", async () => {
  const page = await open(browser, `${bare.url}blank.html`);
  const closings = [];
  page.on("worker", (worker) => closings.push(worker.waitForEvent("close", { timeout: 120_000 })));
  const [one, three] = await page.evaluate(
    async ([entry, data]) => {
      const engine = (await import(entry)).createEngine();
      const network = await engine.ggm(data);
      const run = (workers) => engine.bootstrap(network, data, { resamples: 12, workers });
      const answers = [await run(1), await run(3)];
      engine.dispose();
      return answers;
    },
    [ENTRY, chain()],
  );
  assert.deepEqual(three, one);
  assert.equal((await Promise.all(closings)).length, 3);
});
