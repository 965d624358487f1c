// Every refit takes the result's own options, whatever they are.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, compare, ggm, glm, impute, validate } from "gems-wasm";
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

// The alphabet would put these answers in another order. Only one person gave the last.
const scale = ["calm", "uneasy", "afraid", "panicked"];
const answers = {
  worry: x0.map((value, i) => (i === 0 ? scale[3] : i % 9 === 1 ? null : scale[(value > -0.4) + (value > 0.5)])),
  x1,
  x2,
  half: x0.map((_, i) => i % 2),
};
const networks = {
  levels: {},
  latent: { transform: "latent" },
  "latent and shrink": { transform: "latent", shrink: true },
};
for (const [name, options] of Object.entries(networks)) {
  test(`${name}: labelled answers are resampled, dropped, compared and imputed in their order`, async () => {
    const own = { exclude: ["half"], levels: { worry: scale }, ...options };
    const network = await ggm(answers, own);
    const { edges, failed } = await bootstrap(network, answers, { resamples: 15, workers: 1 });
    const { inclusion, low, estimate, high } = edges.find(
      ({ source, target }) => source === "worry" && target === "x1",
    );
    assert.ok(failed === 0 && inclusion === 1 && 0.2 < low && low < estimate && estimate < high);

    const { curve } = await bootstrap(network, answers, { type: "cases", resamples: 10, workers: 1 });
    assert.ok(curve.length === 10 && curve[0].edges.mean > 0.98);

    const comparison = await compare(network, answers, { by: "half", resamples: 19, workers: 1 });
    assert.ok(comparison.failed === 0 && comparison.structure.pValue > 0.05);
    const odd = Object.fromEntries(Object.entries(answers).map(([key, all]) => [key, all.filter((_, i) => i % 2)]));
    const alone = await ggm(odd, { ...own, levels: { worry: scale.slice(0, 3) } });
    assert.deepEqual(comparison.networks[1].edges, alone.edges);

    const [filled] = await impute(network, answers, { draws: 1, refit: true });
    assert.ok(filled.every(({ worry }) => scale.includes(worry)));
  });
}
