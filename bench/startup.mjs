// Times a cold start: from importing the package to a first network, beside the start of R in WebAssembly.
// Usage: node bench/startup.mjs [RUNS]

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const WEBR_VERSION = "0.6.0";
const root = fileURLToPath(new URL("..", import.meta.url));

const OURS = `
  const { readFile } = await import("node:fs/promises");
  const { ggm, readTable } = await import("gems-wasm");
  await ggm(await readTable(await readFile("testdata/data/airquality.csv")));`;

const WEBR = `
  const { WebR } = await import("webr");
  await new WebR().init();`;

/** webr is large and only this needs it, so it is installed apart from the development dependencies. */
function installWebr() {
  const folder = `${root}build/webr-${WEBR_VERSION}`;
  if (!existsSync(`${folder}/node_modules/.package-lock.json`)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/package.json`, "{}");
    const args = ["install", "--ignore-scripts", "--no-audit", "--no-fund", `webr@${WEBR_VERSION}`];
    execFileSync("npm", args, { cwd: folder, stdio: ["ignore", 2, 2] });
  }
  return folder;
}

/** The seconds that some code takes in a new process, without Node's own start. */
function secondsOf(code, cwd) {
  const script = `(async () => {
    const start = performance.now();
    ${code}
    console.log((performance.now() - start) / 1000);
    process.exit();
  })()`;
  return Number(execFileSync(process.execPath, ["-e", script], { cwd, encoding: "utf8" }).trim().split("\n").at(-1));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs both in turn, and returns the median seconds of each and the median of their ratios. */
export function measureStartup(runs = 7) {
  const webrFolder = installWebr();
  const pairs = Array.from({ length: runs }, () => [secondsOf(OURS, root), secondsOf(WEBR, webrFolder)]);
  return {
    ours: median(pairs.map(([ours]) => ours)),
    webr: median(pairs.map(([, webr]) => webr)),
    ratio: median(pairs.map(([ours, webr]) => webr / ours)),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { ours, webr, ratio } = measureStartup(Number(process.argv[2] ?? 7));
  console.log(`import to first network: ${ours.toFixed(3)} s`);
  console.log(`start of webr ${WEBR_VERSION}: ${webr.toFixed(3)} s, which is ${ratio.toFixed(1)} times as long`);
}
