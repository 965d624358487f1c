// Every refit takes the result's own options, whatever they are.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, glm, validate } from "gems-wasm";
import { chain } from "../support/chain.js";

const { x0, x1, x2 } = chain({ rows: 240, columns: 3, missing: 0 });
const level = (value) => (value < -0.4 ? "low" : value < 0.5 ? "mid" : "high");
const time = x0.map((_, i) => 1 + (i % 5));
const table = {
  x: x0.map((value, i) => (i % 10 === 0 ? null : value)),
  kind: x0.map((_, i) => "ab"[i % 2]),
  grade: x1.map(level),
  code: x1.map((value) => Math.max(-1, Math.min(1, Math.round(value))) / 2),
  count: x1.map((value, i) => Math.round(time[i] * Math.exp(value))),
  sick: x1.map((value) => (value > 0 ? "yes" : "no")),
  time,
};
const levels = { grade: ["low", "mid", "high"] };

const fits = {
  ordinal: { response: "grade", levels },
  "ordinal numbers": { response: "code", family: "ordinal" },
  multinomial: { response: "grade", family: "multinomial", levels },
  negbin: { response: "count", family: "negbin", exposure: "time" },
  "chosen event and reference": { response: "sick", event: "no", levels: { kind: ["b", "a"] } },
};
for (const [name, options] of Object.entries(fits)) {
  test(`${name}: every coefficient is resampled, and held-out rows are predicted better than by no predictor`, async () => {
    const fit = await glm(table, { columns: ["x", "kind"], keep: ["kind"], draws: 20, ...options });
    const { terms, warnings } = await bootstrap(fit, table, { resamples: 20, workers: 1 });
    assert.deepEqual(warnings, []);
    const named = ({ term, variable, level, outcome, estimate }) => [term, variable, level, outcome, estimate];
    assert.deepEqual(terms.map(named), fit.coefficients.map(named));
    for (const { term, estimate, low, high } of terms) assert.ok(low < estimate && estimate < high, term);

    const { logLoss, nullLogLoss, auc, r2, predictions } = await validate(fit, table, { folds: 4, workers: 1 });
    assert.ok(
      logLoss < nullLogLoss - 0.03 && (auc > 0.65 || r2 > 0.2),
      JSON.stringify([logLoss, nullLogLoss, auc, r2]),
    );
    if (fit.outcomes?.length > 2) {
      assert.deepEqual(Object.keys(predictions[0]).sort(), fit.outcomes.map(({ level }) => level).sort());
    }
  });
}

test("a level of the response that one row has is left unestimated or unpredicted, never mistaken for another", async () => {
  const rare = { x: x0, grade: table.grade.with(0, "extreme") };
  const fit = await glm(rare, { response: "grade", levels: { grade: ["extreme", ...levels.grade] } });
  const { terms } = await bootstrap(fit, rare, { resamples: 20, workers: 1 });
  assert.ok(terms[0].high < terms[1].low && terms[1].high < terms[2].low);
  const { predictions, logLoss } = await validate(fit, rare, { folds: 4, workers: 1 });
  assert.ok(predictions[0].extreme === 0 && logLoss < 2);
});

test("the rows of a cluster are drawn and held out together", async () => {
  // Each of 24 people is entered ten times, and their code would give the response away.
  const person = x0.map((_, i) => `p${i % 24}`);
  const copies = { person, x: x0.map((_, i) => x0[i % 24]), y: x0.map((_, i) => x2[i % 24] + x1[i] / 100) };
  const width = async (options) => {
    const { terms } = await bootstrap(await glm(copies, { response: "y", select: false, ...options }), copies, {
      resamples: 60,
      workers: 1,
    });
    return terms[1].high - terms[1].low;
  };
  assert.ok((await width({ cluster: "person" })) > 2 * (await width({ exclude: ["person"] })));

  const coded = { ...copies, code: person };
  const options = { response: "y", columns: ["code"], categorical: ["code"], select: false };
  const explained = async (own) =>
    (await validate(await glm(coded, { ...options, ...own }), coded, { folds: 4, workers: 1 })).r2;
  assert.ok((await explained({})) > 0.99);
  assert.ok((await explained({ cluster: "person" })) < 0.1);
});
