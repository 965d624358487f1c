// A result saved by the first release predicts as it did, and imputes as it did but for impossible values.

import assert from "node:assert/strict";
import { test } from "node:test";
import { impute, predict } from "gems-wasm";
import { CASES, DRAWS, filledCells, ROWS } from "../../testdata/released/cases.mjs";
import { assertClose } from "../support/assertions.js";
import { example, fixture } from "../support/data.js";

/** The columns of these tables that are answers on a short scale. Every other number in them is positive. */
const SCALES = /^(?:[AN]\d|education|trt|stage|ascites)$/;

function assertSame(actual, expected) {
  if (typeof expected === "number") assertClose(actual, expected, 1e-7 * (1 + Math.abs(expected)));
  else assert.equal(actual, expected);
}

for (const [name, { file }] of Object.entries(CASES)) {
  const { result, predictions, means, draws } = JSON.parse(await fixture(`released/results/${name}.json`));
  const rows = (await example(file)).slice(-ROWS);

  if (predictions) {
    test(`the ${name} result predicts as it did`, async () => {
      const now = await predict(result, rows);
      assert.equal(now.length, predictions.length);
      for (const [i, expected] of predictions.entries()) assertSame(now[i], expected);
    });
  }

  test(`the ${name} result fills and draws as it did, where that was possible`, async () => {
    const tables = [await impute(result, rows), ...(await impute(result, rows, DRAWS))];
    for (const [d, released] of [means, ...draws].entries()) {
      const now = filledCells(rows, tables[d]);
      assert.deepEqual(Object.keys(now), Object.keys(released));
      for (const [column, values] of Object.entries(released)) {
        const possible = (value) => (SCALES.test(column) ? rows.some((row) => row[column] === value) : !(value < 0));
        assert.equal(now[column].length, values.length);
        for (const [k, value] of values.entries()) if (possible(value)) assertSame(now[column][k], value);
      }
    }
  });
}
