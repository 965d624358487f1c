// Imputation gives only values that the column could hold, in the column's shape.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ggm, glm, impute, readTable } from "gems-wasm";
import { assertClose, assertRefused, assertWarned } from "../support/assertions.js";
import { example } from "../support/data.js";
import { randomness } from "../support/random.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const share = (values, test) => values.filter(test).length / values.length;
const fillsOf = (tables, rows, name) =>
  tables.flatMap((table) => table.filter((_, i) => rows[i][name] === null).map((row) => row[name]));
const released = (result) =>
  JSON.parse(JSON.stringify(result, (key, value) => (/support$/i.test(key) ? undefined : value)));

/** Columns of many shapes that follow one trait. All but `anchor` lose 30% of their values. */
function shapes(n = 1500) {
  const { normal, uniform } = randomness(4);
  const records = {
    dose: (z) => Math.exp(0.8 * z),
    debt: (z) => Math.max(0, Math.round(900 * z)),
    answer: (z) => 1 + [-0.2, 0.5, 1, 1.6].filter((cut) => z > cut).length,
    flag: (z) => Number(z > 0.8),
    percent: (z) => Math.min(100, 85 + 20 * z),
  };
  const whole = Array.from({ length: n }, () => {
    const trait = normal();
    const values = Object.entries(records).map(([name, record]) => [name, record(0.7 * trait + 0.7 * normal())]);
    return { anchor: trait + 0.5 * normal(), ...Object.fromEntries(values) };
  });
  const hide = ([name, value]) => [name, name !== "anchor" && uniform() < 0.3 ? null : value];
  return { whole, rows: whole.map((row) => Object.fromEntries(Object.entries(row).map(hide))) };
}
const { whole, rows } = shapes();
const POSSIBLE = {
  dose: (value) => value > 0,
  debt: (value) => value >= 0,
  answer: (value) => [1, 2, 3, 4, 5].includes(value),
  flag: (value) => value === 0 || value === 1,
  percent: (value) => value >= 0 && value <= 100,
};
const results = {
  network: await ggm(rows),
  "network of ranks": await ggm(rows, { transform: "rank" }),
  regression: await glm(rows, { response: "anchor" }),
  "regression of a dose": await glm(rows, { response: "dose" }),
};

for (const [kind, result] of Object.entries(results)) {
  test(`a ${kind} fills only possible values, with or without a record of them`, async () => {
    for (const model of [result, released(result)]) {
      const tables = [await impute(model, rows), ...(await impute(model, rows, { draws: 3 }))];
      for (const [name, possible] of Object.entries(POSSIBLE))
        assert.equal(share(fillsOf(tables, rows, name), possible), 1, name);
    }
  });

  test(`the draws of a ${kind} have each column's distribution`, async () => {
    const tables = await impute(result, rows, { draws: 5 });
    for (const name of Object.keys(POSSIBLE)) {
      const [drawn, real] = [fillsOf(tables, rows, name), whole.map((row) => row[name])];
      for (const cut of real.slice(0, 40)) {
        const below = (value) => value <= cut;
        assertClose(share(drawn, below), share(real, below), 0.1);
      }
    }
  });

  test(`a ${kind} knows the possible values when a table of one row shows none`, async () => {
    const lone = [{ anchor: -4, dose: null, debt: null, answer: null, flag: null, percent: null }];
    const tables = [await impute(result, lone), ...(await impute(result, lone, { draws: 40 }))];
    for (const [name, possible] of Object.entries(POSSIBLE))
      assert.equal(share(fillsOf(tables, lone, name), possible), 1, name);
  });
}

test("draws keep each column's relation with the others", async () => {
  const tables = await impute(results.network, rows, { draws: 10 });
  for (const name of Object.keys(POSSIBLE)) {
    const moment = (table) =>
      mean(table.map((row) => row[name] * row.anchor)) -
      mean(table.map((row) => row[name])) * mean(table.map((row) => row.anchor));
    assertClose(mean(tables.map(moment)) / moment(whole), 1, 0.1);
  }
});

test("insulin is never negative, and does not pile up at its least value", async () => {
  const pima = await example("pima.csv");
  const drawn = fillsOf(await impute(await ggm(pima), pima, { draws: 5 }), pima, "insulin");
  assert.ok(drawn.every((value) => value >= 14 && Number.isInteger(value)));
  assert.ok(share(drawn, (value) => value <= 20) < 0.05);
});

test("a damaged support is refused", async () => {
  for (const change of [{ low: 1e9 }, { values: [3, 2] }, { values: null }]) {
    const network = structuredClone(results.network);
    Object.assign(network.nodes[1].support, change);
    await assertRefused(impute(network, rows), "bad_result", /support/);
  }
});

test("a limit is known however it is written", async () => {
  const some = whole.slice(0, 200);
  const sides = { "-1": ["＜0.4", "< LOD (0.4)", "<NWG", "0.4 U", "<0,4 µg/m³", "below detection"], 1: ["4+", "≥ 4"] };
  for (const [side, texts] of Object.entries(sides)) {
    const beyond = (dose) => (side < 0 ? dose < 0.41 : dose > 4);
    for (const text of texts) {
      const data = some.map(({ dose, anchor }) => ({
        anchor,
        dose: dose < 0.4 === side < 0 && beyond(dose) ? text : dose,
      }));
      const network = await ggm(data);
      assertWarned(network, "censored_values");
      const fills = (await impute(network, data)).filter((_, i) => data[i].dose === text);
      assert.ok(fills.length > 0 && fills.every(({ dose }) => beyond(dose)), text);
    }
  }
});

test("values beyond a limit get a warning, and are filled on their own side of it", async () => {
  const text = ({ dose }) => (dose < 0.4 ? "<0.4" : dose > 4 ? "> 4" : dose.toFixed(3));
  const some = whole.slice(0, 300);
  const cells = some.map((row) => ({ dose: text(row), anchor: row.anchor, debt: row.debt === 0 ? "<LOD" : row.debt }));
  const file = await readTable(`dose,anchor,debt\n${cells.map((row) => Object.values(row)).join("\n")}`);
  const leastDebt = Math.min(...some.map(({ debt }) => debt || Infinity));
  for (const data of [cells, file]) {
    for (const result of [await ggm(data), await glm(data, { response: "anchor" })]) {
      assertWarned(result, "censored_values", /"dose".*not missing at random/);
      for (const table of [await impute(result, data), ...(await impute(result, data, { draws: 3 }))]) {
        for (const [i, { dose, debt }] of table.entries()) {
          if (some[i].dose < 0.4) assert.ok(dose > 0 && dose < 0.4, `${dose}`);
          if (some[i].dose > 4) assert.ok(dose > 4, `${dose}`);
          if (some[i].debt === 0) assert.ok(debt >= 0 && debt < leastDebt, `${debt}`);
        }
      }
    }
  }
});
