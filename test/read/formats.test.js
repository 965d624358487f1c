// Files that real programs wrote, in every format that is read. testdata/files/formats/make.sh makes them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { describeColumns, readTable } from "gems-wasm";
import { assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { fixture } from "../support/data.js";
import { archive, cellsOf, SURVEYS, sheetXml, workbook } from "./support.js";

const bytesOf = (name) => fixture(`files/formats/${name}`);
const read = async (name, options) => readTable(await bytesOf(name), options);
const valuesOf = (table, name) => table.map((row) => row[name]);
const survey = await read("survey.csv");
const ANSWERS = ["Not me", "Hard to say", "Bit like me", "Très moi"];
/** Old formats of Stata hold no long text. */
const WIDTHS = { "foreign-7.dta": 3, "haven-8.dta": 5, "haven-12.dta": 5 };

for (const name of SURVEYS) {
  test(`${name} gives the table of its CSV`, async () => {
    const table = await read(name);
    assert.equal(table.columns.length, WIDTHS[name] ?? 6);
    assert.deepEqual(cellsOf(table), cellsOf(Object.assign([...survey], { columns: table.columns })));
    assert.deepEqual(codesOf(table), /^(?:haven|pspp)/.test(name) ? ["missing_codes"] : []);
    if (!/sav$|dta$/.test(name)) return;
    const [{ order, description }] = describeColumns(structuredClone(table));
    assert.deepEqual(order, ANSWERS);
    if (name !== "foreign-7.dta") assert.equal(description, "How like you is this?");
  });
}

test("declared missing codes are counted, and more may be named by code or by label", async () => {
  assertWarned(await read("haven.sav"), "missing_codes", /4 in "answer", 3 in "age_in_years"/);
  const table = await read("haven.sav", { missing: { answer: [2, "très moi"] } });
  assert.deepEqual(describeColumns(table)[0].order, ["Not me", "Bit like me"]);
  assertWarned(await read("haven.sav", { sheet: 1 }), "unused_option", /sheet has no effect on an SPSS file/);
});

test("partly labelled codes keep their numbers, and codes that share a label stay apart", async () => {
  const table = await read("pspp-labels.sav");
  assert.deepEqual(cellsOf(table).slice(1, 5), [
    [1, 0, "Low", "Nordküste", "09:30:00", "2020-01-01T10:15:00", 1],
    [2, 1, "... (2)", "Süd", "10:00:00", "2020-01-02", 2],
    [3, 2, "... (3)", null, "11:00:05", "2020-01-03T23:59:59", 1],
    [4, 99, "High", "Nordküste", "12:00:00", "2020-01-04T01:00:00", 2],
  ]);
  assertWarned(table, "value_labels", /"ends".*1 is "Calm", 5 is "Tense"/);
  assertWarned(table, "value_labels", /missing: \{ "kids": \[99\] \}/);
  assertWarned(table, "case_weights", /"w"/);
});

test("a factor of numbers gives its labels, not its codes", async () => {
  assert.deepEqual(valuesOf(await read("haven-factor.sav"), "type"), [1, 2, 3, 5, 6]);
});

for (const name of ["layout.xlsx", "layout.xls", "layout.ods"]) {
  test(`${name}: a hidden sheet, merged cells, formulas, times, and dates from 1904`, async () => {
    const table = await read(name);
    const rows = [..."aaabbb"].map((group, i) => [
      group,
      1.5 + i,
      i === 4 ? null : 3 + 2 * i,
      i < 2 ? "small" : "big",
      `2020-01-0${i + 1}`,
      `0${i + 4}:30:00`,
    ]);
    assert.deepEqual(cellsOf(table), [["group", "x", "twice", "word", "day", "at"], ...rows]);
    assertWarned(table, "merged_cells", /4 more cells, in "group"/);
    assertWarned(table, "stray_text", /#DIV\/0!/);
    assert.deepEqual(valuesOf(await read(name, { sheet: "Lists" }), "q"), new Array(30).fill(7));
    assert.deepEqual(cellsOf(await read(name, { skip: 1 })), cellsOf(table));
  });
}

test("a workbook's ISO dates are as written, and its chart sheets are no tables", async () => {
  const written = ["2020-01-01T00:30:00", "2020-01-02", "09:30:00"];
  const cells = written.map((text) => `<row><c><v>1.5</v></c><c t="d"><v>${text}</v></c></row>`);
  const file = workbook({ Chart: null, Data: sheetXml([["x", "when"]]) + cells.join("") });
  for (const options of [{}, { sheet: 1 }]) assert.deepEqual(valuesOf(await readTable(file, options), "when"), written);
});

test("Parquet's decimals, singles, times and long integers are exact, and its lists are set aside", async () => {
  const table = await read("types.parquet");
  assert.deepEqual(cellsOf(table).slice(1), [
    [42.07, 0.1, "09:30:00", "2020-01-01T10:15:00", "TRUE", "4611686018427387905", "[object]"],
    [null, 16.35, null, null, "FALSE", "4611686018427387906", "[object]"],
  ]);
  assert.match(describeColumns(table).at(-1).reason, /objects/);
  await assertRefused(read("brotli.parquet"), "bad_file", /compressed with BROTLI/);
});

test("JSON in its usual shapes", async () => {
  const rows = ['{"town":"a","2020":1.5}', '{"town":"b"}', '{"2020":3,"town":"a"}'];
  const arrays = '["a",1.5],["b",null],["a",3]';
  const shapes = [
    `\ufeff[${rows}]`,
    rows.join("\r\n"),
    `{"count":3,"results":[${rows}]}`,
    '{"town":["a","b","a"],"2020":[1.5,null,3]}',
    '{"town":{"0":"a","1":"b","2":"a"},"2020":{"0":1.5,"1":NaN,"2":3}}',
    `{"columns":["town","2020"],"index":[0,1,2],"data":[${arrays}]}`,
  ];
  for (const text of shapes)
    assert.deepEqual(cellsOf(await readTable(text)), [["town", "2020"], ...JSON.parse(`[${arrays}]`)], text);
  await assertRefused(readTable('{"kind":"ggm","formatVersion":1,"nodes":[{}]}'), "bad_file", /saved result/);
  for (const text of ["[]", '[{"a":1},2]', '{"a":1}', "[{},{}]", "[[],[]]"])
    await assertRefused(readTable(text), "bad_file", /no table|not hold|no rows/);
});

test("any format may be packed", async () => {
  const bytes = await bytesOf("haven.sav");
  for (const packed of [gzipSync(bytes), archive({ "wave1.sav": bytes, "codebook.pdf": "%PDF-" })]) {
    assert.deepEqual(cellsOf(await readTable(packed)), cellsOf(survey));
  }
});
