// Tables on which a correct fit misleads get a warning, and sound ones do not.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ggm, glm } from "gems-wasm";
import { FAULTS, SOUND } from "../../bench/designs/faults.mjs";
import { random } from "../../bench/designs/simulate.mjs";
import { assertWarned, codesOf } from "../support/assertions.js";
import { example } from "../support/data.js";

const CODES = new Set(Object.values(FAULTS).map(([code]) => code));
const alarms = ({ warnings }) => warnings.filter(({ code }) => CODES.has(code));
const fits = {
  ggm: (data, options) => ggm(data, { maxIterations: 50, ...options }),
  glm: (data, options) => glm(data, { response: "y", ...options }),
};
const planted = (name) => FAULTS[name][2](random(101));

for (const [name, [code, first, , kinds = ["ggm", "glm"]]] of Object.entries(FAULTS)) {
  test(`${name}: ${code}`, async () => {
    for (const kind of kinds) {
      const { columns } = assertWarned(await fits[kind](planted(name)), code);
      if (first !== null) assert.equal(columns[0], first);
    }
  });
}

for (const [name, design] of Object.entries(SOUND)) {
  test(`${name}: no alarm`, async () => {
    for (const fit of Object.values(fits)) assert.deepEqual(alarms(await fit(design(random(101)))), []);
  });
}

test("real tables without these faults raise no alarm", async () => {
  const responses = {
    airquality: "Ozone",
    bfi: "age",
    credit_data: "Status",
    pbc: "albumin",
    penguins: "sex",
    pima: "diabetes",
  };
  for (const [name, response] of Object.entries(responses)) {
    const rows = await example(`${name}.csv`);
    assert.deepEqual([...alarms(await ggm(rows)), ...alarms(await glm(rows, { response }))], [], name);
  }
});

test("a derived column is named with all its parts and no others, and the remedy ends the warning", async () => {
  const data = planted("mean of items, to two decimals");
  const [{ columns }, ...others] = alarms(await ggm(data));
  assert.deepEqual([columns, others], [["score", "q1", "q2", "q3", "q4", "q5", "q6"], []]);
  assert.deepEqual(alarms(await ggm(data, { exclude: ["score"] })), []);
});

test("a response made from its predictors is named last, and a square beside its measure passes", async () => {
  const data = planted("body mass index");
  assert.deepEqual(assertWarned(await glm(data, { response: "score" }), "derived_column").columns, [
    "height",
    "weight",
    "score",
  ]);
  const square = data.height.map((height) => height * height);
  assert.deepEqual(alarms(await fits.glm({ ...data, square })), []);
});

test("subscales and their grand total are each named", async () => {
  const [a, b] = [1, 2].map((seed) => FAULTS["total with slips of one"][2](random(seed)));
  for (const values of Object.values(b)) values.reverse();
  const second = Object.fromEntries(Object.entries(b).map(([name, values]) => [`${name}b`, values]));
  const grand = a.score.map((score, i) => Number(((score + b.score[i]) / 12).toFixed(2)));
  const named = alarms(await fits.ggm({ ...a, ...second, grand })).map(({ columns }) => columns[0]);
  assert.deepEqual(named.sort(), ["grand", "score", "scoreb"]);
});

test("an identifier is named even when it is excluded", async () => {
  const data = planted("visits, numbered subjects");
  const [{ columns, message }, ...others] = alarms(await fits.glm(data, { columns: ["a", "pulse"] }));
  assert.deepEqual([columns, others], [["subject_id"], []]);
  assert.match(message, /40 different values in 240 rows.*option cluster/);
});

test("wild rows are numbered as in the table passed, and the rank transform ends the warning", async () => {
  const data = planted("one lost decimal point");
  for (const values of Object.values(data)) values[3] = null;
  for (const fit of Object.values(fits)) assertWarned(await fit(data), "outlying_rows", /^Row 31 holds/);
  const wild = planted("2% of wild rows");
  const [, rows] = assertWarned(await ggm(wild), "outlying_rows").message.match(/^Rows ([\d, ]+)/);
  assert.deepEqual(
    rows.split(",").map((row) => row % 50),
    Array(8).fill(10),
  );
  assert.deepEqual(alarms(await ggm(wild, { transform: "rank" })), []);
});

test("a cross-table with a row for each cell is told from a table of cases", async () => {
  const cells = Array.from({ length: 24 }, (_, i) => ({
    y: i % 2,
    dose: (i >> 1) % 3,
    site: "abcd"[Math.floor(i / 6)],
    Freq: (7 * i) % 19,
  }));
  for (const fit of Object.values(fits))
    assert.deepEqual(assertWarned(await fit(cells), "frequency_column").columns, ["Freq"]);
  for (const result of [await glm(cells, { response: "Freq" }), await fits.glm([...cells, ...cells])]) {
    assert.ok(!codesOf(result).includes("frequency_column"));
  }
});
