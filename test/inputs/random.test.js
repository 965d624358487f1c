// Random awkward tables give a finite result or a GemsError that is not our own fault.
// FUZZ_ROUNDS sets the number of tables, for a longer search.

import assert from "node:assert/strict";
import { test } from "node:test";
import { GemsError, ggm, glm, impute, predict } from "gems-wasm";
import { assertFinite } from "../support/assertions.js";
import { randomness } from "../support/random.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 150);

function awkwardTable({ below, pick, normal, uniform }) {
  const n = pick([1, 2, 3, 4, 6, 10, 20, 20, 40, 40, 80]);
  const common = Array.from({ length: n }, normal);
  const made = [common];
  const kinds = [
    () => (i) => common[i] + normal(),
    () => (i) => common[i] + normal(),
    () => () => normal(),
    (unit = pick([1e-300, 1e-9, 1e12, 1e150, 1e300])) =>
      (i) =>
        unit * (common[i] + normal()),
    () => () => 1e9 + 1e-6 * normal(),
    () => () => Math.exp(8 * normal()),
    () => (i) => (i === 0 ? 1e15 : normal()),
    (noise = pick([0, 1e-12, 1e-7, 1e-3]), other = pick(made)) =>
      (i) =>
        Number(other[i]) + noise * normal(),
    (p = pick(made), q = pick(made)) =>
      (i) =>
        Number(p[i]) + Number(q[i]),
    () => () => 1 + below(5),
    () => (i) => Math.floor(Math.exp(common[i] * 2)),
    () => (i) => Number(common[i] > 0),
    () => (i) => Number(i === 0),
    () => () => 3,
    () => (i) => i,
    () => (i) => common[i] + normal() > 0,
    () => (i) => (common[i] > 0 ? "high" : "low"),
    (levels = 2 + below(9)) =>
      () =>
        `l${Math.floor(levels * uniform() ** 3)}`,
    () => () => pick([1, 2, "2", "x", "", true, 5n, new Date(0), "1,5", -0, Number.MIN_VALUE]),
  ];
  const holes = [
    () => false,
    () => uniform() < 0.1,
    () => uniform() < 0.5,
    () => uniform() < 0.9,
    (i) => i % 2,
    (i) => 1 - (i % 2),
    (i) => common[i] > 0,
  ];
  const table = {};
  for (let j = 0, p = pick([1, 2, 3, 4, 5, 6, 8, 14]); j < p; j++) {
    const cell = pick(kinds)();
    made.push(Array.from({ length: n }, (_, i) => cell(i)));
    const lacks = uniform() < 0.4 ? holes[below(2)] : pick(holes);
    table[`v${j}`] = made.at(-1).map((value, i) => (lacks(i) ? null : value));
  }
  return table;
}

const MODELS = {
  ggm: (table, { pick }) =>
    ggm(table, {
      ...pick([
        {},
        {},
        {},
        { search: "path" },
        { method: "missglasso" },
        { method: "mglasso" },
        { keep: [["v0", "v1"]] },
        { search: "exhaustive", columns: ["v0", "v1", "v2"] },
      ]),
      criterion: pick(["ebic", "ebic", "aic"]),
      transform: pick(["none", "none", "rank"]),
    }),
  glm: (table, { pick }) =>
    glm(table, {
      response: "v0",
      ...pick([
        {},
        {},
        {},
        { select: false },
        { method: "imputation" },
        { family: "poisson" },
        { keep: ["v1"] },
        { categorical: ["v1"] },
      ]),
      criterion: pick(["ebic", "ebic", "aic"]),
    }),
};

function refusal(error) {
  assert.ok(error instanceof GemsError && error.code !== "internal", error.stack);
  assert.doesNotMatch(error.message, /undefined|%!/);
}

for (const [model, fit] of Object.entries(MODELS)) {
  test(`${model} on ${ROUNDS} random awkward tables`, { timeout: 2000 * ROUNDS }, async () => {
    const failures = [];
    let fitted = 0;
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = randomness(seed);
      const table = awkwardTable(random);
      try {
        const result = await fit(table, random).catch(refusal);
        if (result === undefined) continue;
        fitted++;
        assertFinite(result);
        // A result must be accepted back, and fill every hole of its own variables.
        const copy = JSON.parse(JSON.stringify(result));
        for (const rows of [await impute(copy, table), ...(await impute(copy, table, { draws: 1 }))]) {
          for (const { name } of result.nodes ?? result.forest.nodes) {
            assert.ok(
              rows.every((row) => row[name] !== null),
              `${name} has holes left`,
            );
            assertFinite(
              rows.map((row) => row[name]),
              `imputed ${name}`,
            );
          }
        }
        if (model === "glm") assertFinite(await predict(copy, table), "prediction");
      } catch (error) {
        failures.push(`seed ${seed}: ${error.message.slice(0, 300)}`);
      }
    }
    assert.deepEqual(failures, []);
    assert.ok(fitted > ROUNDS / 5, `only ${fitted} tables were fitted`);
  });
}
