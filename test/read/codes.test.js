// What surveys and statistical offices write in place of a plain number.

import assert from "node:assert/strict";
import { test } from "node:test";
import { describeColumns, glm, readTable } from "gems-wasm";
import { assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { randomness } from "../support/random.js";
import { delimited } from "./support.js";

const repeat = (count, cell) => Array.from({ length: count }, (_, i) => cell(i));
const times = (count, cell) => repeat(count, () => cell);
const valuesOf = (table, name) => table.map((row) => row[name]);
const advice = ({ message }) => JSON.parse(message.match(/\{.*\}/)[0]);

/** Reads an object of columns as a file. */
function read(columns, options) {
  const lists = Object.values(columns);
  const rows = lists[0].map((_, i) => [...lists.map((cells) => cells[i]), i + 0.5]);
  return readTable(delimited([[...Object.keys(columns), "z"], ...rows], { missing: "" }), options);
}

test("refusal codes and fill values are suspected, and the advice removes them alone", async () => {
  const scale = (low, high) => repeat(120, (i) => low + (i % (high - low + 1)));
  const cases = [
    [scale(1, 2), [7, 9, 9]],
    [scale(1, 5), [7, 8, 8]],
    [scale(1, 5), times(4, 8)],
    [scale(1, 7), times(4, 9)],
    [scale(0, 1), times(5, -1)],
    [scale(0, 14), times(5, -1)],
    [scale(1, 5), [-3, -3, -1, -1]],
    [scale(0, 1), [-1, -1, -2, -2]],
    [scale(1, 4), [6, 7, 8, 8, 9, 9]],
    [scale(1, 5), [-91, -91, 995, 995]],
    [scale(0, 20), [255, 255, -999.25]],
    [scale(0, 10), [77, 77, 88, 88]],
    [scale(1, 5), [-2147483648]],
    [scale(-9, 9), [9.96921e36]],
  ];
  for (const [answers, codes] of cases) {
    const x = [...answers, ...codes];
    const missing = advice(assertWarned(await read({ x }), "suspect_code"));
    const mended = await read({ x, hours: x.map((_, i) => i % 12) }, { missing });
    assert.deepEqual([valuesOf(mended, "x"), mended.warnings], [[...answers, ...codes.map(() => null)], []]);
    assert.ok(!valuesOf(mended, "hours").includes(null));
  }
});

test("real counts, two-sided scales and engine sizes are seldom suspected", () => {
  const { uniform, normal } = randomness(5);
  const poisson = (mean) => {
    let count = 0;
    for (let product = uniform(); product > Math.exp(-mean); product *= uniform()) count++;
    return count;
  };
  const counts = repeat(600, (k) => repeat([40, 150, 600][k % 3], () => poisson(1 + k / 200)));
  const suspected = counts.filter((x) => describeColumns({ x }).warnings.length > 0);
  assert.ok(counts.filter((x) => [7, 9].includes(Math.max(...x))).length > 150);
  assert.ok(suspected.length <= 3, `${suspected.length} of 600`);
  for (const points of [
    [-3, -2, -1, 0, 1, 2, 3],
    [-2, -1, 1, 2],
    [3, 4, 5, 6, 8],
    [1, 3, 5, 7, 9],
    [0, 0, 0, 1, 2, 3, 4, 5, 6, 7],
    [0, 0, 0, 1, 2, 3, 4, 5, 7, 7],
    ...repeat(20, () => repeat(200, () => Math.round(12 + 7 * normal()))),
  ]) {
    assert.deepEqual(
      describeColumns({ x: repeat(200, (i) => points[i % points.length]) }).warnings,
      [],
      String(points),
    );
  }
});

test("a code for all columns reports what it took from each", async () => {
  const columns = { sleep: [7, 9, 8, 9], health: [1, 2, 9, 3] };
  assertWarned(
    await read(columns, { missing: [9] }),
    "missing_codes",
    /2 from "sleep", 1 from "health".*"health": \[9\]/,
  );
  await assertRefused(read(columns, { missing: { helth: [9] } }), "unknown_column", /Did you mean "health"/);
  await assertRefused(read(columns, { missing: { health: 9 } }), "bad_option", /Option missing/);
});

test("worded points of a numeric scale are scored", async () => {
  const scales = [
    [1, "Not at all", 2, 3, 4, 5, 6, "Very much"],
    [0, "Never", 1, 2, 3, "Always"],
    [1, "Strongly disagree", 2, 3, "Neutral", 5, 6, "Strongly agree"],
    [-2, "Very dissatisfied", -1, 0, 1, "Very satisfied"],
    [0, "No pain", 1, 2, 3, "Worst possible pain"],
    [1, "Gar nicht", 2, 3, 4, "Sehr"],
    [1, "1 - Calm", 2, 3, 4, "5 - Tense"],
    [1, "Calm (1)", 2, 3, 4, "Tense (5)"],
  ];
  for (const [low, ...points] of scales) {
    const x = repeat(42, (i) => points[i % points.length]);
    const table = await read({ x });
    assert.deepEqual(
      [valuesOf(table, "x"), codesOf(table)],
      [x.map((point) => low + points.indexOf(point)), ["scale_ends"]],
    );
    assert.deepEqual(codesOf(describeColumns({ x })), ["scale_ends"]);
  }
  const items = await read({
    x: repeat(40, (i) => [2, 3, 4, "Very much"][i % 4]),
    y: repeat(40, (i) => [4, 5, 6, "Very much"][i % 4]),
  });
  assert.equal(items[3].x, 7, "another item shows the length of the scale");
});

test("Eurostat's flags are dropped, but grades keep their letters", async () => {
  const table = await readTable(
    "unit,geo\\time\t2019 \t2020 \nNR,AT\t: \t615 b\nNR,BE\t12.5 ep\t: c\nNR,CZ\t665 \t840 \nNR,DE\t7 \t9 p\n",
  );
  assert.deepEqual(
    [valuesOf(table, "2019"), valuesOf(table, "2020")],
    [
      [null, 12.5, 665, 7],
      [615, null, 840, 9],
    ],
  );
  assertWarned(table, "value_flags", /"2020".*"b", "c", "p"/);
  assert.equal((await read({ x: repeat(30, (i) => ["1", "2 b", "2", "3 c"][i % 4]) }))[1].x, "2 b");
  for (const flag of ["p", " E", " [p]", "ᵃ"]) {
    const flagged = await read({ x: repeat(30, (i) => `1 ${200 + i}${i % 3 ? "" : flag}`) });
    assert.deepEqual([flagged[3].x, codesOf(flagged)], [1203, ["value_flags"]], flag);
  }
  assert.equal((await read({ x: repeat(30, (i) => `${200 + i}${i % 2 ? "" : "k"}`) }))[2].x, "202k");
});

test("an identifier keeps its letters", async () => {
  const table = await read({ subject: repeat(60, (i) => (i < 58 ? 100 + i : `207${"ab"[i % 2]}`)) });
  assert.deepEqual([table[0].subject, table[59].subject], ["100", "207b"]);
});

test("a checkbox is named as one, and literal makes its blanks an answer", async () => {
  const columns = {
    cough: repeat(30, (i) => (i % 3 ? null : 1)),
    fever: repeat(30, (i) => (i % 4 ? null : "Fever")),
    age: repeat(30, (i) => (i ? 30 + (i % 7) : null)),
  };
  const fit = await glm(await read(columns), { response: "z" });
  assert.deepEqual(
    fit.warnings.filter(({ code }) => code === "blank_means_no").map((note) => note.columns),
    [["cough"], ["fever"]],
  );
  assertWarned(fit, "blank_means_no", /literal: \[""\]/);
  const table = await read(columns, { literal: [""] });
  assert.deepEqual(
    [table[0], table[1], table.warnings],
    [{ cough: 1, fever: "Fever", age: null, z: 0.5 }, { cough: 0, fever: "(blank)", age: 31, z: 1.5 }, []],
  );
});

test("NA beside other continents is doubted, and literal keeps it in text columns", async () => {
  const columns = {
    region: repeat(30, (i) => ["EU", "NA", "AS"][i % 3]),
    x: repeat(30, (i) => (i % 5 ? i % 7 : "NA")),
  };
  assertWarned(await read(columns), "ambiguous_missing", /"region"/);
  assertWarned(await read({ ion: repeat(30, (i) => ["K", "Na", "Ca"][i % 3]) }), "ambiguous_missing", /\["Na"\]/);
  const table = await read(columns, { literal: ["NA"] });
  assert.deepEqual([table[1].region, table[0].x, table.warnings], ["NA", null, []]);
  const { nodes } = (await glm(table, { response: "z" })).forest;
  assert.deepEqual([nodes[0].levels, nodes[0].missing], [["AS", "EU", "NA"], 0]);
});
