// Small tables of known structure, and the checks that the tests of awkward input share.

import assert from "node:assert/strict";
import { GemsError, ggm, glm } from "gems-wasm";

/** A seeded source of uniform numbers (a Weyl sequence through MurmurHash3's finaliser), with helpers. */
export function randomness(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
  const below = (count) => Math.floor(uniform() * count);
  return {
    uniform,
    below,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    pick: (items) => items[below(items.length)],
    shuffled: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort((p, q) => p[0] - q[0])
        .map(([, item]) => item),
  };
}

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

/** Asserts that two results agree in every number. */
export function assertSameFit(actual, expected) {
  const numbers = ({ warnings: _warnings, options: _options, ...rest }) => rest;
  assert.deepEqual(numbers(actual), numbers(expected));
}

export function assertFinite(value, path = "result") {
  if (typeof value === "number") assert.ok(Number.isFinite(value), `${path} is ${value}`);
  else if (value && typeof value === "object")
    for (const key of Object.keys(value)) assertFinite(value[key], `${path}.${key}`);
}

/** Asserts that a warning with this code, and a message that matches, is present; and returns it. */
export function assertWarned({ warnings }, code, pattern = /./) {
  const found = warnings.find((note) => note.code === code && pattern.test(note.message));
  assert.ok(found, `no ${code} warning matches ${pattern} among ${JSON.stringify(warnings)}`);
  return found;
}

export function assertRefused(promise, code, pattern) {
  return assert.rejects(promise, (error) => {
    assert.ok(error instanceof GemsError, error);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, pattern);
    return true;
  });
}
