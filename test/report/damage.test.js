// Saved results are edited by hand. Whatever is done to one, report answers or refuses it by name.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, compare, GemsError, ggm, glm, report, validate } from "gems-wasm";
import { damaged, pathsOf } from "../support/damage.js";
import { example } from "../support/data.js";

const penguins = (await example("penguins.csv")).filter((_, i) => i % 2 === 0);
const few = { resamples: 10, workers: 1 };
const network = await ggm(penguins, {
  columns: ["bill_depth_mm", "body_mass_g"],
  keep: [["bill_depth_mm", "body_mass_g"]],
});
const fit = await glm(penguins, { response: "sex", columns: ["species", "body_mass_g"], keep: ["species"] });
const studies = {
  network: {
    result: network,
    bootstrap: [await bootstrap(network, penguins, few), await bootstrap(network, penguins, { ...few, type: "cases" })],
    comparison: await compare(network, penguins, { ...few, by: "sex" }),
  },
  regression: {
    result: fit,
    bootstrap: await bootstrap(fit, penguins, { ...few, resamples: 2 }),
    validation: await validate(fit, penguins, { folds: 2, workers: 1 }),
  },
};

for (const [name, study] of Object.entries(studies)) {
  test(`a damaged ${name} never gives a raw error, or a report with a hole in it`, () => {
    const faults = new Set();
    for (const path of pathsOf(study)) {
      for (const value of [undefined, null, "x", [null]]) {
        const { result, ...options } = damaged(study, path, value);
        try {
          if (/NaN|undefined|null|\[object/.test(report(result, options))) faults.add(`${path.join(".")}: a hole`);
        } catch (error) {
          if (!(error instanceof GemsError)) faults.add(`${path.join(".")}: ${error.message}`);
        }
      }
    }
    assert.deepEqual([...faults], []);
  });
}
