// Option shrink.

import assert from "node:assert/strict";
import { test } from "node:test";
import { glm, predict } from "gems-wasm";
import { random } from "../../bench/designs/simulate.mjs";
import { assertClose, assertFinite, assertRefused, codesOf } from "../support/assertions.js";
import { answers, FAMILIES, optionsFor, rows, termOf } from "./support.js";

/** Independent predictors with those slopes, a tenth of their values missing. `truth` is the mean of y. */
function simulate(slopes, n, seed) {
  const rng = random(seed);
  return Array.from({ length: n }, () => {
    const x = slopes.map(rng.normal);
    const truth = x.reduce((sum, value, j) => sum + slopes[j] * value, 0);
    const cells = x.map((value, j) => [`x${j}`, rng.uniform() < 0.1 ? null : value]);
    return { y: truth + rng.normal(), ...Object.fromEntries(cells) };
  });
}

/** The squared error of all the slopes, summed over some tables. */
async function error(slopes, n, options) {
  let sum = 0;
  for (const seed of [1, 2, 3]) {
    const fit = await glm(simulate(slopes, n, seed), { response: "y", ...options });
    for (const [j, slope] of slopes.entries()) sum += ((termOf(fit, `x${j}`)?.estimate ?? 0) - slope) ** 2;
  }
  return sum;
}

test("many weak effects are estimated better than by selection, or by no shrinkage", async () => {
  const slopes = Array.from({ length: 20 }, (_, j) => 0.12 * (-1) ** j);
  const shrunk = await error(slopes, 150, { shrink: true });
  assert.ok(shrunk < 0.7 * (await error(slopes, 150, {})));
  assert.ok(shrunk < 0.85 * (await error(slopes, 150, { select: false })));
});

test("a few strong effects among many predictors keep their size", async () => {
  const fit = await glm(simulate([1, -1, 1, ...Array(120).fill(0)], 100, 4), { response: "y", shrink: true });
  const sizes = fit.coefficients.slice(1).map(({ estimate }) => Math.abs(estimate));
  assert.ok(Math.min(...sizes.slice(0, 3)) > 0.7 && Math.max(...sizes.slice(3)) < 0.25, `${sizes}`);
});

test("in every family a useless term shrinks most, and neither units nor references change the predictions", async () => {
  for (const family of FAMILIES) {
    const options = { ...optionsFor(family), columns: ["dose", "site", "weight"] };
    const [plain, shrunk] = await Promise.all([false, true].map((shrink) => glm(rows, { ...options, shrink })));
    const share = (variable, field) => {
      const length = (fit) =>
        Math.hypot(...fit.coefficients.filter((row) => row.variable === variable).map((row) => row[field]));
      return length(shrunk) / length(plain);
    };
    assert.ok(share("dose", "estimate") > 0.6 && share("dose", "estimate") < 1, family);
    // Weight is useless. Its estimate is near zero already, so its prior shows in its error.
    assert.ok(share("weight", "stdError") < share("dose", "stdError"), family);

    const other = rows.map((row) => ({ ...row, dose: 1000 * row.dose + 5 }));
    const levels = {
      site: ["west", "north", "east"],
      ...(family === "multinomial" && { multinomial: ["ulcer", "cyst", "polyp"] }),
    };
    const got = await predict(await glm(other, { ...options, shrink: true, levels }), other);
    for (const [i, want] of (await predict(shrunk, rows)).entries()) {
      for (const key of Object.keys(want)) assertClose(got[i][key], want[key], 1e-3);
      if (typeof want === "number") assertClose(got[i] / want, 1, 1e-3);
    }
  }
});

test("the predictors in keep are not shrunk", async () => {
  const fit = await glm(rows, { ...optionsFor("poisson"), shrink: true, keep: ["dose", "site", "marker"] });
  for (const [k, { estimate }] of fit.coefficients.entries()) assertClose(estimate, answers.poisson.estimate[k], 1e-8);
});

test("a repeated column shares its effect, and a perfect predictor's is finite", async () => {
  const twice = rows.map(({ gaussian, dose }) => ({ y: gaussian, dose, near: dose + 1e-3 * Math.sin(gaussian * 100) }));
  const shared = await glm(twice, { response: "y", shrink: true, select: false });
  for (const name of ["dose", "near"]) assertClose(termOf(shared, name).estimate, 0.2, 0.06);

  const separated = await glm(
    rows.map(({ dose, site }) => ({ y: dose > 50, dose, site })),
    { response: "y", shrink: true },
  );
  assertFinite(separated);
  assert.ok(termOf(separated, "dose").estimate > 0.5);
  assert.ok(codesOf(separated).includes("separation"));
});

test("the paper's methods refuse it", async () => {
  await assertRefused(glm(rows, { ...optionsFor("binomial"), shrink: true, method: "forest" }), "bad_option", /shrink/);
});
