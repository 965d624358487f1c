// Measures speed, memory and size in one run. Let nothing else run meanwhile.
// Usage: ./build.sh bench [SECTION...] [--races NAME,NAME] [--runs 3] [--yeast FILE]
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { raceR } from "./speed/against-r.mjs";
import { compareBuilds } from "./speed/builds.mjs";
import { measureFirstCalls, measureResamples } from "./speed/first-call.mjs";
import { measureGrowth } from "./speed/growth.mjs";
import { measureHardTables } from "./speed/hard.mjs";
import { compareKernels } from "./speed/kernels.mjs";
import { measureMemory } from "./speed/memory.mjs";
import { profile } from "./speed/profile.mjs";
import { races } from "./speed/races.mjs";
import { measureReading } from "./speed/reading.mjs";
import { measureSite } from "./speed/site.mjs";
import { measureStartup } from "./speed/startup.mjs";
import { raceUsualPeers } from "./speed/usual.mjs";
import { chosen, root, table } from "./support.mjs";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { races: { type: "string" }, runs: { type: "string", default: "3" }, yeast: { type: "string" } },
});

const entered = Object.fromEntries(chosen(races(flags.yeast), flags.races?.split(",") ?? []));
const runs = Number(flags.runs);

const sections = {
  size() {
    const row = table("Download", "Files", "kB gzipped");
    const shared = readdirSync(`${root}dist/chunks`).filter((name) => name.startsWith("chunk-"));
    const entry = ["browser.js", "gems.wasm", "worker.js", ...shared.map((name) => `chunks/${name}`)];
    for (const [name, files] of Object.entries({ "entry, module and worker": entry, plots: ["plot.js"] })) {
      const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`${root}dist/${file}`)).length, 0);
      row(name, Math.round(bytes / 1000));
    }
  },
  startup: measureStartup,
  first: measureFirstCalls,
  peers: () => raceUsualPeers(runs),
  resamples: measureResamples,
  hard: () => measureHardTables(runs),
  reading: measureReading,
  site: measureSite,
  kernels: compareKernels,
  races: () => raceR(entered, runs),
  builds: () => compareBuilds(entered, runs),
  growth: measureGrowth,
  memory: measureMemory,
  profile: () => profile(entered),
  yeast() {
    if (!flags.yeast) return console.log("\nNo --yeast FILE was given, so the yeast measurements were not run.");
    console.log("\n## All yeast genes\n");
    for (const search of ["path", "refine"]) {
      execFileSync(process.execPath, [`${root}bench/speed/yeast.mjs`, flags.yeast, search], { stdio: "inherit" });
    }
  },
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
for (const [, section] of chosen(sections, positionals)) await section();
