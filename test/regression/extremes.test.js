// Far values of a predictor hide nothing and fake no separation, under either model of the predictors.

import assert from "node:assert/strict";
import { test } from "node:test";
import { glm, readTable } from "gems-wasm";
import { random } from "../../bench/designs/simulate.mjs";
import { assertClose } from "../support/assertions.js";
import { fixture } from "../support/data.js";
import { termOf } from "./support.js";

const outlier = await readTable(await fixture("glm/one_outlier.csv"));
const tails = await readTable(await fixture("glm/tails.csv"));
const answers = JSON.parse(await fixture("glm/tails.json"));
const separated = ({ warnings }) => warnings.some(({ code }) => code === "separation");

for (const method of ["gems", "forest"]) {
  test(`${method}: one huge value, however huge, leaves R's fit of the only true predictor`, async () => {
    for (const factor of [1, 1e3, 1e6]) {
      const rows = outlier.map((row) => ({ ...row, hormone: row.hormone * (row.hormone > 100 ? factor : 1) }));
      const fit = await glm(rows, { response: "ill", method });
      assert.deepEqual([fit.selected, separated(fit)], [["hormone"], false]);
      assertClose(termOf(fit, "hormone").estimate, 0.4208, 1e-4);
      assertClose(termOf(fit, "hormone").stdError, 0.0742, 1e-4);
    }
  });

  test(`${method}: heavy tails give R's estimates and errors, and its best subset`, async () => {
    for (const [name, want] of Object.entries(answers)) {
      const rows = tails.filter(({ table }) => table === name);
      const options = { response: "y", columns: ["a", "b", "c"], criterion: "bic", method };
      const full = await glm(rows, { ...options, select: false });
      assert.ok(!separated(full), name);
      full.coefficients.forEach(({ estimate, stdError }, k) => {
        assertClose((estimate - want.estimate[k]) / want.stdError[k], 0, 1e-4);
        assertClose(stdError / want.stdError[k], 1, 1e-3);
      });
      const fit = await glm(rows, options);
      assert.deepEqual(fit.selected, want.selected, name);
      assertClose(fit.criterion.value, want.bic, 1e-5);
    }
  });
}

test("holes in a heavy-tailed predictor leave its slope where the complete table has it", async () => {
  for (const [family, respond] of [
    ["binomial", (x, rng) => Number(rng.uniform() < 1 / (1 + Math.exp(1 - x / 2)))],
    ["gaussian", (x, rng) => x / 2 + rng.normal()],
  ]) {
    let ratio = 0;
    for (let seed = 1; seed <= 10; seed++) {
      const rng = random(seed);
      const rows = Array.from({ length: 300 }, () => {
        const x = Math.exp(2.5 * rng.normal());
        return { y: respond(x, rng), x, noise: rng.normal() };
      });
      const holed = rows.map((row, i) => (i % 5 ? row : { ...row, x: null }));
      const slope = async (table) => termOf(await glm(table, { response: "y", family, select: false }), "x").estimate;
      ratio += (await slope(holed)) / (await slope(rows)) / 10;
    }
    assertClose(ratio, 1, family === "gaussian" ? 0.01 : 0.2);
  }
});
