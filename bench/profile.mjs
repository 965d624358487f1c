// Lists where the WebAssembly build spends its time on each race, in Node and in Chromium.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { createEngine } from "gems-wasm";
import { launchChromium } from "../test/support/browser.js";
import { buildModule } from "./builds.mjs";
import { root, table } from "./support.mjs";

const SECONDS = 2;

function topLines({ nodes }, count) {
  const hits = new Map();
  for (const { callFrame, hitCount } of nodes) {
    const name = callFrame.functionName.replace(/^\$?gems\w*_(?=[a-z]+\.)/, "").replace(/__(\w+)_\./, "$1.");
    if (!/^\((idle|program)\)$/.test(name)) hits.set(name, (hits.get(name) ?? 0) + hitCount);
  }
  const total = [...hits.values()].reduce((sum, value) => sum + value);
  const top = [...hits].sort((a, b) => b[1] - a[1]).slice(0, count);
  return top.map(([name, value]) => `\`${name}\` ${Math.round((100 * value) / total)}%`).join(", ");
}

/** Runs in either host, on a global engine that shares the profiler's thread. */
async function repeat({ task, data, options, seconds }) {
  const end = performance.now() + 1000 * seconds;
  do await globalThis.engine[task](data, options);
  while (performance.now() < end);
}

async function profileIn(host, send, run, races, count) {
  const row = table(`Profile in ${host}`, "Race", "Top functions by own time");
  await send("Profiler.enable");
  for (const [name, { task, data, options }] of Object.entries(races)) {
    const job = { task, data: await data(), options, seconds: SECONDS };
    await run(repeat, { ...job, seconds: 0.5 });
    await send("Profiler.start");
    await run(repeat, job);
    row(name, topLines((await send("Profiler.stop")).profile, count));
  }
}

export async function profile(races, count = 3) {
  const wasm = buildModule();
  globalThis.engine = await createEngine({ wasm, worker: false });
  const session = new Session();
  session.connect();
  await profileIn(
    "Node",
    (method) => session.post(method),
    (work, job) => work(job),
    races,
    count,
  );
  session.disconnect();

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: readFileSync(`${root}dist/gems.js`, "utf8") });
    await page.evaluate(async (text) => {
      const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
      globalThis.engine = await globalThis.gems.createEngine({ wasm: bytes, worker: false });
    }, Buffer.from(wasm).toString("base64"));
    const devtools = await page.context().newCDPSession(page);
    await profileIn(
      "Chromium",
      (method) => devtools.send(method),
      (work, job) => page.evaluate(work, job),
      races,
      count,
    );
  } finally {
    await browser.close();
  }
}
