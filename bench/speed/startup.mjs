// Times a cold start: from importing the package to a first network, beside the start of R in WebAssembly.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { median, root, table } from "../support.mjs";

const WEBR_VERSION = "0.6.0";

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

export function measureStartup(runs = 7) {
  const webrFolder = installWebr();
  const pairs = Array.from({ length: runs }, () => [secondsOf(OURS, root), secondsOf(WEBR, webrFolder)]);
  const row = table("Start-up", "Import to first network, s", `Start of webr ${WEBR_VERSION}, s`, "Ratio");
  const [ours, webr] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  row(ours, webr, median(pairs.map((pair) => pair[1] / pair[0])));
}
