// The options event, levels, exposure and cluster, and the choice of a family.

import assert from "node:assert/strict";
import { test } from "node:test";
import { glm, predict } from "gems-wasm";
import { random } from "../../bench/designs/simulate.mjs";
import { assertClose, assertRefused, assertWarned } from "../support/assertions.js";
import { holed, optionsFor, rows, termOf } from "./support.js";

const recoded = (name, recode, table = holed) => table.map((row, i) => ({ ...row, [name]: recode(row[name], i) }));

test("event models the other value, however it is typed", async () => {
  const options = optionsFor("binomial");
  const usual = await glm(holed, options);
  const risks = await predict(usual, holed);
  for (const [values, event] of [
    [["Died", "Survived"], "Died"],
    [["Died", "Survived"], " died"],
    [[0, 1], 0],
    [[0, 1], "0"],
    [[false, true], false],
    [["FALSE", "TRUE"], false],
  ]) {
    const fit = await glm(
      recoded("binomial", (y) => values[y]),
      { ...options, event },
    );
    assert.deepEqual([fit.event, fit.reference], values.map(String));
    for (const { term, estimate } of usual.coefficients) assertClose(termOf(fit, term).estimate, -estimate, 1e-6);
    for (const [i, risk] of (await predict(fit, holed)).entries()) assertClose(risk, 1 - risks[i], 1e-6);
  }
});

test("levels sets a predictor's reference, and an ordinal response's order", async () => {
  const options = optionsFor("ordinal");
  const usual = await glm(rows, options);
  const grades = ["top", "good", "poor", "bad"];
  const levels = { ordinal: grades, site: ["west", "east", "north"] };
  const fit = await glm(
    recoded("ordinal", (y) => grades[4 - y], rows),
    { ...options, family: undefined, levels },
  );
  assert.deepEqual([fit.family, fit.outcomes.map(({ level }) => level)], ["ordinal", grades]);
  assertClose(termOf(fit, "dose").estimate, -termOf(usual, "dose").estimate, 1e-8);
  assertClose(termOf(fit, "siteeast").estimate, termOf(usual, "sitewest").estimate, 1e-8);
  const [[got], [want]] = await Promise.all([predict(fit, rows), predict(usual, rows)]);
  assertClose(got.top, want[4], 1e-8);
});

test("text of three levels is multinomial, unless it is a known scale", async () => {
  const options = { ...optionsFor("multinomial"), family: undefined };
  const fit = await glm(holed, options);
  assert.deepEqual([fit.family, fit.reference, fit.event], ["multinomial", "cyst", null]);
  const scale = ["Never", "Sometimes", "Often", "Always"];
  const worded = await glm(
    recoded("ordinal", (y) => scale[y - 1]),
    { ...options, response: "ordinal" },
  );
  assert.deepEqual([worded.family, Object.keys((await predict(worded, holed))[0])], ["ordinal", scale]);
});

test("a level may have any name", async () => {
  const table = recoded("multinomial", (y) => ({ cyst: "__proto__", polyp: "constructor" })[y] ?? y);
  const [chances] = await predict(await glm(table, optionsFor("multinomial")), table);
  assert.deepEqual(Object.keys(chances).sort(), ["__proto__", "constructor", "ulcer"]);
});

test("a prediction is in proportion to the exposure, which is 1 if absent", async () => {
  const fit = await glm(holed, optionsFor("negbin"));
  const [one, three] = await predict(
    fit,
    [1, 3].map((years) => ({ ...holed[0], years })),
  );
  assertClose(three, 3 * one, 1e-9);
  const rates = await predict(fit, [{ ...holed[0], years: null }]);
  assert.equal(rates[0], one);
  assertWarned(rates, "missing_exposure", /"years"/);
});

test("rows that lack their exposure or cluster are left out, with a warning", async () => {
  const options = { ...optionsFor("poisson"), cluster: "patient" };
  for (const [name, code] of [
    ["years", "missing_exposure"],
    ["patient", "missing_cluster"],
  ]) {
    const fit = await glm(
      recoded(name, (value, i) => (i < 3 ? null : value)),
      options,
    );
    assert.equal(fit.n, holed.length - 3);
    assertWarned(fit, code, new RegExp(name));
  }
});

test("with cluster, what is fixed for each patient is seldom selected by chance", async () => {
  const count = { without: 0, with: 0 };
  for (let seed = 1; seed <= 8; seed++) {
    const rng = random(seed);
    const visits = Array.from({ length: 40 }, (_, patient) => {
      const [risk, a, b, c] = Array.from({ length: 4 }, rng.normal);
      return Array.from({ length: 15 }, () => ({ id: `p${patient}`, y: risk + rng.normal(), a, b, c }));
    }).flat();
    count.without += (await glm(visits, { response: "y" })).selected.length;
    count.with += (await glm(visits, { response: "y", cluster: "id" })).selected.length;
  }
  assert.ok(count.without >= 6 && count.with <= 4, JSON.stringify(count));
});

test("an option that does not suit is an error that names the cause", async () => {
  const [binomial, poisson] = ["binomial", "poisson"].map(optionsFor);
  for (const [table, options, code, pattern] of [
    [holed, { ...binomial, event: 2 }, "bad_option", /event.*2/],
    [holed, { ...binomial, event: [1] }, "bad_option", /event/],
    [holed, { ...poisson, event: 1 }, "bad_option", /event/],
    [holed, { ...binomial, exposure: "years" }, "bad_option", /exposure/],
    [holed, { ...poisson, exposure: "year" }, "unknown_column", /"years"/],
    [holed, { ...poisson, exposure: "poisson" }, "bad_option", /exposure/],
    [holed, { ...poisson, cluster: "years" }, "bad_option", /"years"/],
    [recoded("years", (years) => -years), poisson, "bad_data", /"years"/],
    [recoded("patient", () => 1), { ...poisson, cluster: "patient" }, "bad_data", /"patient"/],
    [holed, { ...optionsFor("ordinal"), method: "forest" }, "bad_option", /ordinal/],
  ]) {
    await assertRefused(glm(table, options), code, pattern);
  }
});
