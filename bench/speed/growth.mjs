// Time and peak memory at ten times the rows and ten times the columns. Each fit has its own process.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chainData } from "../accuracy/regression/support.mjs";
import { fits, peakMiB, table, timed } from "../support.mjs";

const script = fileURLToPath(import.meta.url);

async function measure(task, n, p) {
  const make = (rows) =>
    chainData({ family: "binomial", n: rows, p, rho: 0.7, slopes: [1, -1, 0.5], rate: 0.1 }, 1).data;
  const options = task === "glm" ? { response: "y" } : { exclude: ["y"] };
  await fits[task](make(100), options);
  const data = make(n);
  const { seconds } = await timed(() => fits[task](data, options));
  return { seconds, memory: peakMiB() };
}

export function measureGrowth() {
  const row = table("Growth, with 10% missing", "Task", "Rows x columns", "Seconds", "Peak MiB", "Time ratio");
  for (const [task, ...shapes] of [
    ["ggm", [10000, 50], [100000, 50]],
    ["ggm", [200, 100], [200, 1000]],
    ["glm", [10000, 20], [100000, 20]],
    ["glm", [200, 60], [200, 600]],
  ]) {
    const runs = shapes.map((shape) => JSON.parse(execFileSync(process.execPath, [script, task, ...shape])));
    for (const [k, { seconds, memory }] of runs.entries()) {
      row(task, shapes[k].join(" x "), seconds, Math.round(memory), k ? seconds / runs[0].seconds : "");
    }
  }
}

if (process.argv[1] === script) {
  const [task, n, p] = process.argv.slice(2);
  console.log(JSON.stringify(await measure(task, Number(n), Number(p))));
}
