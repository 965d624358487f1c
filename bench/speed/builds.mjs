// Times each race, once warm, in native Go and in WebAssembly: under Node and Chromium, and without SIMD.
import { execFileSync } from "node:child_process";
import { go, median, root, table } from "../support.mjs";
import { buildModule, inChromium, inNode } from "./hosts.mjs";

/** How long each build runs in a turn. The builds take turns so that they meet the same noise. */
const TURN_SECONDS = 0.7;

const native = {
  repeat({ data, ...job }) {
    const input = JSON.stringify({ ...job, names: Object.keys(data), columns: Object.values(data) });
    return execFileSync(`${root}build/bench-native`, { input, encoding: "utf8" }).trim().split("\n").map(Number);
  },
};

export async function compareBuilds(races, turns) {
  go(["build", "-o", "build/bench-native", "./bench/speed/native"]);
  const wasm = buildModule();
  const hosts = [await inNode(wasm), await inChromium(wasm), await inNode(buildModule("purego"))];
  const headings = ["Native Go, s", "Node, over native", "Chromium, over native", "Node without SIMD, over with"];
  const row = table("Builds, once warm", "Race", ...headings);
  try {
    for (const [name, { task, data, options }] of Object.entries(races)) {
      const job = { task, data: await data(), options, seconds: TURN_SECONDS };
      for (const host of hosts) await host.repeat({ ...job, seconds: 2 * TURN_SECONDS });
      const figures = [];
      for (let turn = 0; turn < turns; turn++) {
        const seconds = [];
        for (const build of [native, ...hosts]) seconds.push(median(await build.repeat(job)));
        const [nativeGo, node, chromium, scalar] = seconds;
        figures.push([nativeGo, node / nativeGo, chromium / nativeGo, scalar / node]);
      }
      row(name, ...headings.map((_, k) => median(figures.map((turn) => turn[k]))));
    }
  } finally {
    for (const host of hosts) await host.close();
  }
}
