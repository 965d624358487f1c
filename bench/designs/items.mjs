// Networks like those of questionnaires: dense, weak, and answered on short scales.
import { fileColumns, mean, root } from "../support.mjs";
import { cholesky, dot, inverse, solveUpper, square } from "./matrix.mjs";

export const partialCorrelations = (k) =>
  square(k.length, (i, j) => (i === j ? 0 : -k[i][j] / Math.sqrt(k[i][i] * k[j][j])));

export function withUnitVariances(precision) {
  const sd = inverse(precision).map((row, i) => Math.sqrt(row[i]));
  return square(precision.length, (i, j) => precision[i][j] * sd[i] * sd[j]);
}

export const precisionFrom = (weights) =>
  withUnitVariances(square(weights.length, (i, j) => (i === j ? 1 : -weights[i][j])));

export function centred(values) {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

export const realItems = (p) => fileColumns(`${root}testdata/data/bfi.csv`, 0, p);

/** The partial correlations of the first p items of bfi.csv in their complete rows, with those under 0.05 set to zero. */
export async function itemWeights(p) {
  const items = Object.values(await realItems(p));
  const complete = (_, i) => items.every((item) => item[i] !== null);
  const columns = items.map((item) => centred(item.filter(complete)));
  const weights = partialCorrelations(inverse(square(p, (i, j) => dot(columns[i], columns[j]))));
  return weights.map((row) => row.map((weight) => (Math.abs(weight) < 0.05 ? 0 : weight)));
}

/** How a row of standard normal values is recorded. */
const SCALES = {
  normal: (row) => row,
  ordinal: (row) => row.map((z) => 1 + [-0.25, 0.47, 1.04, 1.64].filter((cut) => z > cut).length),
  binary: (row) => row.map((z, j) => Number(z > ((j * 7) % row.length) / row.length)),
  outliers: (row, rng) => (rng.uniform() < 0.02 ? row.map(() => 5 * rng.normal()) : row),
};

/**
 * Columns from a network, in standard units plus `shift`. `holes` is the share of missing values.
 * With `atRandom`, only rows whose first value is high have holes.
 */
export function answers(weights, rng, { n, scale = "normal", holes = 0, shift = 0, atRandom = false }) {
  const lower = cholesky(precisionFrom(weights));
  const chances = [];
  const rows = Array.from({ length: n }, () => {
    const hidden = solveUpper(lower, Float64Array.from(weights, rng.normal));
    chances.push(atRandom ? 2 * holes * (hidden[0] > 0) : holes);
    return SCALES[scale](
      hidden.map((z) => z + shift),
      rng,
    );
  });
  const column = (j) => rows.map((row, i) => (rng.uniform() < chances[i] && !(atRandom && j === 0) ? null : row[j]));
  return Object.fromEntries(weights.map((_, j) => [`q${j + 1}`, column(j)]));
}
