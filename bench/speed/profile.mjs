// Lists where the WebAssembly build spends its time on each race, in Node and in Chromium.

import { table } from "../support.mjs";
import { buildModule, inChromium, inNode } from "./hosts.mjs";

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

export async function profile(races, count = 3) {
  const wasm = buildModule();
  for (const [hostName, start] of Object.entries({ Node: inNode, Chromium: inChromium })) {
    const row = table(`Profile in ${hostName}`, "Race", "Top functions by own time");
    const host = await start(wasm);
    try {
      await host.send("Profiler.enable");
      for (const [name, { task, data, options }] of Object.entries(races)) {
        const job = { task, data: await data(), options, seconds: SECONDS };
        await host.repeat({ ...job, seconds: 0.5 });
        await host.send("Profiler.start");
        await host.repeat(job);
        row(name, topLines((await host.send("Profiler.stop")).profile, count));
      }
    } finally {
      await host.close();
    }
  }
}
