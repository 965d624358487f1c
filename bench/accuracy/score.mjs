// Scores a result against the truth.
import { cholesky, dot, inverse, logDeterminant, square } from "../designs/matrix.mjs";

function recovery(cases) {
  let [tp, fp, fn, tn] = [0, 0, 0, 0];
  for (const [real, found, weight] of cases) {
    if (real && found) tp += weight;
    else if (real) fn += weight;
    else if (found) fp += weight;
    else tn += weight;
  }
  const spread = Math.sqrt((tp + fp) * (tp + fn) * (tn + fp) * (tn + fn));
  return { tpr: tp / (tp + fn), ppv: tp / (tp + fp) || 0, mcc: (tp * tn - fp * fn) / spread || 0 };
}

/** The dense precision matrix of a network, in the order of `names`. */
export function precisionOf(network, names) {
  const index = new Map(names.map((name, i) => [name, i]));
  const matrix = square(names.length);
  for (const node of network.nodes) matrix[index.get(node.name)][index.get(node.name)] = node.precision;
  for (const { source, target, precision } of network.edges) {
    matrix[index.get(source)][index.get(target)] = matrix[index.get(target)][index.get(source)] = precision;
  }
  return matrix;
}

/** `kl` is twice the Kullback-Leibler divergence, which is the scale of the paper's tables. */
export function scorePrecision(estimate, precision) {
  const lower = cholesky(estimate);
  if (!lower) throw new Error("the estimated precision matrix is not positive definite");
  const pairs = precision.flatMap((row, i) =>
    Array.from({ length: i }, (_, j) => [row[j] !== 0, estimate[i][j] !== 0, 1]),
  );
  const trace = inverse(precision).reduce((sum, row, i) => sum + dot(row, estimate[i]), 0);
  return {
    ...recovery(pairs),
    kl: trace - logDeterminant(lower) + logDeterminant(cholesky(precision)) - precision.length,
  };
}

export const scoreGraph = (network, { data, precision }) =>
  scorePrecision(precisionOf(network, Object.keys(data)), precision);

/** Counts coefficients, so a three-level factor counts twice. The intercept does not count. */
export function scoreSelection({ selected }, { active, width }) {
  return recovery(Object.entries(width).map(([name, k]) => [active.includes(name), selected.includes(name), k]));
}
