// Each family through the public calls: against R on complete data, and with holes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, glm, impute, predict } from "gems-wasm";
import { respond } from "../../bench/accuracy/regression/support.mjs";
import { random } from "../../bench/designs/simulate.mjs";
import { assertClose, assertFinite } from "../support/assertions.js";
import { answers, FAMILIES, holed, optionsFor, rows, termOf } from "./support.js";

const SLOPES = ["dose", "sitenorth", "sitewest", "marker"];
const PLAIN = ["(Intercept)", ...SLOPES];
/** The terms in R's order, where that is not the plain one. */
const TERMS = {
  ordinal: ["1|2", "2|3", "3|4", ...SLOPES],
  multinomial: ["polyp", "ulcer"].flatMap((level) => PLAIN.map((term) => `${level}:${term}`)),
};
const LEVELS = { ordinal: ["1", "2", "3", "4"], multinomial: ["cyst", "polyp", "ulcer"] };
const flat = (predictions) => predictions.flatMap((each) => (typeof each === "number" ? each : Object.values(each)));

for (const family of FAMILIES) {
  const [want, options, terms] = [answers[family], optionsFor(family), TERMS[family] ?? PLAIN];

  test(`${family}: a complete table gives R's estimates, errors, likelihood and predictions`, async () => {
    const fit = await glm(rows, { ...options, criterion: "bic" });
    const clustered = await glm(rows, { ...options, cluster: "patient" });
    assert.equal(fit.coefficients.length, terms.length);
    terms.forEach((name, k) => {
      // polr and multinom stop a general optimiser early.
      const tolerance = want.stdError[k] * (family in TERMS ? 1e-4 : 1e-6);
      assertClose(termOf(fit, name).estimate, want.estimate[k], tolerance);
      assertClose(termOf(fit, name).stdError, want.stdError[k], tolerance);
      assertClose(termOf(clustered, name).stdError, want.clustered[k], tolerance);
    });
    assertClose(fit.logLikelihood, want.logLikelihood, 1e-6);
    assertClose(fit.criterion.value, want.bic, 1e-6);
    assertClose(fit.theta ?? 0, want.theta, 1e-6);
    assert.deepEqual([fit.clusters, clustered.clusters], [undefined, 30]);
    const predictions = await predict(fit, rows.slice(0, 5));
    if (family in LEVELS) assert.deepEqual(Object.keys(predictions[0]), LEVELS[family]);
    assert.equal(flat(predictions).length, want.fitted.length);
    for (const [k, value] of flat(predictions).entries()) assertClose(value / want.fitted[k], 1, 1e-4);
  });

  test(`${family}: holes widen the intervals, and move the estimates less than a standard error and a half`, async () => {
    const fit = await glm(holed, options);
    terms.forEach((name, k) => {
      const { estimate, stdError } = termOf(fit, name);
      assertClose(estimate, want.estimate[k], 1.5 * stdError);
      if (name.endsWith("dose")) assert.ok(stdError > want.stdError[k], name);
    });
  });

  for (const extra of [{}, { cluster: "patient" }, { shrink: true }]) {
    test(`${family} with ${JSON.stringify(extra)}: a saved selection refits, predicts, imputes and resamples`, async () => {
      const fit = await glm(holed, { ...options, ...extra, select: true, criterion: "aic" });
      const saved = JSON.parse(JSON.stringify(fit));
      assertFinite(saved);
      assert.ok(fit.selected.length > 0, `${fit.selected}`);
      assert.deepEqual(await glm(holed, saved.options), fit);

      const predictions = await predict(saved, holed);
      assert.deepEqual([predictions.length, predictions.warnings], [holed.length, []]);
      assert.deepEqual(await predict(fit, holed.slice(35, 36)), [predictions[35]]);
      for (const row of family in LEVELS ? predictions : []) {
        assertClose(
          Object.values(row).reduce((sum, chance) => sum + chance),
          1,
          1e-6,
        );
      }

      for (const filled of [await impute(saved, holed), ...(await impute(saved, holed, { draws: 1 }))]) {
        filled.forEach((row, i) => {
          assert.deepEqual(row, { ...holed[i], dose: holed[i].dose ?? row.dose, site: holed[i].site ?? row.site });
          assert.ok(row.dose > 0 && row.dose < 100 && ["east", "north", "west"].includes(row.site));
        });
      }

      const resampled = await bootstrap(saved, holed, { resamples: 3, workers: 1 });
      assertFinite(resampled);
      assert.deepEqual(resampled.terms.map(({ term }) => term).sort(), terms.toSorted());
    });
  }
}

test("holes in the rows with large counts leave the slopes where the complete table has them", async () => {
  const gaps = { x: 0, gb: 0 };
  for (let seed = 1; seed <= 12; seed++) {
    const rng = random(seed);
    const whole = Array.from({ length: 400 }, () => {
      const [x, level] = [rng.normal(), rng.integer(0, 1)];
      return { y: respond("poisson", 0.9 * x + 0.8 * level, rng), x, g: "ab"[level] };
    });
    const lose = (value, { y }) => (rng.uniform() < (y >= 3 ? 0.5 : 0.1) ? null : value);
    const tables = [whole, whole.map((row) => ({ ...row, x: lose(row.x, row), g: lose(row.g, row) }))];
    const [best, fit] = await Promise.all(
      tables.map((table) => glm(table, { response: "y", family: "poisson", select: false })),
    );
    for (const term in gaps) gaps[term] += (termOf(fit, term).estimate - termOf(best, term).estimate) / 12;
  }
  assertClose(gaps.x, 0, 0.02);
  assertClose(gaps.gb, 0, 0.03);
});
