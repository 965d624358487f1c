// The real data sets need no option but the response, and raise no false alarm.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ggm, glm } from "gems-wasm";
import { assertFinite } from "../support/assertions.js";
import { example } from "../support/data.js";
import { selectionOf } from "./support.js";

// The relations expected are the best known of each data set.
const EXAMPLES = [
  { file: "airquality.csv", n: 153, edge: "Ozone-Temp", response: "Ozone", predictor: "Temp" },
  { file: "bfi.csv", n: 2800, edge: "N1-N2", response: "N1", predictor: "N2" },
  { file: "credit_data.csv", n: 4454, edge: "Amount-Price", response: "Status", predictor: "Records" },
  {
    file: "horse_colic_prepared.csv",
    n: 299,
    edge: "pulse-respiratory_rate",
    response: "y",
    predictor: "packed_cell_volume",
  },
  { file: "pbc.csv", n: 418, edge: "ascites-edema", response: "ascites", predictor: "edema", aside: ["id"] },
  { file: "penguins.csv", n: 344, edge: "body_mass_g-flipper_length_mm", response: "sex", predictor: "body_mass_g" },
  { file: "pima.csv", n: 768, edge: "glucose-insulin", response: "diabetes", predictor: "glucose" },
];

for (const { file, n, edge, response, predictor, aside = [] } of EXAMPLES) {
  test(file, async () => {
    const data = await example(file);
    assert.deepEqual([data.length, data.warnings], [n, []]);
    for (const [result, expected] of [
      [await ggm(data), edge],
      [await glm(data, { response }), predictor],
    ]) {
      assertFinite(result);
      assert.ok(result.converged);
      assert.ok(selectionOf(result).includes(expected), `${expected} is not among ${selectionOf(result)}`);
      // N1 is an answer from 1 to 6.
      const notes = ["text_column", "missing_response", ...(response === "N1" ? ["coded_response"] : [])];
      const alarms = result.warnings.filter(({ code }) => !notes.includes(code));
      assert.deepEqual(
        alarms.flatMap(({ columns, code }) => (code === "unusable_column" ? columns : code)),
        aside,
      );
    }
  });
}
