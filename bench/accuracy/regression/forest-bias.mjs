// The bias that a forest gives when every predictor is correlated with every other, beside lavaan,
// whose full-information fit has the right model here. Needs R with lavaan and jsonlite.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { glm } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { mean, numberFlags, sd } from "./support.mjs";

const { runs, seed, n, rho, rate } = numberFlags({ runs: 20, seed: 1, n: 500, rho: 0.6, rate: 0.3 });
const slopes = [0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0];

function simulate(rng) {
  const rows = Array.from({ length: n }, () => {
    const shared = Math.sqrt(rho) * rng.normal();
    return slopes.map(() => shared + Math.sqrt(1 - rho) * rng.normal());
  });
  const y = rows.map((row) => row.reduce((sum, x, j) => sum + slopes[j] * x, rng.normal()));
  const columns = slopes.map((_, j) => [`x${j + 1}`, rows.map((row) => (rng.uniform() < rate ? null : row[j]))]);
  return { y, ...Object.fromEntries(columns) };
}

const tables = Array.from({ length: runs }, (_, run) => simulate(random(seed + run)));
const fits = { gems: [], imputation: [] };
const selections = [];
for (const data of tables) {
  for (const method of Object.keys(fits)) {
    fits[method].push((await glm(data, { response: "y", select: false, method })).coefficients.slice(1));
  }
  selections.push((await glm(data, { response: "y" })).selected);
}
const script = fileURLToPath(new URL("lavaan.R", import.meta.url));
const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
fits.lavaan = JSON.parse(execFileSync("Rscript", [script], { input: JSON.stringify(tables), env }));

for (const slope of new Set(slopes)) {
  for (const [method, results] of Object.entries(fits)) {
    const terms = results.map((rows) => rows.filter((_, j) => slopes[j] === slope));
    const biases = terms.map((rows) => mean(rows.map((row) => row.estimate - slope)));
    const error = Math.sqrt(mean(terms.flat().map((row) => (row.estimate - slope) ** 2)));
    const covered = mean(terms.flat().map((row) => Number(Math.abs(row.estimate - slope) < 1.96 * row.stdError)));
    const bias = `${mean(biases).toFixed(3)} ± ${(sd(biases) / Math.sqrt(runs)).toFixed(3)}`;
    console.log(
      `slope ${slope}, ${method}: bias ${bias}, root mean square error ${error.toFixed(3)}, coverage ${(100 * covered).toFixed(0)}%`,
    );
  }
  const names = slopes.flatMap((value, j) => (value === slope ? [`x${j + 1}`] : []));
  const chosen = mean(selections.flatMap((selected) => names.map((name) => Number(selected.includes(name)))));
  console.log(`slope ${slope}: selected ${(100 * chosen).toFixed(0)}% of the time`);
}
