// A file saved another way gives the clean file's fit.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { gzipSync } from "node:zlib";
import { glm, readTable } from "gems-wasm";
import { delimited, workbook } from "../read/support.js";
import { assertSameFit, assertWarned } from "../support/assertions.js";
import { adding, chain, FITS, variablesOf } from "./support.js";

const rows = adding(chain(), {
  größe: (_, i) => (i % 10 ? 900.5 + 37.25 * ((i * i) % 41) : null),
  pain: (_, i) => (i % 9 ? ["None", "légère", "forte"][i % 3] : null),
});
const names = Object.keys(rows[0]);
const body = rows.map(Object.values);
const cells = [names, ...body];
const clean = delimited(cells);
const inLocale = (locale, useGrouping) => (value) => value.toLocaleString(locale, { useGrouping });
const withCell = (name, cell) => delimited([names, ...adding(rows, { [name]: cell }).map(Object.values)]);

/** Each way of saving, with the warning that it must raise, if any. */
const WAYS = {
  semicolons: [delimited(cells, { delimiter: ";" })],
  tabs: [delimited(cells, { delimiter: "\t", missing: "" })],
  "runs of spaces": [delimited(cells, { delimiter: " ", number: (value) => String(value).padStart(9) })],
  "decimal commas": [delimited(cells, { delimiter: ";", number: inLocale("de", false) })],
  "thousands points": [delimited(cells, { delimiter: ";", number: inLocale("de", true) })],
  "thousands spaces": [delimited(cells, { delimiter: "\t", number: inLocale("fr", true) })],
  "thousands commas": [delimited(cells, { number: (value) => `"${inLocale("en", true)(value)}"` })],
  CRLF: [delimited(cells, { newline: "\r\n" })],
  CR: [delimited(cells, { newline: "\r" })],
  "a byte-order mark": [Buffer.from(`\ufeff${clean}`)],
  "UTF-16LE": [Buffer.from(`\ufeff${clean}`, "utf16le")],
  "UTF-16BE": [Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
  "Windows-1252": [Buffer.from(clean, "latin1"), "guessed_encoding"],
  "decomposed accents": [clean.normalize("NFD")],
  xlsx: [workbook({ Data: cells })],
  gzip: [gzipSync(clean)],
  ...Object.fromEntries(
    ["na", "N/A", "n/a", "NaN", "nan", "NULL", "null", "?", ".", "#N/A", "#NULL!", "#null!", "", " "].map((missing) => [
      `${JSON.stringify(missing)} for missing`,
      [delimited(cells, { missing })],
    ]),
  ),
  "stray spaces and tabs around labels": [
    withCell("pain", ({ pain }, i) => pain && [pain, ` ${pain}`, `${pain}\t`, pain][i % 4]),
  ],
  "labels in another case": [
    withCell("pain", ({ pain }, i) => (i % 4 ? pain : (pain?.toUpperCase() ?? null))),
    "label_case",
  ],
  "a title": [`Pain study, second wave\n${clean}`, "skipped_rows"],
  "blank lines": [`\n${delimited(cells.slice(0, 50))}\n,,,,,,\n${delimited(cells.slice(50))}\n\n`, "blank_rows"],
  "a row of units": [delimited([names, ["m", "kg", "s", "%", "mg/dl", "cm", ""], ...body]), "skipped_rows"],
  "question texts": [delimited([names, names.map((name) => `How is your ${name}?`), ...body]), "skipped_rows"],
  "R's unnamed first column": [delimited(cells.map((row, i) => [`"${i || ""}"`, ...row])), "unusable_column"],
  "trailing empty columns": [delimited(cells.map((row) => [...row, "", ""]))],
  "line breaks inside quotes": [
    delimited(cells.map((row, i) => [...row, i ? `"line ${i},\r\nand more"` : "notes"])),
    "unusable_column",
  ],
};

for (const [model, fit] of FITS) {
  describe(model, () => {
    for (const [way, [file, code]] of Object.entries(WAYS)) {
      test(way, async () => {
        const [result, expected] = [await fit(await readTable(file)), await fit(rows)];
        assertSameFit(result, expected);
        assert.deepEqual(
          result.warnings.map((note) => note.code),
          [code ?? [], expected.warnings.map((note) => note.code)].flat(),
        );
      });
    }

    test("no header", async () => {
      const result = await fit(await readTable(delimited(body)), model === "glm" ? { response: "V5" } : {});
      assert.deepEqual([result.n, result.logLikelihood], [101, (await fit(rows)).logLikelihood]);
      assertWarned(result, "guessed_header");
    });

    for (const code of [-99, -999, -200, 9999]) {
      test(`${code} stays a number with a warning, until option missing lists it`, async () => {
        const file = withCell("b", ({ b }) => b ?? code);
        const table = await readTable(file);
        assert.ok(table.some(({ b }) => b === code));
        for (const warned of [table, await fit(table), await fit([...table])]) {
          assert.deepEqual(assertWarned(warned, "suspect_code", new RegExp(`missing: { "b": \\[${code}\\]`)).columns, [
            "b",
          ]);
        }
        assertSameFit(await fit(await readTable(file, { missing: [code] })), await fit(rows));
      });
    }

    test("one stray word among numbers is named with its row, in a file or in memory", async () => {
      const cell =
        (word) =>
        ({ a }, i) =>
          i === 56 ? word : a;
      for (const data of [await readTable(withCell("a", cell("refused"))), adding(rows, { a: cell("refused") })]) {
        const result = await fit(data);
        assertWarned(result, "stray_text", /"a".*"refused" in row 57/);
        assert.ok(variablesOf(result).includes("a"));
        assertSameFit(result, await fit(adding(rows, { a: cell(null) })));
      }
    });
  });
}

test("None is a real level in a text column", async () => {
  const fit = await glm(await readTable(clean), { response: "y" });
  assert.deepEqual(fit.forest.nodes.at(-1).levels, ["forte", "légère", "None"]);
});

test("labels in memory are merged like those of a file", async () => {
  const fit = await glm(adding(rows, { pain: ({ pain }, i) => pain && (i % 4 ? pain : ` ${pain.toUpperCase()}`) }), {
    response: "y",
  });
  assertSameFit(fit, await glm(rows, { response: "y" }));
  assertWarned(fit, "label_case", /"FORTE" as "forte"/);
});
