// What the regression measurements share: R's peers, real data, and designs beyond the paper's.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { readTable } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";

/** The answers of one of the peers in peers.R to a list of tasks. */
export function askR(peer, tasks) {
  const script = fileURLToPath(new URL("peers.R", import.meta.url));
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  return JSON.parse(execFileSync("Rscript", [script, peer], { input: JSON.stringify(tasks), env, maxBuffer: 2 ** 28 }));
}

export const realData = async (file) =>
  readTable(await readFile(new URL(`../../../testdata/data/${file}`, import.meta.url)));

/** 1 if a coefficient's interval holds the truth. One that is absent or withheld does not. */
export const covers = (row, truth) => Number(row?.confLow != null && row.confLow <= truth && truth <= row.confHigh);

export const logistic = (eta) => 1 / (1 + Math.exp(-eta));

/** The thresholds of a simulated ordinal response, whose levels are 0 to 3. */
export const THRESHOLDS = [-1, 0.3, 1.5];
/** The multiple of eta in the log odds of each level of a multinomial response. */
export const MULTIPLES = [0, 1, -0.5];

/** Draws a response of the family. A Gaussian one has unit variance, and a negative binomial one has size 2. */
export function respond(family, eta, rng) {
  const wait = () => -Math.log(rng.uniform());
  if (family === "gaussian") return eta + rng.normal();
  if (family === "binomial") return Number(rng.uniform() < logistic(eta));
  if (family === "ordinal") {
    const uniform = rng.uniform();
    return THRESHOLDS.filter((threshold) => uniform > logistic(threshold - eta)).length;
  }
  if (family === "multinomial") {
    const times = MULTIPLES.map((multiple) => wait() / Math.exp(multiple * eta));
    return times.indexOf(Math.min(...times));
  }
  const rate = Math.exp(eta) * (family === "negbin" ? (wait() + wait()) / 2 : 1);
  let count = 0;
  for (let time = wait(); time < rate; time += wait()) count++;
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
