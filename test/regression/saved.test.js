// Regressions of format 2, saved as JSON and damaged.

import assert from "node:assert/strict";
import { test } from "node:test";
import { GemsError, glm, impute, predict } from "gems-wasm";
import { assertFinite, assertRefused } from "../support/assertions.js";
import { damaged, pathsOf } from "../support/damage.js";
import { holed, optionsFor } from "./support.js";

const few = holed.slice(0, 3);
const fitOf = (family) => glm(holed, { ...optionsFor(family), columns: ["dose", "site"], cluster: "patient" });

test("a result nested very deep is refused as damaged", async () => {
  const note = JSON.parse(`${"[".repeat(600)}${"]".repeat(600)}`);
  await assertRefused(predict({ ...(await fitOf("gaussian")), note }, few), "bad_result", /nested/);
});

test("a result whose parts contradict each other is refused", async () => {
  for (const [family, path, value] of [
    ["ordinal", ["outcomes"], undefined],
    ["ordinal", ["outcomes", 1], undefined],
    ["ordinal", ["coefficients", 1, "estimate"], -50],
    ["multinomial", ["outcomes", 1, "level"], "cyst"],
    ["multinomial", ["coefficients", 3], undefined],
    ["multinomial", ["moments"], undefined],
    ["negbin", ["theta"], -1],
    ["negbin", ["options", "exposure"], "dose"],
  ]) {
    await assertRefused(predict(damaged(await fitOf(family), path, value), few), "bad_result", /damaged/);
  }
});

for (const family of ["negbin", "ordinal", "multinomial"]) {
  test(`predict and impute survive damage to any field of a fit of family ${family}`, async () => {
    const [fit, faults] = [await fitOf(family), []];
    // A list's first two entries stand for the rest.
    for (const path of [...pathsOf(fit)].filter((keys) => keys.every((key) => !(key > 1)))) {
      for (const [k, value] of [undefined, 0, -1, 1e308, "x", []].entries()) {
        const result = damaged(fit, path, value);
        await (k % 2 ? predict(result, few) : impute(result, few, { draws: 1 })).then(assertFinite).catch((error) => {
          if (!(error instanceof GemsError) || error.code === "internal")
            faults.push(`${path.join(".")} = ${value}: ${error.message}`);
        });
      }
    }
    assert.deepEqual(faults, []);
  });
}
