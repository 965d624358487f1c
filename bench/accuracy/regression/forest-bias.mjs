// Predictors that are all correlated with each other, which a forest cannot describe, beside
// lavaan, whose full-information fit has the right model here. Needs R with lavaan and jsonlite.
// Usage: [--runs 100] [--seed 1] [--n 500] [--rho 0.6] [--rate 0.3]
import { glm } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { mean, percent, table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { askR, covers } from "./support.mjs";

const { runs, seed, n, rho, rate } = readFlags({ runs: 100, seed: 1, n: 500, rho: 0.6, rate: 0.3 });
const slopes = [0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0];

function simulate(rng) {
  const rows = Array.from({ length: n }, () => {
    const shared = Math.sqrt(rho) * rng.normal();
    return slopes.map(() => shared + Math.sqrt(1 - rho) * rng.normal());
  });
  const y = rows.map((row) => row.reduce((sum, x, j) => sum + slopes[j] * x, rng.normal()));
  const columns = slopes.map((_, j) => [`x${j + 1}`, rows.map((row) => (rng.uniform() < rate ? null : row[j]))]);
  return { data: { y, ...Object.fromEntries(columns) } };
}

const tasks = Array.from({ length: runs }, (_, run) => simulate(random(seed + run)));
const fitAll = (options) => Promise.all(tasks.map(({ data }) => glm(data, { response: "y", ...options })));

const headings = [
  "Bias at slope 0.5",
  "Bias at slope 0",
  "Root mean square error",
  "Coverage",
  "Selected, at 0.5 and 0",
];
const row = table("Equally correlated predictors", "Method", ...headings);
for (const method of ["gems", "forest", "imputation", "lavaan"]) {
  const fits = method === "lavaan" ? askR(method, tasks) : await fitAll({ method, select: false });
  const selections = method === "lavaan" ? [] : await fitAll({ method });
  const terms = fits.map(({ coefficients }) => coefficients.slice(-slopes.length));
  const over = (measure) => mean(terms.flatMap((rows) => rows.map((term, j) => measure(term, slopes[j]))));
  const bias = (slope) =>
    withError(
      terms.map((rows) => mean(rows.filter((_, j) => slopes[j] === slope).map((term) => term.estimate - slope))),
    );
  const share = (slope) => {
    const names = slopes.flatMap((value, j) => (value === slope ? [`x${j + 1}`] : []));
    return percent(mean(selections.flatMap(({ selected }) => names.map((name) => Number(selected.includes(name))))));
  };
  const error = Math.sqrt(over((term, slope) => (term.estimate - slope) ** 2));
  row(method, bias(0.5), bias(0), error, percent(over(covers)), selections.length ? `${share(0.5)}, ${share(0)}` : "");
}
