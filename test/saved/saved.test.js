// Results saved by version 1 keep working, and damaged or newer ones are refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, GemsError, impute, predict } from "gems-wasm";
import { assertClose, assertFinite, assertRefused } from "../support/assertions.js";
import { damaged, pathsOf } from "../support/damage.js";
import { example, fixture } from "../support/data.js";

const load = async (name) => JSON.parse(await fixture(`saved/${name}.v1.json`));
const [network, ranked, fit] = await Promise.all(["network", "network-rank", "fit"].map(load));
const [air, penguins] = await Promise.all(["airquality.csv", "penguins.csv"].map(example));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test("the saved network fills a hole with the conditional mean of its precision matrix", async () => {
  const node = Object.fromEntries(network.nodes.map((each) => [each.name, each]));
  let expected = node.Ozone.mean;
  for (const { source, target, precision } of network.edges) {
    const other = { [source]: target, [target]: source }.Ozone;
    if (other) expected -= (precision / node.Ozone.precision) * (air[0][other] - node[other].mean);
  }
  const [{ Ozone }] = await impute(network, [{ ...air[0], Ozone: null }]);
  assert.notEqual(expected, node.Ozone.mean);
  assertClose(Ozone, expected, 1e-8);
});

test("the saved network of ranks fills holes on the data's own scale", async () => {
  const [cool, hot] = await impute(ranked, [
    { Ozone: null, Wind: 15, Temp: 60 },
    { Ozone: null, Wind: 5, Temp: 95 },
  ]);
  assert.ok(cool.Ozone >= 1 && cool.Ozone < 20 && hot.Ozone > 70 && hot.Ozone <= 168, `${cool.Ozone}, ${hot.Ozone}`);
});

test("the saved fit predicts complete rows by its coefficients", async () => {
  const rows = penguins.filter(({ sex }) => sex !== null);
  const risks = await predict(fit, rows);
  rows.forEach((row, i) => {
    const [intercept, ...terms] = fit.coefficients;
    const value = ({ variable, level }) => (level === null ? row[variable] : Number(row[variable] === level));
    const odds = Math.exp(terms.reduce((sum, term) => sum + term.estimate * value(term), intercept.estimate));
    assertClose(risks[i], odds / (1 + odds), 1e-9);
  });
});

test("the saved fit's model of the predictors matches the data that it came from", async () => {
  const gentoo = penguins.filter(({ species, sex }) => species === "Gentoo" && sex !== null);
  const [row] = await impute(fit, [{ species: "Gentoo", island: null, flipper_length_mm: null }]);
  assert.equal(row.island, "Biscoe");
  assertClose(row.flipper_length_mm, mean(gentoo.map((each) => each.flipper_length_mm)), 2);
  const [light, heavy] = await predict(
    fit,
    [3000, 4600].map((body_mass_g) => ({ species: "Adelie", body_mass_g })),
  );
  assert.ok(light < 0.2 && heavy > 0.8, `${light}, ${heavy}`);
});

const USES = [
  ["impute", network, (result) => impute(result, air.slice(0, 12))],
  ["impute of ranks", ranked, (result) => impute(result, air.slice(0, 12), { draws: 1 })],
  ["impute", fit, (result) => impute(result, penguins.slice(0, 12))],
  ["predict", fit, (result) => predict(result, penguins.slice(0, 12))],
];
const RESAMPLINGS = [
  ["bootstrap", network, (result) => bootstrap(result, air, { resamples: 2, workers: 1 })],
  ["bootstrap", fit, (result) => bootstrap(result, penguins, { resamples: 2, workers: 1 })],
];

const DAMAGE = {
  ggm: [
    [["nodes"], undefined],
    [["edges"], undefined],
    [["nodes", 0, "precision"], -1],
    [["nodes", 0, "mean"], null],
    [["nodes", 0, "mean"], "41"],
    [["nodes", 1, "name"], "Ozone"],
    [["edges", 0, "target"], "nowhere"],
    [["edges", 0, "precision"], 1e6],
    [["edges", 0, "precision"], undefined],
  ],
  glm: [
    [["forest"], undefined],
    [["coefficients"], []],
    [["coefficients", 1], undefined],
    [["coefficients", 1, "estimate"], null],
    [["coefficients", 1, "estimate"], "2"],
    [["coefficients", 1, "variable"], "nothing"],
    [["family"], "gamma"],
    [["forest", "nodes", 0], undefined],
    [["forest", "nodes", 0, "levels", 2], undefined],
  ],
};

for (const [name, result, use] of [...USES, ...RESAMPLINGS]) {
  test(`${name} takes the saved ${result.kind} result, and refuses a newer or damaged one`, async () => {
    assertFinite(await use(result));
    await assertRefused(use({ ...result, formatVersion: 3 }), "bad_result", /newer/);
    await assertRefused(use(JSON.stringify(result)), "bad_result", /JSON\.parse/);
    const accepted = [];
    for (const [path, value] of [[["formatVersion"], undefined], [["kind"], "lm"], ...DAMAGE[result.kind]]) {
      const code = await use(damaged(result, path, value)).then(
        () => "accepted",
        (error) => error.code,
      );
      if (code !== "bad_result") accepted.push(`${path.join(".")} = ${JSON.stringify(value)}: ${code}`);
    }
    assert.deepEqual(accepted, []);
  });
}

for (const [name, result, use] of USES) {
  test(`${name} survives damage to any field of the ${result.kind} result`, async () => {
    const faults = [];
    for (const path of pathsOf(result)) {
      for (const value of [undefined, null, 0, -1, 1e308, "x", []]) {
        await use(damaged(result, path, value))
          .then(assertFinite)
          .catch((error) => {
            if (!(error instanceof GemsError) || error.code === "internal")
              faults.push(`${path.join(".")} = ${JSON.stringify(value)}: ${error.message}`);
          });
      }
    }
    assert.deepEqual(faults, []);
  });
}
