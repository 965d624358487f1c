// Awkward shapes, scales and orders of a table.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { bootstrap, glm } from "gems-wasm";
import { assertFinite, assertRefused, assertSameFit, assertWarned } from "../support/assertions.js";
import { randomness } from "../support/random.js";
import { adding, chain, FITS, selectionOf } from "./support.js";

const rows = chain();
const NAMES = Object.keys(rows[0]);
const TRUTH = { ggm: ["a-b", "a-y", "b-c"], glm: ["a"] };

for (const [model, fit] of FITS) {
  describe(model, () => {
    test("the clean table gives the true structure and no warning", async () => {
      const result = await fit(rows);
      assert.deepEqual([selectionOf(result), result.warnings], [TRUTH[model], []]);
    });

    test("690 empty rows beside 101 usable are left out and counted", async () => {
      const padded = rows.flatMap((row, i) => [
        row,
        ...Array(i < 69 ? 10 : 0).fill(i % 2 ? {} : { a: null, b: Number.NaN, c: "" }),
      ]);
      const numbered = adding(padded, { id: (_, i) => i + 1 });
      for (const data of [padded, numbered]) {
        const result = await fit(data);
        assertSameFit(result, await fit(rows));
        assertWarned(result, "empty_rows", /690/);
      }
    });

    test("more columns than rows, with no complete row", async () => {
      const { normal } = randomness(3);
      const noise = Object.fromEntries(
        Array.from({ length: 60 }, (_, j) => [`n${j}`, (_row, i) => (j % 40 === i ? null : normal())]),
      );
      const result = await fit(adding(chain(40), noise));
      assertFinite(result);
      assert.equal(result.n, 40);
      assert.ok(selectionOf(result).includes(model === "ggm" ? "a-y" : "a"));
    });

    test("units from 1e-9 to 1e12, and a large mean with a tiny spread, leave the selection alone", async () => {
      const scaled =
        (name, unit, mean = 0) =>
        (row) =>
          row[name] === null ? null : mean + unit * row[name];
      const plain = await fit(rows);
      for (const changes of [
        { a: scaled("a", 1e-9), b: scaled("b", 1e12), y: scaled("y", 1e12) },
        { a: scaled("a", 1e12), c: scaled("c", 1e-9), y: scaled("y", 1e-9) },
        { a: scaled("a", 1e-3, 1e8), y: scaled("y", 1e-2, -1e9) },
      ]) {
        const result = await fit(adding(rows, changes));
        assert.deepEqual([selectionOf(result), result.warnings], [TRUTH[model], []]);
        const strength = (of) => of.edges?.[0].partialCorrelation ?? of.coefficients[1].statistic;
        assert.ok(Math.abs(strength(result) / strength(plain) - 1) < 1e-3);
      }
    });

    test("another order of rows and columns gives the same selection", async () => {
      const plain = await fit(rows);
      for (const seed of [1, 2, 3]) {
        const { shuffled } = randomness(seed);
        const names = shuffled(NAMES);
        const result = await fit(
          shuffled(rows).map((row) => Object.fromEntries(names.map((name) => [name, row[name]]))),
        );
        assert.deepEqual(selectionOf(result), selectionOf(plain));
        assert.ok(Math.abs(result.logLikelihood - plain.logLikelihood) < 1e-3);
      }
    });

    test("a correlation matrix, with or without row names, is an error that says so", async () => {
      const matrix = NAMES.map((_, i) => Object.fromEntries(NAMES.map((name, j) => [name, 0.5 ** Math.abs(i - j)])));
      for (const data of [matrix, adding(matrix, { variable: (_, i) => NAMES[i] })])
        await assertRefused(fit(data), "bad_data", /correlation/);
    });

    test("infinity, ragged columns and no rows are errors that name the place", async () => {
      for (const infinite of [-Infinity, "Inf"]) {
        await assertRefused(
          fit(adding(rows, { c: ({ c }, i) => (i === 41 ? infinite : c) })),
          "bad_data",
          /"c".*Infinity in row 42/,
        );
      }
      await assertRefused(fit({ a: [1, 2, 3], y: [1, 2] }), "bad_data", /"y" has 2 values.*"a" has 3/);
      for (const data of [[], {}, { a: [], y: [] }]) await assertRefused(fit(data), "bad_data", /no rows/);
      await assertRefused(fit([...rows, null]), "bad_data", /Row 102/);
    });

    test("an iteration limit is said plainly", async () => {
      const holed = chain(200).map((row, i) => ({ ...row, [["a", "b", "c"][i % 3]]: null }));
      const result = await fit(holed, { maxIterations: 1 });
      assert.equal(result.converged, false);
      assertWarned(result, "iteration_limit", /maxIterations/);
    });

    test("an empty selection is said plainly", async () => {
      const { normal } = randomness(4);
      const result = await fit(adding(rows, { a: normal, b: normal, y: normal }));
      assert.deepEqual(selectionOf(result), []);
      assertWarned(result, "empty_selection");
    });

    test("a resample in which a column turns constant counts, or is counted as failed", async () => {
      const data = adding(rows, { rare: (_, i) => (i === 5 ? 1 : 0) });
      const stability = await bootstrap(await fit(data), data, { resamples: 12, workers: 1 });
      assertFinite(stability);
      assert.equal(stability.resamples, 12);
      const counted = 12 - stability.failed;
      const terms = stability.edges ?? stability.terms;
      assert.ok(terms.some(({ inclusion }) => inclusion === 1));
      for (const { inclusion } of terms)
        assert.ok(Math.abs(inclusion * counted - Math.round(inclusion * counted)) < 1e-9);
    });
  });
}

test("glm leaves out and counts the rows that lack the response", async () => {
  const fit = await glm(adding(rows, { y: ({ y }, i) => (i < 13 ? null : y) }), { response: "y" });
  assertWarned(fit, "missing_response", /13/);
  assertSameFit(fit, await glm(rows.slice(13), { response: "y" }));
});
