import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, ggm, glm, impute, predict } from "gems-wasm";
import { codesOf } from "../support/assertions.js";
import { chain } from "../support/chain.js";
import { pathsOf } from "../support/damage.js";
import { example } from "../support/data.js";

const penguins = await example("penguins.csv");
const network = await ggm(penguins);
const fit = await glm(penguins, { response: "sex" });
const copy = (value) => JSON.parse(JSON.stringify(value));

test("on a complete row, predict is the logistic of the coefficients", async () => {
  const [row] = penguins;
  const eta = fit.coefficients.reduce((sum, { variable, level, estimate }, k) => {
    const x = level === null ? row[variable] : Number(row[variable] === level);
    return sum + estimate * (k === 0 ? 1 : x);
  }, 0);
  const risks = await predict(copy(fit), penguins);
  assert.equal(risks.length, penguins.length);
  assert.ok(Math.abs(risks[0] - 1 / (1 + Math.exp(-eta))) < 1e-12);
  assert.deepEqual(copy(risks), risks);
});

test("predict gives one number for each row, even with no known column", async () => {
  const risks = await predict(fit, [{ other: 1 }, { other: 2 }]);
  assert.deepEqual(codesOf(risks), ["absent_column"]);
  assert.ok(risks.length === 2 && risks.every((risk) => Math.abs(risk - 0.5) < 0.1));
});

test("impute gives the conditional mean of a pair", async () => {
  const pair = await ggm(chain({ columns: 2 }));
  const [a, b] = pair.nodes;
  const [row] = await impute(pair, [{ x0: 1.5, x1: null, note: "kept" }]);
  assert.ok(Math.abs(row.x1 - (b.mean - (pair.edges[0].precision / b.precision) * (1.5 - a.mean))) < 1e-12);
  assert.deepEqual({ ...row, x1: null }, { x0: 1.5, x1: null, note: "kept" });
});

test("draws fill every hole, leave the rest, differ from each other and follow the seed", async () => {
  const tables = await impute(fit, penguins, { draws: 3, seed: 7 });
  assert.equal(tables.length, 3);
  for (const rows of tables) {
    for (const [i, row] of penguins.entries()) {
      for (const [name, cell] of Object.entries(row)) {
        if (cell === null) assert.equal(typeof rows[i][name], typeof penguins[0][name]);
        else assert.equal(rows[i][name], cell);
      }
    }
  }
  assert.notDeepEqual(tables[0], tables[1]);
  assert.deepEqual(await impute(copy(fit), penguins, { draws: 3, seed: 7 }), tables);
  assert.notDeepEqual(await impute(fit, penguins, { draws: 3, seed: 8 }), tables);
});

test("impute takes the table as it was at the call", async () => {
  const columns = () => ({ bill_length_mm: [40, 45], body_mass_g: [null, 4000] });
  const rows = () => [{ bill_length_mm: 40, body_mass_g: null }, { bill_length_mm: 45 }];
  for (const [make, change] of [
    [columns, (data) => data.body_mass_g.reverse()],
    [rows, (data) => data.shift()],
  ]) {
    const data = make();
    const pending = impute(network, data);
    change(data);
    assert.deepEqual(await pending, await impute(network, make()));
  }
});

test("the limit on draws counts the columns that the model lacks, as each draw copies them", async () => {
  const notes = Object.fromEntries(Array.from({ length: 500 }, (_, j) => [`note${j}`, new Uint8Array(100)]));
  const data = { ...notes, body_mass_g: new Array(100).fill(null) };
  await assert.rejects(impute(network, data, { draws: 1000 }), { code: "too_large", message: /50,100,000 cells/ });
});

test("calls that use a result keep their place in the queue", async () => {
  const order = [];
  const calls = [predict(fit, penguins), impute(fit, penguins), ggm(penguins), predict(fit, penguins)];
  await Promise.all(calls.map((call, k) => call.then(() => order.push(k))));
  assert.deepEqual(order, [0, 1, 2, 3]);
});

const uses = [
  [network, impute],
  [network, (model, data) => bootstrap(model, data, { resamples: 1 })],
  [fit, predict],
  [fit, impute],
  [fit, (model, data) => bootstrap(model, data, { resamples: 1 })],
];

test("what is no result, or a newer one, is refused with the remedy", async () => {
  for (const [model, use] of uses) {
    const circular = { ...model };
    circular.self = circular;
    for (const [given, message] of [
      [undefined, /not a result: it is undefined/],
      [penguins, /Pass what ggm or glm gave, then the data/],
      [JSON.stringify(model), /JSON\.parse/],
      [Promise.resolve(model), /Await/],
      [{ ...model, kind: "pca" }, /kind "pca"/],
      [{ kind: model.kind, formatVersion: 3 }, /formatVersion 3.*newer.*Update/],
      [{ ...model, formatVersion: "1" }, /damaged: formatVersion is "1"/],
      [circular, /no longer plain JSON/],
    ]) {
      await assert.rejects(use(given, penguins), { code: "bad_result", message });
    }
  }
  await assert.rejects(predict(network, penguins), { code: "bad_result", message: /Use impute/ });
});

test("a result that has lost any one value is refused, or gives the same answer", async () => {
  const rows = penguins.slice(0, 12);
  for (const model of [network, fit]) {
    const expected = await impute(model, rows);
    for (const path of pathsOf(model)) {
      // JSON writes a number that is not finite as null.
      for (const lost of [undefined, null, {}]) {
        const damaged = copy(model);
        path.slice(0, -1).reduce((value, key) => value[key], damaged)[path.at(-1)] = lost;
        await impute(damaged, rows).then(
          (filled) => assert.deepEqual(filled, expected, `${path} = ${lost}`),
          (error) => assert.equal(error.code, "bad_result", `${path} = ${lost}: ${error.message}`),
        );
      }
    }
  }
});

test("every use names the place of the damage, and lets a note pass", async () => {
  for (const [model, use] of uses) {
    const [list, field] = model.kind === "ggm" ? ["edges", "precision"] : ["coefficients", "estimate"];
    const damaged = copy(model);
    damaged[list][1][field] = Number.NaN;
    await assert.rejects(use(damaged, penguins), {
      code: "bad_result",
      message: new RegExp(`${list}\\[1\\]\\.${field} is null`),
    });
    damaged[list][1] = { ...model[list][1], source: "absent", variable: "absent" };
    await assert.rejects(use(damaged, penguins), { code: "bad_result" });
    assert.deepEqual(await use({ ...model, note: { by: "a user" } }, penguins), await use(model, penguins));
  }
});
