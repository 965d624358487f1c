// Input past a limit is refused before it takes memory.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { constants, deflateRawSync, gzipSync } from "node:zlib";
import { ggm, glm, readTable } from "gems-wasm";
import { adding, chain } from "../inputs/support.js";
import { assertRefused, assertWarned } from "../support/assertions.js";
import { archive, workbook } from "./support.js";

/** A deflate stream of a gigabyte of digits, in about a megabyte. */
function deflatedGigabyte() {
  const block = deflateRawSync(Buffer.alloc(10_000_000, "1"), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([...Array(100).fill(block), deflateRawSync("")]);
}

/** A zip archive of that stream, which declares the given size. */
function zipBomb(declared) {
  const small = Buffer.from(archive({ "d.csv": "a".repeat(99) }));
  const stream = deflatedGigabyte();
  const head = small.subarray(0, 30 + "d.csv".length);
  const directory = Buffer.from(small.subarray(small.indexOf("PK\x01\x02")));
  directory.writeUInt32LE(stream.length, 20);
  directory.writeUInt32LE(declared, 24);
  directory.writeUInt32LE(head.length + stream.length, directory.length - 6);
  return Buffer.concat([head, stream, directory]);
}

/** An .ods file of one cell, which stands for this many rows and columns. */
function repeatedCell(rows, columns, text = "1") {
  const row = `<table-row number-rows-repeated="${rows}"><table-cell number-columns-repeated="${columns}"><p>${text}</p></table-cell></table-row>`;
  return archive({ "content.xml": `<spreadsheet><table name="Data">${row}</table></spreadsheet>` });
}

/** Reads a file in a process of its own, and returns the error's code and the growth of memory in MB. */
function readAlone(input) {
  const script = `
    import { readFileSync } from "node:fs";
    import { readTable } from "gems-wasm";
    const bytes = readFileSync(0);
    const before = process.resourceUsage().maxRSS;
    const { code } = await readTable(bytes).catch((error) => error);
    console.log(JSON.stringify({ code, growth: (process.resourceUsage().maxRSS - before) / 1000 }));`;
  const cwd = new URL("../..", import.meta.url);
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", script], { input, cwd }));
}

const HOSTILE = {
  "a gzip file that expands to a gigabyte": () =>
    Buffer.concat([gzipSync("").subarray(0, 10), deflatedGigabyte(), Buffer.alloc(8)]),
  "a zip archive that declares a gigabyte": () => zipBomb(1e9),
  "a zip archive that hides a gigabyte": () => zipBomb(99),
  "a workbook with a far column": () =>
    workbook({ Data: `${"<row><c><v>1</v></c></row>".repeat(1000)}<row><c r="XFD1001"><v>1</v></c></row>` }),
  "a workbook that repeats a cell a billion times": () => repeatedCell(1_000_000, 1000),
  "a workbook that repeats a cell up to the limit": () => repeatedCell(20_000, 1000),
  "a workbook that repeats a long text": () => repeatedCell(10_000, 10, "a".repeat(30_000)),
  "JSON of too many rows": () => gzipSync(`[${"{},".repeat(3_000_000)}{}]`),
  "too many rows": () => gzipSync("1,2\n".repeat(2_100_000)),
  "too many blank lines": () => gzipSync("\n".repeat(10_000_000)),
  "too many columns": () => gzipSync(`${"1,".repeat(2_000_000)}\n`),
  "too many cells": () => gzipSync(`1${",".repeat(999)}\n`.repeat(21_000)),
};
for (const [name, make] of Object.entries(HOSTILE)) {
  test(`refuses ${name} in little memory`, () => {
    const { code, growth } = readAlone(make());
    assert.equal(code, "too_large");
    assert.ok(growth < 150, `memory grew by ${growth} MB`);
  });
}

test("a large Blob is refused unread", async () => {
  const blob = { size: 250_000_001, arrayBuffer: () => assert.fail("it was read") };
  await assertRefused(readTable(blob), "too_large", /250 MB/);
});

test("a download is cancelled at the limit", async () => {
  const part = new Uint8Array(10_000_000);
  for (const [headers, most] of [
    [{}, 27],
    [{ "content-length": "1000000000" }, 1],
  ]) {
    let [pulled, cancelled] = [0, false];
    const pull = (controller) => controller.enqueue(++pulled && part);
    const body = new ReadableStream({
      pull,
      cancel: () => {
        cancelled = true;
      },
    });
    await assertRefused(readTable(new Response(body, { headers })), "too_large", /250 MB/);
    assert.ok(cancelled && pulled <= most, `${pulled} parts were pulled`);
  }
});

test("far cells cost nothing", () => {
  const far = '<row r="1048576"><c r="A1048576"><v>1</v></c></row>';
  const { code, growth } = readAlone(
    workbook(Object.fromEntries(Array.from({ length: 19 }, (_, k) => [`S${k}`, far]))),
  );
  assert.ok(code === undefined && growth < 50, `${code}, and memory grew by ${growth} MB`);
});

test("a file of exactly the most cells passes the count", async () => {
  const text = (rows) => `${"1,".repeat(49_999)}1\n`.repeat(rows + 1);
  // The unknown column is found after every check of size, and before the table is built.
  const options = { header: true, skip: 0, delimiter: ",", missing: { absent: [] } };
  await assertRefused(readTable(text(400), options), "unknown_column", /"absent"/);
  await assertRefused(readTable(text(401), options), "too_large", /20,000,000 cells/);
});

test("a damaged compressed file is refused", async () => {
  const text = `a,b\n${"1,2\n3,4\n".repeat(50)}`;
  const wrongSum = gzipSync(text);
  wrongSum[wrongSum.length - 6] ^= 1;
  for (const bytes of [gzipSync(text).subarray(0, -12), wrongSum, archive({ "d.csv": text }).subarray(0, -30)]) {
    await assertRefused(readTable(bytes), "bad_file", /damaged or cut short/);
  }
});

test("a table in memory has the same limits", async () => {
  const columns = (count, cells) => Object.fromEntries(Array.from({ length: count }, (_, j) => [`x${j}`, cells]));
  await assertRefused(ggm(new Array(2_000_001)), "too_large", /2,000,000 rows/);
  await assertRefused(ggm(columns(50_001, [1])), "too_large", /50,000 columns/);
  await assertRefused(ggm(columns(201, new Uint8Array(100_000))), "too_large", /20,000,000 cells/);
});

test("a factor may have 200 levels", async () => {
  const data = adding(chain(804), {
    town: (_, i) => `t${i % 201}`,
    code: (_, i) => i % 201,
    county: (_, i) => `c${i % 200}`,
  });
  const fit = await glm(data, { response: "y" });
  assertWarned(fit, "unusable_column", /"town".*201 levels.*200/);
  assert.equal(fit.forest.nodes.find(({ name }) => name === "county").levels.length, 200);
  await assertRefused(glm(data, { response: "y", columns: ["a", "town"] }), "too_large", /"town".*201 levels/);
  await assertRefused(glm(data, { response: "y", categorical: ["code"] }), "too_large", /"code".*201 levels/);
});

test("a table of 173 rows and 6,153 columns is read", async () => {
  const row = (cell) => Array.from({ length: 6153 }, (_, j) => cell(j)).join(",");
  const lines = [
    row((j) => `g${j}`),
    ...Array.from({ length: 173 }, (_, i) => row((j) => ((i * 7 + j * 13) % 101) / 4)),
  ];
  const table = await readTable(lines.join("\n"));
  assert.deepEqual(
    [table.length, table.columns.length, table[172].g6152],
    [173, 6153, ((172 * 7 + 6152 * 13) % 101) / 4],
  );
});
