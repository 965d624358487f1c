// Times each race in the shipped build, beside R, native Go and WebAssembly without SIMD.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createEngine } from "gems-wasm";
import { rewrite } from "../scripts/rewrite/index.mjs";
import { runPeer } from "./peers.mjs";
import { graphData } from "./simulate.mjs";
import { fits, go, manifest, median, root, table, timed, WASM } from "./support.mjs";

/** The module with its function names, which a profiler needs, and any build tags. */
export function buildModule(tags = "") {
  const file = `${root}build/bench.wasm`;
  go(["build", `-tags=${tags}`, `-ldflags=-X main.version=${manifest.version}`, "-o", file, "./wasm"], WASM);
  return rewrite(readFileSync(file));
}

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

export async function compareBuilds(races, runs) {
  go(["build", "-o", "build/bench-native", "./bench/native"]);
  const scalar = await createEngine({ wasm: buildModule("purego") });
  const row = table("Builds, once warm", "Race", "WebAssembly, s", "Over native Go", "Without SIMD, over with");
  for (const [name, { task, data: make, options }] of Object.entries(races)) {
    const data = await make();
    const warmSeconds = async (engine) => {
      const seconds = [];
      for (let run = 0; run <= runs; run++) seconds.push((await timed(() => engine[task](data, options))).seconds);
      return median(seconds.slice(1));
    };
    const input = JSON.stringify({ task, runs, options, names: Object.keys(data), columns: Object.values(data) });
    const native = execFileSync(`${root}build/bench-native`, { input, encoding: "utf8" });
    const simd = await warmSeconds(fits);
    row(name, simd, simd / median(native.trim().split("\n").map(Number)), (await warmSeconds(scalar)) / simd);
  }
  await scalar.dispose();
}

export function compareKernels() {
  const measure = (flags, env) => {
    const text = go(["test", ...flags, "-run=^$", "-bench=Kernels", "-benchtime=0.5s", "./internal/linalg"], env);
    return new Map(
      [...text.matchAll(/Kernels\/(\w+).*?([\d.]+) GFLOP/g)].map(([, name, rate]) => [name, Number(rate)]),
    );
  };
  const inNode = ["-exec", `${root}scripts/go-wasm-exec`];
  const builds = [measure(inNode, WASM), measure([...inNode, "-tags=purego"], WASM), measure([])];
  const row = table("Kernels, GFLOP/s", "Kernel", "WebAssembly SIMD", "WebAssembly scalar", "Native Go");
  for (const name of builds[0].keys()) row(name, ...builds.map((build) => build.get(name)));
}
