// What a fit on the calling thread holds at its end, as a host such as Cloudflare Workers counts it:
// the module's memory, which never shrinks, and JavaScript's heap with the rows in it. Each fit has its own process.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chainData } from "../accuracy/regression/support.mjs";
import { onThisThread, table } from "../support.mjs";

const script = fileURLToPath(import.meta.url);
const network = { task: "ggm", options: { exclude: ["y"] } };
const CALLS = {
  ggm: network,
  "latent, shrunken ggm": { task: "ggm", options: { ...network.options, transform: "latent", shrink: true } },
  glm: { task: "glm", options: { response: "y" } },
};
const SIZES = {
  ggm: ["3000 25", "30000 25", "200 500", "200 1000"],
  "latent, shrunken ggm": ["3000 25", "10000 25", "30000 25"],
  glm: ["3000 20", "10000 20", "30000 20", "200 600"],
};

export function measureMemory() {
  const row = table("Memory, with 10% missing", "Call", "Rows x columns", "MB");
  for (const [name, sizes] of Object.entries(SIZES)) {
    for (const size of sizes.map((text) => text.split(" "))) {
      row(name, size.join(" x "), Number(execFileSync(process.execPath, ["--expose-gc", script, name, ...size])));
    }
  }
}

if (process.argv[1] === script) {
  const [name, n, p] = process.argv.slice(2);
  const { data } = chainData({ family: "binomial", n: +n, p: +p, rho: 0.7, slopes: [1, -1, 0.5], rate: 0.1 }, 1);
  const rows = Array.from(data.y, (_, i) =>
    Object.fromEntries(Object.keys(data).map((column) => [column, data[column][i]])),
  );
  const engine = onThisThread();
  globalThis.held = rows;
  await engine[CALLS[name].task](rows, CALLS[name].options);
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  console.log(Math.round((heapUsed + external) / 1e6));

  engine.dispose();
}
