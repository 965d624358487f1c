// Exports of particular programs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { describeColumns, readTable } from "gems-wasm";
import { assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { fixture } from "../support/data.js";
import { archive, cellsOf, delimited, sheetXml, workbook } from "./support.js";

const CLEAN = [
  ["dose", "count", "arm", "note", "seen", "visit"],
  [0.5, 12, "low dose", 'said "no"', "TRUE", "2024-02-27"],
  [1.25, null, "high", "a, b; c", "FALSE", "2024-02-28"],
  [null, 7, "low dose", "two\nlines", null, "2024-02-29"],
  [1200.75, 1500, null, "Zoë", "TRUE", "2024-03-01"],
  [-3, 0, "high", null, "TRUE", "2024-03-02"],
  [8, 3, "high", "5'10\"", "FALSE", "2024-03-03"],
];

test("a clean file gives its cells and no warning", async () => {
  const table = await readTable(await fixture("files/clean.csv"));
  assert.deepEqual(cellsOf(table), CLEAN);
  assert.deepEqual(table.warnings, []);
});

for (const file of ["r-write-csv.csv", "r-write-csv2.csv", "r-write-table.txt", "r-write-table-tabs.txt"]) {
  test(`${file} gives the same cells after R's row names`, async () => {
    const table = await readTable(await fixture(`files/${file}`));
    assert.deepEqual(
      cellsOf(table),
      CLEAN.map((row, i) => [i || "rowname", ...row]),
    );
    assert.equal(describeColumns(table)[0].type, "unusable");
  });
}

test("a workbook with a cover sheet, a title, a margin and a source line", async () => {
  const bytes = await fixture("files/openxlsx.xlsx");
  const table = await readTable(bytes);
  assert.deepEqual(cellsOf(table), CLEAN);
  assertWarned(table, "other_sheets", /"Trial" was read.*"About"/);
  assertWarned(table, "skipped_rows", /Table 1/);
  assertWarned(table, "skipped_rows", /Source/);
  for (const sheet of ["Trial", 2]) assert.deepEqual(cellsOf(await readTable(bytes, { sheet })), CLEAN);
  await assertRefused(readTable(bytes, { sheet: "Trail" }), "bad_option", /Did you mean "Trial"/);
  await assertRefused(readTable(bytes, { sheet: 3 }), "bad_option", /"About", "Trial"/);
});

const SMALL = [
  ["a", "b"],
  [1.5, 2],
  [3, 4],
  [5, 7],
  [2, 9],
];

test("a hidden sheet is passed over", async () => {
  assert.deepEqual(cellsOf(await readTable(workbook({ _lists: [["x", "y"], ...SMALL.slice(1)], Data: SMALL }))), SMALL);
});

test("a workbook whose cells have no addresses", async () => {
  assert.deepEqual(cellsOf(await readTable(workbook({ Data: sheetXml(SMALL).replace(/ r="\w+"/g, "") }))), SMALL);
});

test("a far cell that is only formatted does not count", async () => {
  const far = '<row r="90000"><c r="XFC90000"/><c r="XFD90000"></c></row>';
  assert.deepEqual(cellsOf(await readTable(workbook({ Data: sheetXml(SMALL) + far }))), SMALL);
});

test("a spreadsheet's errors and unsaved formulas are reported", async () => {
  const xml = sheetXml([...SMALL, ["#DIV/0!", "#N/A"], [6, 77]]).replace("<v>77</v>", "<f>A7*2</f><v></v>");
  const table = await readTable(workbook({ Data: xml }));
  assert.deepEqual(cellsOf(table), [...SMALL, [null, null], [6, null]]);
  assertWarned(table, "stray_text", /#DIV\/0!" in row 5/);
  assertWarned(table, "unsaved_formula");
});

const AGREEMENT = ["Agree", "Disagree", "Neutral"];
const answers = (row) => Array.from({ length: 24 }, (_, i) => row(i));

test("Qualtrics: three header rows, in a zip archive, in UTF-16 or with labels only", async () => {
  const names = ["StartDate", "Progress", "ResponseId", "Q1", "Q2"];
  const texts = ["Start Date", "Progress", "Response ID", '"How old are you,\nin years?"', "I like it"];
  const ids = names.map((name) => `"{""ImportId"":""${name}""}"`);
  const rows = answers((i) => [
    `2024-03-${10 + (i % 9)} 10:15:00`,
    100 - (i % 2),
    `R_${i}x`,
    20 + (i % 7),
    AGREEMENT[i % 3],
  ]);
  const text = delimited([names, texts, ids, ...rows]);
  const tabbed = Buffer.from(`\ufeff${delimited([names, texts, ids, ...rows], { delimiter: "\t" })}`, "utf16le");
  for (const file of [text, archive({ "survey.csv": text }), tabbed, delimited([names, texts, ...rows])]) {
    const table = await readTable(file);
    assert.deepEqual(cellsOf(table), [names, ...rows]);
    assertWarned(table, "skipped_rows", /line 2 .*Start Date/);
  }
  const labels = answers((i) => [AGREEMENT[i % 3], AGREEMENT[i % 2]]);
  const table = await readTable(delimited([["Q1", "Q2"], ["I like it", "I need it"], ...labels]));
  assert.deepEqual(cellsOf(table), [["Q1", "Q2"], ...labels]);
});

test("SurveyMonkey: questions on one row and their items on the next", async () => {
  const rows = answers((i) => [
    11000 + 7 * i,
    20 + (i % 7),
    AGREEMENT[i % 3],
    1 + (i % 5),
    1 + (i % 4),
    1 + (i % 3),
    i % 2,
  ]);
  const header = [
    ["Respondent ID", "Age?", "Happy?", "Rate the shop", "", "Rate the site", ""],
    ["", "Open-Ended Response", "Response", "Price", "Staff", "Price", "Speed"],
  ];
  const names = ["Respondent ID", "Age?", "Happy?", "Rate the shop - Price", "Staff", "Rate the site - Price", "Speed"];
  for (const file of [delimited([...header, ...rows]), workbook({ Sheet: [...header, ...rows] })]) {
    const table = await readTable(file);
    assert.deepEqual(cellsOf(table), [names, ...rows]);
    assertWarned(table, "guessed_header", /lines 1 and 2/);
  }
  const wide = [
    ["Respondent ID", "Rate", "", "", ""],
    ["", "Price", "Staff", "Speed", "Range"],
  ];
  const table = await readTable(delimited([...wide, ...rows.map((row) => [row[0], ...row.slice(3)])]));
  assert.deepEqual(table.columns, ["Respondent ID", "Price", "Staff", "Speed", "Range"]);
});

test("SPSS: a space or #NULL! for missing, and no zero before the decimal comma", async () => {
  const table = await readTable("\ufeffa;b\r\n,5; \r\n-,25;2\r\n#NULL!;3\r\n");
  assert.deepEqual(cellsOf(table), [
    ["a", "b"],
    [0.5, null],
    [-0.25, 2],
    [null, 3],
  ]);
  assert.deepEqual(table.warnings, []);
});

test("Stata: a dot, extended missing values and its dates", async () => {
  const table = await readTable("wage,seen\n.5,01jan2020\n.,02feb2020\n.a,03mar2021\n.b,03mar2021\n7,01jan2020\n");
  assert.deepEqual(
    table.map(({ wage }) => wage),
    [0.5, null, null, null, 7],
  );
  assertWarned(table, "stray_text", /"\.a" in row 3/);
  assert.match(describeColumns(table)[1].reason, /dates/);
});

test("UCI: no header, with padding, aligned tabs or quoted names", async () => {
  const rows = [
    [18, 8, 307.5, "ford torino"],
    [15, null, 350, "buick skylark"],
    [16.5, 6, 318, "amc rebel"],
    [17, 4, 97, "vw"],
  ];
  const padded =
    '18.0   8   307.5\t"ford torino"\n 15.0   ?   350.\t"buick skylark" \n16.5   6   318.0\t"amc rebel"\n17.0   4    97.0\t"vw"\n';
  const spaced = delimited(rows, { delimiter: ", ", missing: "?" });
  for (const text of [padded, spaced])
    assert.deepEqual(cellsOf(await readTable(text)), [["V1", "V2", "V3", "V4"], ...rows]);
  const aligned = await readTable("1.5\t2\t3\n4\t\t5\t6\n7\t8\t9\n2\t4\t1\n");
  assert.deepEqual(
    aligned.map(({ V2 }) => V2),
    [2, 5, 8, 4],
  );
  const letters = answers((i) => ["pe"[i % 2], "xbs"[i % 3], "ny"[(i >> 1) % 2]]);
  assert.deepEqual(cellsOf(await readTable(delimited(letters))), [["V1", "V2", "V3"], ...letters]);
});

test("pandas and NumPy: numbered names, and a header in a comment", async () => {
  assert.deepEqual((await readTable(",0,1\n0,0.5,2.5\n1,1.5,0.1\n2,3.5,1.1\n")).columns, ["rowname", "0", "1"]);
  for (const text of ["# a b\n1.5e+00 2\n3 4\n5 7\n2 9\n", "# a,b\n1.5e+00,2\n3,4\n5,7\n2,9\n"]) {
    assert.deepEqual(cellsOf(await readTable(text)), SMALL);
  }
});

test("Excel's sep= line and a Markdown table", async () => {
  const hinted = await readTable(`sep=|\n${delimited(SMALL, { delimiter: "|" })}`);
  assert.deepEqual([cellsOf(hinted), codesOf(hinted)], [SMALL, []]);
  const lines = [SMALL[0], ["---", "---:"], ...SMALL.slice(1)].map((row) => `| ${row.join(" | ")} |`);
  assert.deepEqual(cellsOf(await readTable(lines.join("\n"))), SMALL);
});

test("a zip archive must hold one table", async () => {
  const text = delimited(SMALL);
  assertWarned(await readTable(archive({ "README.txt": "Hello", "d.csv": text })), "other_files", /"d.csv" was read/);
  await assertRefused(readTable(archive({ "a.csv": text, "b.csv": text })), "bad_file", /"a.csv", "b.csv"/);
});

test("other formats are refused by name", async () => {
  const latin = (text) => Buffer.from(text, "latin1");
  const files = [
    [latin("\xd0\xcf\x11\xe0\xa1\xb1"), /\.xls.*damaged/],
    [latin("$FL2@(#) IBM SPSS"), /SPSS file is damaged/],
    [latin("<stata_dta><header>"), /Stata file is damaged/],
    [latin("RDX3\nX\n"), /R data file/],
    [latin("%PDF-1.7"), /PDF/],
    [archive({ mimetype: "application/vnd.oasis.opendocument.text", "content.xml": "" }), /office document/],
    [Uint8Array.from({ length: 999 }, (_, i) => (i * 37) % 251), /binary/],
    ["<!DOCTYPE html>\n<html>", /web page/],
    ['[{"a":1,"b":2},\n{"a":3,"b":', /JSON.*cut short/],
    ["", /empty/],
    ["a,b\n", /no rows/],
    ["data/survey.csv", /contents of a file/],
    [new Response("Not found", { status: 404 }), /404/],
    [undefined, /text, its bytes/],
  ];
  for (const [file, pattern] of files) await assertRefused(readTable(file), "bad_file", pattern);
});
