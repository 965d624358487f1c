// With refit, draws differ by the uncertainty of the fit too.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ggm, glm, impute } from "gems-wasm";
import { assertClose, assertRefused, codesOf } from "../support/assertions.js";
import { example } from "../support/data.js";
import { randomness } from "../support/random.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const variance = (values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2;
const { normal } = randomness(3);
const refit = { draws: 4, refit: true, workers: 1 };

test("the variance between draws is that of Rubin's theory, where fixed parameters give a fraction of it", async () => {
  // With r of n values seen and nothing to predict them, the filled mean varies by s² (n - r) / (n r), and by r / n of that at fixed parameters.
  const [n, r] = [400, 100];
  const data = {
    y: Array.from({ length: n }, normal),
    x: Array.from({ length: n }, (_, i) => (i < r ? normal() : null)),
  };
  const theory = (variance(data.x.slice(0, r)) * (n - r)) / (n * r);
  for (const result of [await ggm(data), await glm(data, { response: "y", method: "forest" })]) {
    const between = async (options) =>
      variance((await impute(result, data, { ...options, draws: 120 })).map((rows) => mean(rows.map(({ x }) => x))));
    assertClose((await between(refit)) / theory, 1, 0.35);
    assertClose((await between({})) / theory, r / n, 0.1);
  }
});

test("a weak relation that the selection dropped survives in the draws", async () => {
  const a = Array.from({ length: 1000 }, normal);
  const data = { a, b: a.map((value, i) => (i % 2 ? null : 0.1 * value + normal())) };
  const network = await ggm(data, { gamma: 50 });
  const slope = (rows) => mean(rows.map((row) => row.a * row.b));
  const seen = slope(a.flatMap((value, i) => (i % 2 ? [] : [{ a: value, b: data.b[i] }])));
  assert.equal(network.edges.length, 0);
  assertClose(mean((await impute(network, data, { ...refit, draws: 40 })).map(slope)) / seen, 1, 0.2);
});

test("every hole is filled, the rest is untouched, and only the seed matters", async () => {
  const penguins = await example("penguins.csv");
  for (const result of [await ggm(penguins), await glm(penguins, { response: "sex" })]) {
    const reports = [];
    const tables = await impute(result, penguins, { ...refit, onProgress: (report) => reports.push(report) });
    assert.deepEqual([tables.length, codesOf(tables)], [4, []]);
    assert.deepEqual(reports.at(-1), { phase: "impute", iteration: 4, total: 4 });
    for (const rows of tables) {
      for (const [i, row] of penguins.entries()) {
        for (const [name, cell] of Object.entries(row)) {
          if (cell !== null) assert.equal(rows[i][name], cell);
          else if (name !== "sex" || result.kind === "glm")
            assert.equal(typeof rows[i][name], typeof penguins[0][name]);
        }
      }
    }
    assert.notDeepEqual(tables[0], tables[1]);
    assert.deepEqual(await impute(result, penguins, { ...refit, workers: 2 }), tables);
    assert.notDeepEqual(await impute(result, penguins, { ...refit, seed: 2 }), tables);
  }
});

test("a column or a level that a resample lacks is still filled", async () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({
    y: normal(),
    x: normal(),
    rare: i > 50 ? null : Number(i === 0),
    group: i > 50 ? null : i === 1 ? "a" : "bc"[i % 2],
  }));
  for (const result of [await ggm(rows), await glm(rows, { response: "y" })]) {
    const filled = (await impute(result, rows, { ...refit, draws: 12 })).flat();
    assert.ok(filled.every(({ rare }) => rare === 0 || rare === 1));
    if (result.kind === "glm") assert.ok(filled.every(({ group }) => ["a", "b", "c"].includes(group)));
  }
});

test("refit needs draws and the data of the fit", async () => {
  const air = await example("airquality.csv");
  const network = await ggm(air);
  await assertRefused(impute(network, air, { refit: true }), "bad_option", /needs option draws/);
  await assertRefused(impute(network, { Ozone: [1, null, 3] }, refit), "unknown_column", /Solar\.R/);
  await assertRefused(impute(network, air.slice(0, 2), refit), "no_fit", /leave out option refit/);
  assert.deepEqual(codesOf(await impute(network, air.slice(0, 100), refit)), ["other_data"]);
});
