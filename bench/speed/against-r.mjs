// Times each race in turn in native R and in the package, on the same data.
import { spawnSync } from "node:child_process";
import { graphData } from "../designs/simulate.mjs";
import { runPeer } from "../peers.mjs";
import { fits, median, table, timed } from "../support.mjs";

export async function raceR(races, runs) {
  const packages = 'for (p in c("glasso", "qgraph", "lavaan", "mice", "jsonlite")) find.package(p)';
  if (spawnSync("Rscript", ["-e", packages]).status !== 0) {
    console.log("\nR or one of its packages is absent, so the races against it were not run.");
    return;
  }
  const row = table("Against native R", "Race", "R peer", "R, s", "WebAssembly, s", "Times faster");
  await fits.ggm(graphData({ model: 1, p: 10, n: 50, rate: 0.2 }, 1).data); // R's start-up is left out too
  const earlier = new Map(); // two races on one table have the same peer, which runs once
  for (const [name, { task, data: make, options, peer }] of Object.entries(races)) {
    const data = await make();
    const turns = [];
    for (let run = 0; run < runs; run++) {
      const peerSeconds = earlier.get(make)?.[run][0] ?? runPeer(peer, data).seconds;
      turns.push([peerSeconds, (await timed(() => fits[task](data, options))).seconds]);
    }
    earlier.set(make, turns);
    const [theirs, ours] = [0, 1].map((side) => median(turns.map((turn) => turn[side])));
    row(name, peer, theirs, ours, median(turns.map(([r, wasm]) => r / wasm)));
  }
}
