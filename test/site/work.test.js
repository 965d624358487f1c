// Keeping work, changing a table on the page, and using a saved result.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { fixture } from "../support/data.js";
import { chainCsv, surveyCsv } from "./tables.js";
import {
  cells,
  checkStability,
  chooseOutcome,
  download,
  downloadJson,
  drop,
  enter,
  holdDesk,
  press,
  run,
  runCopiedCode,
  settle,
  visit,
} from "./visit.js";

const alert = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();

test("no answer is lost to a failed drop, a cancelled run, a new run or a stray click", async (t) => {
  const { page } = await visit(t);
  await drop(page, "first.csv", chainCsv(["a", "b", "c", "d"], 120));
  await run(page);
  await checkStability(page);
  const stability = await downloadJson(page, "Stability JSON");

  await drop(page, "empty.csv", "");
  await alert(page, "empty.csv could not be read");
  await press(page, "Carry on with first.csv");
  await press(page, "Use another table");
  await press(page, "Keep my work");
  await drop(page, "second.csv", chainCsv(["x", "y"], 50));
  await page.getByRole("dialog", { name: "Open second.csv instead?" }).waitFor();
  await page.keyboard.press("Escape");

  await page.getByRole("checkbox", { name: "d", exact: true }).uncheck();
  const release = await holdDesk(page);
  await press(page, "Find the links");
  await press(page, "Cancel");
  await release();
  await page.getByRole("heading", { name: "among 4 variables" }).waitFor();
  await run(page);
  await page.getByRole("heading", { name: "among 3 variables" }).waitFor();
  await page.getByLabel("Answers so far").selectOption({ index: 0 });
  assert.deepEqual(await downloadJson(page, "Stability JSON"), stability);
  const leaving = () => !dispatchEvent(new Event("beforeunload", { cancelable: true }));
  assert.equal(await page.evaluate(leaving), true);

  await drop(page, "second.csv", chainCsv(["x", "y"], 50));
  await press(page, "Discard it");
  await page.getByText("50 rows and 2 columns").waitFor();
  assert.equal(await page.evaluate(leaving), false);
});

test("merged levels, rows left out and a logarithm reach the result, the code and new rows", async (t) => {
  const { page } = await visit(t);
  const file = { name: "penguins.csv", text: await fixture("data/penguins.csv", "utf8") };
  const birds = csvParse(file.text);
  const mass = birds.columns.find((name) => name.startsWith("body_mass"));
  await drop(page, file.name, file.text);
  await chooseOutcome(page, mass);
  await press(page, "Edit island");
  await enter(page, /^Dream/, "Other");
  await enter(page, /^Torgersen/, "Other");
  await press(page, `Edit ${mass}`);
  await press(page, "Use its logarithm");
  await settle(page);

  await page.getByText("Leave out some rows").click();
  const leaveOut = async (column, condition, value) => {
    await page.getByLabel("Rows where", { exact: true }).selectOption({ label: column });
    if (condition) await page.getByLabel("Condition").selectOption({ label: condition });
    const field = page.getByLabel("Value", { exact: true });
    if (condition === "is") await page.getByRole("combobox", { name: "Value" }).selectOption({ label: value });
    else await field.fill(value);
    await press(page, "Leave these rows out");
    await settle(page);
  };
  await leaveOut(mass, "is above", "0");
  await leaveOut("the row’s number is one of", undefined, "1, 2");
  await alert(page, "No row would be left");
  await press(page, "Undo this change");
  await press(page, `Bring back rows where “${mass}”`);
  await leaveOut("species", "is", "Chinstrap");
  await leaveOut(mass, "is above", "6000");
  // The run is asked for before the last rule has been applied, and must wait for it.
  await page.getByLabel("Rows where", { exact: true }).selectOption({ label: "the row’s number is one of" });
  await page.getByLabel("Value", { exact: true }).fill("1 2");
  const release = await holdDesk(page);
  await press(page, "Leave these rows out");
  await press(page, "Find the predictors");
  await release();
  await page.getByRole("heading", { name: `predict “log(${mass})”` }).waitFor();

  const model = await download(page, "Full result");
  const { preparation, ...result } = JSON.parse(model.text);
  const kept = birds.filter((bird) => bird.species !== "Chinstrap" && !(bird[mass] > 6000)).slice(2);
  assert.equal(result.n, kept.filter((bird) => bird[mass] > 0).length);
  assert.deepEqual(result.forest.nodes.find((node) => node.name === "island").levels, ["Biscoe", "Other"]);
  assert.ok(result.forest.nodes.every((node) => node.name !== mass));
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result });

  // The table that is open becomes the rows to score, and none is left out.
  await drop(page, model.name, model.text);
  await press(page, "Discard it");
  await page.getByRole("heading", { name: "344 rows of penguins.csv scored" }).waitFor();
  assert.doesNotMatch(await page.getByRole("region", { name: "New rows" }).textContent(), /Torgersen/);
  const scored = csvParse((await download(page, "Scored rows")).text);
  const scores = scored.map((row) => Number(row[`Expected log(${mass})`]));
  assert.ok(Math.abs(scores[0] - Math.log(birds[0][mass])) < 0.15);
  await page.getByText("The code for these rows").click();
  assert.deepEqual(await runCopiedCode(t, page, [file, model]), { scores });
});

test("saved files open, or say in plain words why not", async (t) => {
  const { page } = await visit(t);
  const format1 = await fixture("saved/fit.v1.json", "utf8");
  await drop(page, "cut.json", format1.slice(0, -200));
  await alert(page, "incomplete, or was changed");
  await drop(page, "newer.json", JSON.stringify({ ...JSON.parse(format1), formatVersion: 99 }));
  await alert(page, "newer version of the page");
  await drop(page, "odd.json", JSON.stringify({ ...JSON.parse(format1), preparation: { changes: 1 } }));
  await alert(page, "incomplete, or was changed");
  await drop(page, "check.json", JSON.stringify({ resamples: 20, failed: 0, seed: 1, warnings: [], edges: [] }));
  await alert(page, "not the answer itself");

  await drop(page, "old.json", format1);
  await page.getByRole("table", { name: "Coefficients" }).waitFor();
  await drop(page, "other.csv", chainCsv(["p", "q"], 20));
  await alert(page, "other.csv has none of the model’s columns");

  const network = await fixture("saved/network.v1.json", "utf8");
  const names = JSON.parse(network).nodes.map((node) => node.name);
  await drop(page, "network.json", network);
  await page.getByRole("table", { name: "Links" }).waitFor();
  await drop(page, "holes.csv", chainCsv(names, 13));
  await page.getByRole("heading", { name: "13 rows of holes.csv filled in" }).waitFor();
  assert.doesNotMatch((await download(page, "Filled-in rows")).text, /^,|,,|,$/m);
});

test("a predictor that had to stay is not said to have come back", async (t) => {
  const { page } = await visit(t, { viewport: { width: 360, height: 800 } });
  await drop(page, "survey.csv", surveyCsv());
  await chooseOutcome(page, "score");
  await page.getByText("Advanced options").click();
  await page.getByLabel("Predictors", { exact: true }).selectOption("Keep all");
  const answer = await run(page);
  await checkStability(page);
  await settle(page);
  assert.match(await answer.textContent(), /coming back is no sign of support/);
  assert.doesNotMatch(await answer.textContent(), /100%|Selected in|came back/);
  assert.ok(csvParse((await download(page, "Coefficients CSV")).text).every((row) => !row.inclusion));

  // On a phone every figure of the table, the p-value among them, is in sight.
  const table = page.getByRole("table", { name: "Coefficients" });
  assert.ok((await cells(page, "Coefficients")).every((row) => row.length === 5));
  const reach = await table.locator("td").evaluateAll((all) => all.map((cell) => cell.getBoundingClientRect().right));
  assert.ok(Math.max(...reach) <= 360);

  const { bytes } = await download(page, "Plot PNG");
  assert.equal(bytes.toString("latin1", 1, 4), "PNG");
  assert.equal(bytes.readUInt32BE(16), 3 * (800 + 32));
  const inks = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, image.width, image.height).data.buffer);
    return { corner: pixels[0], text: pixels.includes(0xff2b2622) };
  }, Array.from(bytes));
  assert.deepEqual(inks, { corner: 0xffffffff, text: true });
});

test("free comments stay out, and do not flatter the count of complete rows", async (t) => {
  const { page } = await visit(t);
  const remarks = ["Left before the second test", "Form was filled in by a relative", "Scale may have been off"];
  const lines = chainCsv(["a", "b", "y"], 260).trim().split("\n");
  const comment = (i) => (i === 0 ? "Anything else" : i % 8 === 0 ? remarks[i % 3] : "");
  await drop(page, "noted.csv", lines.map((line, i) => `${line},${comment(i)}`).join("\n"));
  await page.getByText('Column "Anything else" is left out. It seems to hold free comments.').waitFor();
  await chooseOutcome(page, "y");
  const counts = async () => (await run(page)).locator(".rows-used b").allTextContents();
  assert.deepEqual(await counts(), ["240", "200"]);
  await page.getByRole("checkbox", { name: "Anything else" }).check();
  const noted = lines.filter((line, i) => i > 0 && comment(i) && !line.split(",").includes("")).length;
  assert.deepEqual(await counts(), ["240", String(noted), "200"]);
});
