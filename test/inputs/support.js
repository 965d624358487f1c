// Small tables of known structure, and both fits under one signature.

import { ggm, glm } from "gems-wasm";
import { randomness } from "../support/random.js";

/** Rows in which a-b, b-c and a-y are directly related and d is noise. A tenth of b, c and d is missing. */
export function chain(count = 101, seed = 1) {
  const { normal, uniform } = randomness(seed);
  const round = (value) => Math.round(100 * value) / 100 + 0;
  const holed = (value) => (uniform() < 0.1 ? null : round(value));
  return Array.from({ length: count }, () => {
    const a = normal();
    const b = a + normal();
    return { a: round(a), b: holed(b), c: holed(b + normal()), d: holed(normal()), y: round(1.5 * a + normal()) };
  });
}

/** The rows with more columns, each given as a function of the row and its position. */
export function adding(rows, columns) {
  return rows.map((row, i) => ({
    ...row,
    ...Object.fromEntries(Object.entries(columns).map(([name, cell]) => [name, cell(row, i)])),
  }));
}

/** Both fits under one signature, so that a test runs on each. */
export const FITS = Object.entries({
  ggm: (data, options) => ggm(data, options),
  glm: (data, options) => glm(data, { response: "y", ...options }),
});

export function variablesOf(result) {
  return (result.nodes ?? result.forest.nodes).map(({ name }) => name);
}

/** The edges or predictors chosen, in a fixed order. */
export function selectionOf(result) {
  return [...(result.selected ?? result.edges.map(({ source, target }) => [source, target].sort().join("-")))].sort();
}
