// Tests of a saved result's form, made from tests of its parts.

import { isListOf, isText } from "../check/rules.ts";

export type Test = (value: unknown) => boolean;

export const text: Test = isText;
export const number: Test = Number.isFinite;

export function optional(test: Test): Test {
  return (value) => value == null || test(value);
}

export function nullable(test: Test): Test {
  return (value) => value === null || test(value);
}

export function listOf(test: Test, least = 0): Test {
  return (value) => isListOf(value, test) && value.length >= least;
}

export function among(...choices: unknown[]): Test {
  return (value) => choices.includes(value);
}

/** An object whose named fields pass their tests. */
export function shape(fields: Record<string, Test>): Test {
  const tests = Object.entries(fields);
  return (value) =>
    typeof value === "object" && value !== null && tests.every(([name, test]) => test(Reflect.get(value, name)));
}
