import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, glm, predict, report, validate } from "gems-wasm";
import { coefficientPlot } from "gems-wasm/plot";
import { document } from "../plot/support.js";
import { assertClose } from "../support/assertions.js";
import { example } from "../support/data.js";
import { figures, methods, rendered, tableOf } from "./support.js";

// A two-by-two table, whose odds ratio is (30 / 20) / (10 / 40) = 6.
const trial = Array.from({ length: 100 }, (_, i) => ({
  arm: i < 50 ? "control" : "treated",
  cured: i < 10 || i >= 70 ? "yes" : "no",
  income: 30_000 + 1000 * ((i * 37) % 50),
  dose: ((i * 13) % 20) / 1000,
  rare: Number(i % 25 === 0),
}));
const fit = await glm(trial, { response: "cured", columns: ["arm"], select: false });

test("a factor has its reference row and its odds ratio, with Woolf's interval", () => {
  const [control, treated] = tableOf(rendered(fit), /Odds ratios for cured = yes/);
  assert.deepEqual([control["Level or step"], control["Odds ratio (95% CI)"]], ["control", "1 (reference)"]);
  const margin = Math.exp(1.959964 * Math.sqrt(1 / 30 + 1 / 20 + 1 / 10 + 1 / 40));
  const expected = `6.00 (${(6 / margin).toFixed(2)} to ${(6 * margin).toFixed(1)})`;
  assert.deepEqual([treated["Odds ratio (95% CI)"], treated.p], [expected, "<0.001"]);
  assert.ok(coefficientPlot(fit, { document, ratios: true }).textContent.includes(expected));
});

test("levels, missing values and events are counted", async () => {
  const holed = trial.map((row, i) => (i >= 95 ? { ...row, arm: null } : row));
  const page = rendered(await glm(holed, { response: "cured", columns: ["arm"], select: false }));
  assert.deepEqual(
    tableOf(page, /Odds ratios/).map((row) => [row["Level or step"], row.Rows, row.Events].join()),
    ["control,50,10", "treated,45,25", "(missing),5,5"],
  );
  assert.match(
    page.textContent,
    /95 rows were complete.*chained equations.*60 \(60%\) had \w+ = no and 40 \(40%\) had \w+ = yes/s,
  );
});

test("ordinal, multinomial and count models say what their ratios are of", async () => {
  const grades = ["low", "mid", "high"];
  const rows = trial.map((row, i) => ({ ...row, grade: grades[(i % 7) % 3], visits: (i * i) % 11, ward: i % 20 }));
  const fitOf = (options) => glm(rows, { columns: ["arm"], select: false, ...options });
  const ordinal = await fitOf({ response: "grade", levels: { grade: grades } });
  assert.match(
    rendered(ordinal).textContent,
    /proportional odds.*a higher grade \(low < mid < high\).*Threshold mid\|high/s,
  );
  assert.match(coefficientPlot(ordinal, { document, width: 1200 }).textContent, /higher \(low < mid < high\)/);

  const multinomial = await fitOf({ response: "grade", levels: { grade: grades }, family: "multinomial" });
  const count = (arm, grade) => rows.filter((row) => row.arm === arm && row.grade === grade).length;
  const odds = (arm) => count(arm, "high") / count(arm, "low");
  const [, treated] = tableOf(rendered(multinomial), /grade = high, against low/);
  assertClose(figures(treated["Odds ratio (95% CI)"])[0], odds("treated") / odds("control"), 0.005);
  assert.equal(coefficientPlot(multinomial, { document }).querySelectorAll(".estimates circle").length, 2);

  const counts = await fitOf({ response: "visits", family: "negbin", exposure: "income", cluster: "ward" });
  assert.match(
    rendered(counts).textContent,
    /20 clusters of ward.*income was the offset.*cluster-robust.*θ.*Rate ratios/s,
  );
});

test("a number's effect is for a step that suits it, and an indicator has two levels", async () => {
  const numbers = await glm(trial, { response: "cured", exclude: ["arm"], select: false });
  const rows = tableOf(rendered(numbers), /Odds ratios/);
  assert.deepEqual(
    rows.map((row) => row["Level or step"]),
    ["per 10,000", "per 0.001", "0", "1"],
  );
  assert.deepEqual([rows.splice(2, 1)[0].Rows, rows[2].Rows], ["96", "4"]);
  [10_000, 0.001, 1].forEach((step, i) => {
    const high = Math.exp(step * numbers.coefficients[i + 1].confHigh);
    assertClose(figures(rows[i]["Odds ratio (95% CI)"])[2] / high, 1, 0.005);
  });
});

test("resamplings add their figures, and a kept predictor shows no share", async () => {
  const selected = await glm(trial, { response: "cured", keep: ["income"] });
  const stability = await bootstrap(selected, trial, { resamples: 10, workers: 1 });
  const validation = await validate(selected, trial, { folds: 4, workers: 1 });
  const page = rendered(selected, { bootstrap: stability, validation, format: "html" });
  const [arm, income] = tableOf(page, /Candidate/).map((row) => row["Selected in resamples"]);
  assert.deepEqual([arm, income], [`${Math.round(100 * stability.terms[1].inclusion)}%`, "forced"]);
  assert.deepEqual(tableOf(page, /Held-out/)[0], { Measure: "AUC", Value: validation.auc.toFixed(3) });
  assert.match(page.textContent, /kept income.*10 bootstrap resamples.*4-fold cross-validation/);
  assert.throws(() => report(fit, { bootstrap: stability }), { code: "bad_result" });
  assert.throws(() => report(fit, { validation: { ...validation, event: "no" } }), { code: "bad_result" });
});

test("the methods follow the options", async () => {
  const air = await example("airquality.csv");
  assert.match(methods(fit), /logistic regression of cured = yes \(against no\) to 100 rows.*no selection/);
  assert.doesNotMatch(methods(fit), /at random|overstate/);
  for (const [options, said, unsaid] of [
    [
      { response: "Ozone" },
      /linear regression of Ozone to 116 rows.*left out 37 rows without the response.*at random.*overstate/,
      /lasso/,
    ],
    [{ response: "Temp", method: "forest" }, /integrated out/, /chained/],
    [{ response: "Temp", method: "imputation" }, /means and modes.*group lasso.*\(BIC\)/, /at random/],
    [{ response: "Temp", family: "poisson", criterion: "aic" }, /a Poisson regression.*AIC/, /left out/],
  ]) {
    const text = methods(await glm(air, options));
    assert.match(text, said);
    assert.doesNotMatch(text, unsaid);
  }
});

test("an empty selection and a separated fit are reported without NaN", async () => {
  const separated = trial.map((row) => ({ ...row, cured: row.arm }));
  for (const [rows, columns, expected] of [
    [trial, ["income"], /kept 0 of 1 candidate predictor\./],
    [separated, ["arm"], /no interval.*Warnings/s],
  ]) {
    const text = report(await glm(rows, { response: "cured", columns }));
    assert.match(text, expected);
    assert.doesNotMatch(text, /NaN|undefined|null|Infinity/);
  }
});

test("the printed equation gives the model's own prediction, also beside a large intercept", async () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({ year: 1960 + i, level: 0.123456 * i + (i % 3) }));
  const fit = await glm(rows, { response: "level", columns: ["year"] });
  const [intercept, slope] = tableOf(rendered(fit), /whole model/).map((row) => figures(row.Coefficient)[0]);
  const [expected] = await predict(fit, [{ year: 2000 }]);
  assert.ok(Math.abs(intercept + 2000 * slope - expected) < 0.005);
});
