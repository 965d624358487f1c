// Following a warning on the page, and the models that only some tables call for.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { fixture } from "../support/data.js";
import { chainCsv, crossTableCsv, visitsCsv } from "./tables.js";
import {
  audit,
  cells,
  check,
  chooseOutcome,
  download,
  downloadJson,
  drop,
  press,
  run,
  runCopiedCode,
  settle,
  unfold,
  visit,
} from "./visit.js";

/** Presses a warning's button and runs again. Resolves to the new result. */
async function follow(page, remedy) {
  await press(page, remedy);
  await settle(page);
  await run(page);
  assert.equal(await page.getByRole("button", { name: remedy }).count(), 0);
  const { preparation, ...result } = await downloadJson(page);
  return result;
}

test("a cross-table becomes its cases, and a wild row and copies are left out", async (t) => {
  const { page } = await visit(t);
  const cross = { name: "cross.csv", text: crossTableCsv() };
  await drop(page, cross.name, cross.text);
  await chooseOutcome(page, "cured");
  await run(page);
  const cases = await follow(page, "Repeat the rows by “Freq”");
  // Each sex has the odds ratio (30 / 20) / (10 / 40).
  assert.deepEqual([cases.n, (await cells(page, "Coefficients"))[1].slice(0, 2)], [200, ["arm: treated", "6.00"]]);
  assert.deepEqual(await runCopiedCode(t, page, [cross]), { result: cases });

  const lines = chainCsv([..."abcdefgh"], 150)
    .trim()
    .split("\n");
  const messy = {
    name: "messy.csv",
    text: [...lines.with(7, "0.1,-60,50,0.3,1,1,0,0"), ...lines.slice(20, 90)].join("\n"),
  };
  await drop(page, messy.name, messy.text);
  await press(page, "Discard it");
  await run(page);
  assert.equal((await follow(page, "Leave out row 7")).n, 219);
  const result = await follow(page, "Leave out the copies");
  assert.deepEqual([result.n, result.warnings], [149, []]);
  assert.deepEqual(await runCopiedCode(t, page, [messy]), { result });
});

test("counts get their exposure, their spread and their clusters", async (t) => {
  const { page } = await visit(t);
  const file = { name: "falls.csv", text: visitsCsv() };
  await drop(page, file.name, file.text);
  await chooseOutcome(page, "falls");
  await unfold(page, "Advanced options");
  await page.getByLabel("Family").selectOption("poisson");
  await page.getByLabel("Exposure").selectOption("months");
  await run(page);
  await follow(page, "Use the negative binomial");
  const result = await follow(page, "Say that rows of one “patient_id” belong together");
  const { family, exposure, cluster } = result.options;
  assert.deepEqual([family, exposure, cluster, result.clusters], ["negbin", "months", "patient_id", 60]);
  assert.deepEqual(
    result.forest.nodes.map(({ name }) => name),
    ["frailty"],
  );
  await page.getByText("a higher rate of “falls”").waitFor();
  assert.match(await (await check(page, "Cross-validate")).textContent(), /of the outcome’s variance/);
  const validation = await downloadJson(page, "Cross-validation JSON");
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result, validation });
});

test("words of no known scale are put in order once, for a network and for an outcome", async (t) => {
  const { page } = await visit(t, { viewport: { width: 360, height: 800 } });
  const names = ["q1", "q2", "q3"];
  const order = ["cold", "tepid", "hot"];
  const worded = (cell) => (cell === "" ? "Don't know" : order[Math.sign(Math.round(Number(cell))) + 1]);
  const rows = csvParse(chainCsv(names, 300)).map((row) => names.map((name) => worded(row[name])));
  const file = { name: "heat.csv", text: [names, ...rows].join("\n") };
  await drop(page, file.name, file.text);
  await press(page, "Find the links");
  await page.getByRole("alert").filter({ hasText: "“Number” or “Ordered”" }).waitFor();
  await page.getByLabel("Codes that mean missing").fill("Don't know");
  await page.keyboard.press("Enter");
  await settle(page);
  await page.getByLabel("Type of q1").selectOption("Ordered");
  await press(page, "Move hot down");
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Move hot down");
  await press(page, "Give this order to 2 other columns");
  await page.getByText("3 columns hold answers on a scale from “cold” to “hot”").waitFor();
  await audit(page, "the order of levels");
  await run(page);
  const { preparation, ...network } = await downloadJson(page);
  assert.deepEqual(
    network.nodes.map(({ levels }) => levels),
    [order, order, order],
  );
  assert.ok(network.edges[1].partialCorrelation > 0.3);
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result: network });

  await chooseOutcome(page, "q3");
  assert.match(await (await run(page)).textContent(), /higher grades of “q3” \(cold < tepid < hot\)/);
  assert.deepEqual(
    (await cells(page, "Coefficients")).map(([name]) => name),
    order.map((level) => `q2: ${level}`),
  );
});

test("one press clears a questionnaire of its “Don't know”", async (t) => {
  const { page } = await visit(t);
  const answers = ["Never", "Sometimes", "Always", "Don't know"];
  const rows = Array.from({ length: 64 }, (_, i) => [i, i >> 2, i >> 4].map((k) => answers[k % 4]));
  await drop(page, "often.csv", [["a", "b", "c"], ...rows].join("\n"));
  await page.getByRole("button", { name: "Treat Don't know as missing in all 3 such columns" }).first().click();
  await page.getByText("3 columns hold answers on a scale from “Never” to “Always”").waitFor();
});

test("the codes of an SPSS file do not make grades of classes", async (t) => {
  const { page } = await visit(t);
  const file = { name: "people.sav", bytes: await fixture("site/personality.sav") };
  await drop(page, file.name, file.bytes);
  await chooseOutcome(page, "education");
  await press(page, "Use none");
  await page.getByLabel("Find a column").fill("gender");
  await press(page, "Use these");
  await page.getByLabel("Baseline").selectOption("Some college");
  await unfold(page, "Confounders and reference levels");
  await page.getByLabel("Always keep gender").check();
  await run(page);
  const result = await downloadJson(page);
  assert.deepEqual([result.family, result.reference], ["multinomial", "Some college"]);
  // Each class has its own reference row, and the reference is the file's first code.
  const references = (await cells(page, "Coefficients")).filter((row) => row[1] === "reference");
  assert.deepEqual(
    references.map(([name]) => name),
    result.outcomes.slice(1).map(({ level }) => `gender: Male (${level})`),
  );
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result });

  await unfold(page, "Score new rows");
  await drop(page, "new.csv", "name,gender\nKim,Female\nSam,\n", ".dropzone");
  const [first] = csvParse((await download(page, "Scored rows")).text);
  const chances = result.outcomes.map(({ level }) => Number(first[`Probability of education = ${level}`]));
  assert.ok(Math.abs(chances.reduce((a, b) => a + b) - 1) < 1e-9);
});
