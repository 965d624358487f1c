// Starts a build of the module on the calling thread of Node or of a Chromium page, where a profiler sees it.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { createEngine } from "gems-wasm";
import { rewrite } from "../../scripts/rewrite/index.mjs";
import { launchChromium } from "../../test/support/browser.js";
import { go, manifest, root, WASM } from "../support.mjs";

/** The module with its function names, which a profiler needs, and any build tags. */
export function buildModule(tags = "") {
  const file = `${root}build/bench.wasm`;
  go(["build", `-tags=${tags}`, `-ldflags=-X main.version=${manifest.version}`, "-o", file, "./wasm"], WASM);
  return rewrite(readFileSync(file));
}

/** Repeats a fit for so long, and at least once. Returns the seconds of each. It is also sent to the page as text. */
async function repeat({ task, data, options, seconds }, engine = globalThis.engine) {
  const times = [];
  const end = performance.now() + 1000 * seconds;
  do {
    const start = performance.now();
    await engine[task](data, options);
    times.push((performance.now() - start) / 1000);
  } while (performance.now() < end);
  return times;
}

export async function inNode(wasm) {
  const engine = await createEngine({ wasm, worker: false });
  const session = new Session();
  session.connect();
  return {
    repeat: (job) => repeat(job, engine),
    send: (method) => session.post(method),
    close() {
      session.disconnect();
      return engine.dispose();
    },
  };
}

export async function inChromium(wasm) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.addScriptTag({ content: readFileSync(`${root}dist/gems.js`, "utf8") });
  await page.evaluate(async (text) => {
    const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    globalThis.engine = await globalThis.gems.createEngine({ wasm: bytes, worker: false });
  }, Buffer.from(wasm).toString("base64"));
  const devtools = await page.context().newCDPSession(page);
  return {
    repeat: (job) => page.evaluate(repeat, job),
    send: (method) => devtools.send(method),
    close: () => browser.close(),
  };
}
