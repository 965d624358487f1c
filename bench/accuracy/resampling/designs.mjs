// What the studies of resampling share: their flags, and tables drawn from the network of some items of bfi.csv.
import { parseArgs } from "node:util";
import { createEngine } from "gems-wasm";
import { cholesky, inverse, solveUpper, square } from "../../designs/matrix.mjs";
import { fileColumns, root } from "../../support.mjs";

/** The fits are small, so they run on this thread. */
export const gems = createEngine({ worker: false });

/** Reads the given flags, all numbers, and `--options`, which is JSON. Other arguments pick designs by name. */
export function readFlags(defaults) {
  const texts = Object.entries({ ...defaults, seed: 1, options: "{}" });
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: Object.fromEntries(texts.map(([name, value]) => [name, { type: "string", default: String(value) }])),
  });
  return {
    ...Object.fromEntries(Object.entries(values).map(([name, text]) => [name, JSON.parse(text)])),
    pick: (designs) =>
      Object.entries(designs).filter(([name]) => positionals.length === 0 || positionals.includes(name)),
  };
}

/** The partial correlations of the first p items, with those under 0.05 set to zero. */
export async function itemWeights(p) {
  const items = await fileColumns(`${root}testdata/data/bfi.csv`);
  const names = Object.keys(items).filter((name) => /^[ACENO]\d$/.test(name));
  const table = Object.fromEntries(names.slice(0, p).map((name) => [name, items[name]]));
  const graph = names.slice(0, p).flatMap((name, i) => names.slice(0, i).map((earlier) => [earlier, name]));
  const weights = square(p);
  for (const { source, target, partialCorrelation } of (await gems.ggm(table, { graph })).edges) {
    const [i, j] = [names.indexOf(source), names.indexOf(target)];
    if (Math.abs(partialCorrelation) >= 0.05) weights[i][j] = weights[j][i] = partialCorrelation;
  }
  return weights;
}

/**
 * Rows from a network, in standard units plus `shift`. `holes` is the share of missing values. With `atRandom`,
 * only rows whose first value is high have holes. With `likert`, the answers have five skewed levels.
 */
export function rowsOf(weights, rng, { n, holes = 0, shift = 0, atRandom = false, likert = false }) {
  const precision = square(weights.length, (i, j) => (i === j ? 1 : -weights[i][j]));
  const [lower, sd] = [cholesky(precision), inverse(precision).map((row, i) => Math.sqrt(row[i]))];
  const record = (z) => (likert ? 1 + [-0.25, 0.47, 1.04, 1.64].filter((cut) => z > cut).length : z);
  return Array.from({ length: n }, () => {
    const row = solveUpper(lower, Float64Array.from(sd, rng.normal));
    const chance = (j) => (atRandom ? 2 * holes * (j > 0 && row[0] > 0) : holes);
    return Object.fromEntries(
      Array.from(row, (value, j) => [`q${j}`, rng.uniform() < chance(j) ? null : record(value / sd[j] + shift)]),
    );
  });
}

export const percent = (count, total) => `${((100 * count) / total).toFixed(1)}%`;
