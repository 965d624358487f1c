import assert from "node:assert/strict";
import { GemsError } from "gems-wasm";

export function codesOf({ warnings }) {
  return warnings.map(({ code }) => code);
}

export function assertClose(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) < tolerance, `${actual} is not within ${tolerance} of ${expected}`);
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
