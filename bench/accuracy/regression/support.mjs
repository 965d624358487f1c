// What the regression measurements share: flags, real data, and designs beyond the paper's.
import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { readTable } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";

/** Reads numeric flags, such as `--runs 20`, given their defaults. */
export function numberFlags(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: "string" }]));
  const { values } = parseArgs({ options });
  return Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, Number(values[name] ?? value)]));
}

export const realData = async (file) =>
  readTable(await readFile(new URL(`../../../testdata/data/${file}`, import.meta.url)));

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function sd(values) {
  const centre = mean(values);
  return Math.sqrt((mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1));
}

export const logistic = (eta) => 1 / (1 + Math.exp(-eta));

/** Draws a response of the family. A Gaussian one has unit variance. */
export function respond(family, eta, rng) {
  if (family === "gaussian") return eta + rng.normal();
  if (family === "binomial") return Number(rng.uniform() < logistic(eta));
  let count = 0;
  const wait = () => -Math.log(rng.uniform());
  for (let time = wait(); time < Math.exp(eta); time += wait()) count++;
  return count;
}

/**
 * Standard normal predictors x1 to xp, each correlated `rho` with the one before, and a response on
 * `slopes`, which are spread evenly among them. Each predictor loses cells at `rate`.
 */
export function chainData({ family, n, p, rho, slopes, rate }, seed) {
  const rng = random(seed);
  const names = Array.from({ length: p }, (_, j) => `x${j + 1}`);
  const positions = slopes.map((_, k) => Math.floor((k * p) / slopes.length));
  const data = Object.fromEntries(["y", ...names].map((name) => [name, new Float64Array(n)]));
  for (let i = 0; i < n; i++) {
    let x = rng.normal();
    let eta = 0;
    names.forEach((name, j) => {
      x = rho * x + Math.sqrt(1 - rho ** 2) * rng.normal();
      eta += x * (slopes[positions.indexOf(j)] ?? 0);
      data[name][i] = rng.uniform() < rate ? Number.NaN : x;
    });
    data.y[i] = respond(family, eta, rng);
  }
  return { data, active: positions.map((j) => names[j]), width: Object.fromEntries(names.map((name) => [name, 1])) };
}
