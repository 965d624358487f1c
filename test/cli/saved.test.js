// The commands that take a saved result. Each gives what the library gives.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { csvParse } from "d3-dsv";
import { bootstrap, compare, ggm, glm, impute, predict, validate } from "gems-wasm";
import { example } from "../support/data.js";
import { gems, json } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "gems-cli-"));
after(() => rmSync(folder, { recursive: true }));

function save(name, result) {
  writeFileSync(join(folder, name), JSON.stringify(result));
  return join(folder, name);
}

const air = await example("airquality.csv");
const pima = await example("pima.csv");
const network = await ggm(air);
const fit = await glm(pima, { response: "diabetes", columns: ["glucose", "age"], keep: ["age"] });
const [savedNetwork, savedFit] = [network, fit].map((result) => JSON.stringify(result));

test("bootstrap", async () => {
  const stability = await bootstrap(network, air, { resamples: 9, seed: 4, workers: 1 });
  const command = "bootstrap - airquality.csv --resamples 9 --seed 4 --workers 1";
  assert.deepEqual(json(`${command} --json`, savedNetwork), stability);
  assert.match(gems(command, savedNetwork).stdout, /\nOzone +Temp +0\.\d{3} +0\.\d{3} to 0\.\d{3} +100%\n/);
});

test("case-dropping", async () => {
  const { curve, stability } = await bootstrap(network, air, { type: "cases", resamples: 20, workers: 1 });
  const command = "bootstrap - airquality.csv --type cases --resamples 20 --workers 1 --csv";
  const lines = csvParse(gems(command, savedNetwork).stdout).filter(({ measure }) => measure === "edges");
  assert.deepEqual(
    lines.map((line) => [line.dropped, line.mean, line.stability].map(Number)),
    curve.map(({ dropped, edges }) => [dropped, edges.mean, stability.edges]),
  );
});

test("compare", async () => {
  const own = await ggm(pima, { columns: ["age", "pregnant", "pressure"] });
  const { edges } = await compare(own, pima, { by: "diabetes", resamples: 19, workers: 1 });
  const command = "compare - pima.csv --by diabetes --resamples 19 --workers 1 --csv";
  const lines = csvParse(gems(command, JSON.stringify(own)).stdout);
  assert.deepEqual(
    lines.map((line) => [line["diabetes = neg"], line["diabetes = pos"], line.pValue].map(Number)),
    edges.map(({ weights, pValue }) => [...weights, pValue]),
  );
});

test("validate", async () => {
  const { auc } = await validate(fit, pima, { folds: 3, repeats: 2, workers: 1 });
  const { stdout } = gems("validate - pima.csv --folds 3 --repeats 2 --workers 1", savedFit);
  assert.match(stdout, new RegExp(`^Held-out prediction of diabetes = pos\n.*\nAUC +${auc.toFixed(3)}\n`, "s"));
});

test("every output of a logistic regression names its event", () => {
  const resampling = "bootstrap - pima.csv --resamples 2 --workers 1";
  assert.match(gems(resampling, savedFit).stdout, /diabetes = pos.*\nage .* forced\n/s);
  for (const command of [resampling, "glm pima.csv --response diabetes --columns age"]) {
    const [{ event, reference }] = csvParse(gems(`${command} --csv`, savedFit).stdout);
    assert.deepEqual([event, reference], ["pos", "neg"]);
  }
});

test("--event, --exposure and --cluster reach the fit", async () => {
  for (const options of [
    { response: "diabetes", event: "neg", columns: "mass" },
    { response: "pregnant", family: "negbin", exposure: "age", cluster: "pressure", columns: "pedigree" },
  ]) {
    const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
    assert.deepEqual(
      json(["glm", "pima.csv", ...flags, "--json"]),
      await glm(pima, { ...options, columns: [options.columns] }),
    );
  }
});

test("the outputs of a multinomial regression name its levels", async () => {
  const flags = "--response island --columns body_mass_g";
  const [{ outcome, reference }] = csvParse(gems(`glm penguins.csv ${flags} --csv`).stdout);
  assert.deepEqual([outcome, reference], ["Dream", "Biscoe"]);
  const penguins = await example("penguins.csv");
  const islands = await glm(penguins, { response: "island", columns: ["body_mass_g"] });
  const [first] = json("predict - penguins.csv --json", JSON.stringify(islands));
  assert.equal(first["P(island = Dream)"], (await predict(islands, penguins))[0].Dream);
});

test("predict", async () => {
  const risks = csvParse(gems("predict - pima.csv", savedFit).stdout).map((row) => Number(row["P(diabetes = pos)"]));
  assert.deepEqual(risks, [...(await predict(fit, pima))]);
});

test("impute stacks its draws", async () => {
  const tables = await impute(network, air, { draws: 2, seed: 3, refit: true });
  const stacked = csvParse(gems("impute - airquality.csv --draws 2 --seed 3 --refit", savedNetwork).stdout);
  assert.deepEqual(stacked.columns, [".imp", ...air.columns]);
  assert.deepEqual(
    stacked.map((row) => [Number(row[".imp"]), Number(row.Ozone)]),
    tables.flatMap((rows, i) => rows.map((row) => [i + 1, row.Ozone])),
  );
});

test("report takes saved resamplings, labels and a format, and reads PowerShell's UTF-16", async () => {
  const stability = await bootstrap(network, air, { resamples: 5, workers: 1 });
  const flags = ["--bootstrap", save("b.json", stability), "--labels", "Temp=Heat, in °F", "--format", "html"];
  const { stdout } = gems(["report", "-", ...flags], Buffer.from(`\ufeff${savedNetwork}`, "utf16le"));
  assert.match(stdout, /^<h2>Methods.*5 bootstrap resamples.*>Heat, in &#176;F</s);
});

test("a wrong result, or two files on standard input, is refused by name", () => {
  for (const [args, input, code, pattern] of [
    ["predict - pima.csv", savedNetwork, 1, /glm|regression/],
    ["report -", "null", 1, /result of ggm or glm/],
    ["impute - -", savedFit, 2, /Only one file/],
  ]) {
    const { status, stderr } = gems(args, input);
    assert.equal(status, code, stderr);
    assert.match(stderr, pattern);
  }
});
