// The package's warnings and errors must make sense to someone who has only the page.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { build } from "esbuild";
import { compare, ggm, glm, predict, readTable } from "gems-wasm";
import { example, root } from "../support/data.js";
import { chainCsv, crossTableCsv, visitsCsv } from "./tables.js";

const { outputFiles } = await build({
  entryPoints: [join(root, "www/src/wording/advice.ts")],
  bundle: true,
  format: "esm",
  write: false,
});
const { forPage } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const sources = (await readdir(join(root, "www/src"), { recursive: true })).filter((path) =>
  /(\.tsx|controls\.ts)$/.test(path),
);
const texts = await Promise.all(sources.map((path) => readFile(join(root, "www/src", path), "utf8")));
/** Without the advice's own mentions, which are in curly quotes. */
const controls = texts.join("\n").replace(/“[^”]*”/g, "");

const [air, penguins, pbc] = await Promise.all(["airquality", "penguins", "pbc"].map((name) => example(`${name}.csv`)));
const column = (cells) => `a,b\n${cells.map((cell, i) => `${cell},${(7 * i) % 11}.5`).join("\n")}\n`;
const numbers = Array.from({ length: 30 }, (_, i) => 20 + ((11 * i) % 17));
const fit = async (text, options, reading) => glm(await readTable(text, reading), options);
const link = async (text, options) => ggm(await readTable(text), options);
const wild = air.map((day, i) => (i === 3 ? { ...day, Temp: 900 } : day));

/** What gives each code. An error's code stands for one of its messages. */
const CASES = [
  ["suspect_code", () => link(column([...numbers, -999, -999]))],
  ["missing_codes", () => readTable(column([...numbers, 99]), { missing: [99] })],
  ["stray_text", () => link(column([...numbers, "lost"]))],
  ["censored_values", () => link(column([...numbers, "<5"]))],
  [
    "blank_means_no",
    () =>
      fit(
        `c,${column(numbers)
          .replace(/\n(?=2)/g, "\nx,")
          .replace(/\n(?=3)/g, "\n,")}`,
        { response: "b" },
      ),
  ],
  ["label_case", () => fit(column(numbers.map((x) => ["Up", "up", "down"][x % 3])), { response: "b" })],
  ["guessed_header", () => readTable("1,2\n3,4\n5,7\n")],
  ["guessed_encoding", () => readTable(Buffer.from("größe,b\n1,2\n3,4\n", "latin1"))],
  ["bad_file", () => readTable("")],
  ["bad_option", () => readTable("a,b\n1,2\n", { skip: "x" })],
  ["frequency_column", () => fit(crossTableCsv(), { response: "cured" })],
  ["repeated_rows", () => fit(visitsCsv(), { response: "falls" })],
  ["few_clusters", () => glm(air, { response: "Ozone", cluster: "Month" })],
  ["outlying_rows", () => ggm(wild)],
  ["outlying_rows", () => glm(wild, { response: "Ozone" })],
  ["derived_column", () => ggm(air.map((day) => ({ ...day, mean: Math.round((day.Wind + day.Temp + day.Day) / 3) })))],
  ["iteration_limit", () => ggm(air, { maxIterations: 1 })],
  ["empty_selection", () => fit(chainCsv(["a", "b", "c"], 99, 0), { response: "a", keep: ["b"] })],
  ["overdispersion", () => glm(air, { response: "Ozone", family: "poisson" })],
  ["coded_response", () => glm(pbc, { response: "stage", columns: ["age"] })],
  ["assumed_order", () => glm(penguins, { response: "island", columns: ["sex"], family: "ordinal" })],
  ["separation", () => glm(penguins, { response: "island", columns: ["species"] })],
  [
    "exact_fit",
    () =>
      glm(
        air.map((day) => ({ ...day, twice: 2 * day.Wind })),
        { response: "twice" },
      ),
  ],
  ["bad_data", () => glm(air, { response: "Wind", family: "poisson" })],
  ["bad_data", () => glm(air, { response: "Wind", family: "binomial" })],
  ["bad_data", () => glm(penguins, { response: "species", family: "gaussian" })],
  ["no_fit", () => glm(pbc.slice(0, 12), { response: "age", select: false })],
  ["too_large", () => ggm(pbc, { search: "exhaustive" })],
  ["bad_data", async () => compare(await ggm(penguins), penguins, { by: "island" })],
  ["bad_data", async () => predict(await glm(air, { response: "Ozone" }), [{ Wind: "calm" }, { Wind: "gale" }])],
];

test("messages name no option, and only controls that the page has", async () => {
  for (const [code, provoke] of CASES) {
    const given = await provoke().then(
      (result) => result.warnings,
      (error) => [error],
    );
    assert.ok(
      given.some((each) => each.code === code),
      `${code} is not among ${given.map((each) => each.message)}`,
    );
    // The page leaves categories out of a network by itself.
    for (const words of given.filter((each) => each.code !== "text_column").map(({ message }) => forPage(message))) {
      assert.doesNotMatch(words, /\boption\b|\bPass\b|\bnull\b|[{[]|\b(exclude|impute|[a-z]+[A-Z]\w+)\b|: false/);
      assert.doesNotMatch(
        words,
        /"(rank|latent|gaussian|binomial|poisson|negbin|ordinal|multinomial|refine|e?bic|aic)"/,
      );
      for (const [, name] of words.matchAll(/“([^”]+)”/g)) assert.ok(controls.includes(name), `${name} in: ${words}`);
    }
  }
});

test("the visitor's own words are not taken for options", () => {
  const message = 'Column "option skip" holds "family", "poisson" and "use \\"x\\" option keep".';
  assert.equal(forPage(message), message);
});
