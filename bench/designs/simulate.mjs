// Seeded generators for the simulation designs of the GEMS paper (section 6).
// Each returns `data`, an object of columns with null for a missing value, and the truth.
import { cholesky, dot, inverse, solveUpper, square } from "./matrix.mjs";

export function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const uniform = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let z = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return (((z ^ (z >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const between = (low, high) => low + (high - low) * uniform();
  const integer = (low, high) => Math.floor(between(low, high + 1));
  const pick = (items) => items[integer(0, items.length - 1)];
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, between, integer, pick, normal };
}

/** The largest eigenvalue of sign * matrix, by power iteration on a shifted sparse copy. */
function extremeEigenvalue(matrix, sign, rng) {
  const rows = matrix.map((row) => [...row.keys()].filter((j) => row[j] !== 0));
  const shift = Math.max(...matrix.map((row) => row.reduce((sum, v) => sum + Math.abs(v), 0)));
  let vector = Float64Array.from(matrix, rng.normal);
  let length = 0;
  for (let step = 0; step < 5000; step++) {
    const next = vector.map((v, i) => rows[i].reduce((sum, j) => sum + sign * matrix[i][j] * vector[j], shift * v));
    length = Math.sqrt(dot(next, next));
    vector = next.map((v) => v / length);
  }
  return length - shift;
}

/** The true precision matrix of the paper's Model 1, 2, 3 or 4. */
function truePrecision(model, p, rng) {
  if (model === 2) return square(p, (i, j) => [1, 0.4, 0.2, 0.2, 0.1][Math.abs(i - j)] ?? 0);
  if (model === 3) {
    const matrix = square(p);
    for (let i = 0; i < p; i++) {
      for (let j = 0; j < i; j++) if (rng.uniform() < 5 / p) matrix[i][j] = matrix[j][i] = 0.5;
    }
    const delta = (extremeEigenvalue(matrix, 1, rng) + p * extremeEigenvalue(matrix, -1, rng)) / (p - 1);
    for (let i = 0; i < p; i++) matrix[i][i] = delta;
    return matrix;
  }
  const linked = (i, j) => model === 1 || Math.floor(i / 3) === Math.floor(j / 3);
  const covariance = square(p, (i, j) => (linked(i, j) ? 0.7 ** Math.abs(i - j) : 0));
  return inverse(covariance).map((row) => row.map((v) => (Math.abs(v) < 1e-8 ? 0 : v)));
}

const NORMAL_QUANTILE = { 0.25: -0.6744897502, 0.5: 0, 0.75: 0.6744897502 };

/** Models 1 to 3 lose any cell at `rate`; Model 4 loses every third column by `mechanism`. */
export function graphData({ model, p, n, rate, mechanism }, seed) {
  const rng = random(seed);
  const precision = truePrecision(model, p, rng);
  const lower = cholesky(precision);
  const rows = Array.from({ length: n }, () => solveUpper(lower, Float64Array.from(precision, rng.normal)));
  const lost = (row, j) => {
    if (model === 4 && j % 3 !== 2) return false;
    if (mechanism === "mar") return row[j - 2] < NORMAL_QUANTILE[rate];
    if (mechanism === "nmar") return row[j] < NORMAL_QUANTILE[rate];
    return rng.uniform() < rate;
  };
  const columns = precision.map((_, j) => [`x${j + 1}`, rows.map((row) => (lost(row, j) ? null : row[j]))]);
  return { data: Object.fromEntries(columns), precision };
}

/** q categorical then p continuous predictors on a random DAG of mean degree 2. */
function mixedPredictors({ p, q, n }, rng) {
  const nodes = [];
  for (let v = 0; v < q + p; v++) {
    const parents = nodes.filter(() => rng.uniform() < 2 / (p + q - 1));
    const factors = parents.filter((parent) => parent.levels);
    const numbers = parents.filter((parent) => !parent.levels);
    const levels = v < q ? rng.integer(2, 3) : 0;
    const slope = () => rng.pick([-1, -0.5, 0.5, 1]);
    const newSampler = () => {
      if (levels) {
        const urn = Array.from({ length: levels }, (_, level) => Array(rng.integer(2, 8)).fill(level)).flat();
        return () => rng.pick(urn);
      }
      const intercept = numbers.length ? slope() : rng.between(-1, 1);
      const slopes = numbers.map(slope);
      const sd = Math.sqrt(rng.between(0.5, 2));
      return (i) => numbers.reduce((sum, z, k) => sum + slopes[k] * z.values[i], intercept + sd * rng.normal());
    };
    const samplers = {};
    const values = Array.from({ length: n }, (_, i) => {
      const cell = factors.map((w) => w.values[i]);
      samplers[cell] ??= newSampler();
      return samplers[cell](i);
    });
    nodes.push({ name: levels ? `w${v + 1}` : `z${v - q + 1}`, levels, values });
  }
  return nodes;
}

/** Logistic regression with mixed predictors. `width` is each predictor's number of coefficients. */
export function logisticData({ p, q, n, rate }, seed) {
  const rng = random(seed);
  const nodes = mixedPredictors({ p, q, n }, rng);
  let active, y, events;
  do {
    active = new Set();
    for (const kind of [nodes.slice(0, q), nodes.slice(q)]) {
      const size = active.size + Math.min(kind.length, rng.integer(3, 5));
      while (active.size < size) active.add(rng.pick(kind));
    }
    const eta = new Float64Array(n);
    for (const { levels, values } of active) {
      const beta = [0, rng.pick([-2, -1, 1, 2]), rng.pick([-2, -1, 1, 2])];
      for (const [i, v] of values.entries()) eta[i] += levels ? beta[v] : beta[1] * v;
    }
    y = Array.from(eta, (v) => +(rng.uniform() < 1 / (1 + Math.exp(-v))));
    events = y.reduce((sum, v) => sum + v);
  } while (Math.min(events, n - events) < n / 10);
  const cell = (node, v) => (rng.uniform() < rate ? null : node.levels ? "abc"[v] : v);
  return {
    data: { y, ...Object.fromEntries(nodes.map((node) => [node.name, node.values.map((v) => cell(node, v))])) },
    active: [...active].map((node) => node.name),
    width: Object.fromEntries(nodes.map((node) => [node.name, node.levels ? node.levels - 1 : 1])),
  };
}

export const shuffled = (items, rng) =>
  items
    .map((item) => [rng.uniform(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
