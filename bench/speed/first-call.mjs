// Times what a user waits for on bfi.csv: the first fits in a new process, and the 1,000 resamples of a paper.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { bootstrap, ggm, readTable } from "gems-wasm";
import { median, root, table } from "../support.mjs";

const BFI = `${root}testdata/data/bfi.csv`;
const OPTIONS = { exclude: ["gender", "education", "age"] };

/** Prints the seconds of 20 fits. The first includes starting the worker and compiling the module. */
const FITS = `
  import { readFileSync } from "node:fs";
  import { ggm, readTable } from "gems-wasm";
  const data = await readTable(readFileSync(${JSON.stringify(BFI)}));
  for (let fit = 0; fit < 20; fit++) {
    const start = performance.now();
    await ggm(data, ${JSON.stringify(OPTIONS)});
    console.log((performance.now() - start) / 1000);
  }`;

export function measureFirstCalls(runs = 7) {
  const all = Array.from({ length: runs }, () => {
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", FITS], { cwd: root, encoding: "utf8" });
    const [first, second, third, ...later] = output.trim().split("\n").map(Number);
    const warm = median(later.slice(-10));
    return [first, second, third, warm, second / warm];
  });
  const row = table("First fits of bfi.csv", "First, s", "Second, s", "Third, s", "Warm, s", "Second over warm");
  row(...all[0].map((_, k) => median(all.map((run) => run[k]))));
}

export async function measureResamples(resamples = 1000) {
  const data = await readTable(readFileSync(BFI));
  const network = await ggm(data, OPTIONS);
  const row = table(`${resamples} resamples of bfi.csv`, "Workers", "Seconds", "ms each");
  for (const workers of [1, undefined]) {
    const start = performance.now();
    await bootstrap(network, data, { resamples, workers });
    const elapsed = performance.now() - start;
    row(workers ?? "default", elapsed / 1000, elapsed / resamples);
  }
}
