import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { parseHTML } from "linkedom";
import { hostileNames, numbered } from "../plot/networks.js";
import { fixture } from "../support/data.js";
import { chainCsv, surveyCsv } from "./tables.js";
import {
  cells,
  checkStability,
  chooseOutcome,
  download,
  downloadJson,
  drop,
  holdDesk,
  press,
  run,
  runCopiedCode,
  site,
  visit,
} from "./visit.js";

/** Opens a saved plot by itself, in a dark browser, and resolves to its texts. */
async function openAlone(t, svg) {
  assert.doesNotMatch(svg, /var\(|href=|url\(|<script|<style/);
  const page = await site.browser.newPage({ colorScheme: "dark" });
  t.after(() => page.close());
  await page.goto(`data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`);
  const seen = await page.evaluate(() => ({
    root: document.documentElement.localName,
    faults: document.querySelectorAll("parsererror, img").length,
    paper: getComputedStyle(document.querySelector("rect")).fill,
    ink: getComputedStyle(document.querySelector("text")).fill,
    texts: [...document.querySelectorAll("text")].map((text) => text.firstChild.textContent),
  }));
  const { texts, ...look } = seen;
  assert.deepEqual(look, { root: "svg", faults: 0, paper: "rgb(255, 255, 255)", ink: "rgb(34, 38, 43)" });
  return texts;
}

function assertFilled(filled, original) {
  const [before, after] = [csvParse(original), csvParse(filled)];
  assert.deepEqual([after.columns, after.length], [before.columns, before.length]);
  before.forEach((row, i) => {
    for (const [name, cell] of Object.entries(row)) {
      const now = after[i][name];
      assert.ok(
        now !== "" && (cell === "NA" || now === cell || Number(now) === Number(cell)),
        `${name} in row ${i + 1}`,
      );
    }
  });
}

test("a network, from a dropped file to the downloads", async (t) => {
  const { page } = await visit(t);
  const file = { name: "new york.csv", text: await fixture("data/airquality.csv", "utf8") };
  await drop(page, file.name, file.text);
  await page.getByText("153 rows and 6 columns, with 44 missing values (5%)").waitFor();
  const answer = await run(page);
  // R: sum(complete.cases(airquality)) is 111.
  assert.deepEqual(await answer.locator(".rows-used b").allTextContents(), ["153", "111"]);
  assert.match(await answer.textContent(), /missing at random/);

  const result = await downloadJson(page);
  await answer.getByRole("heading", { name: `${result.edges.length} links among 6 variables` }).waitFor();
  const shown = () => cells(page, "Links").then((rows) => rows.map((row) => Number(row[2].replace("−", "-"))));
  const correlations = result.edges.map((edge) => Number(edge.partialCorrelation.toFixed(3)));
  assert.deepEqual(await shown(), correlations);
  await press(page, "Partial correlation");
  assert.deepEqual(
    await shown(),
    correlations.toSorted((a, b) => a - b),
  );
  await press(page, "Partial correlation");
  assert.deepEqual(
    await shown(),
    correlations.toSorted((a, b) => b - a),
  );

  await page.locator("circle[data-node]", { hasText: /^Wind/ }).click();
  assert.equal(await page.getByLabel("Show the links of").inputValue(), "Wind");
  assert.equal((await shown()).length, result.nodes.find((node) => node.name === "Wind").degree);
  await page.getByLabel("Show the links of").selectOption("all variables");

  await checkStability(page);
  const stability = await downloadJson(page, "Stability JSON");
  const csv = await download(page, "Links CSV");
  assert.equal(csv.name, "new york-network.csv");
  assert.match(csv.text, /^source,target,partialCorrelation,precision,inclusion,low,high\n/);
  assert.deepEqual(
    csvParse(csv.text).map((row) => [row.source, row.target, Number(row.partialCorrelation), Number(row.inclusion)]),
    result.edges.map(({ source, target, partialCorrelation }) => {
      const { inclusion } = stability.edges.find((edge) => edge.source === source && edge.target === target);
      return [source, target, partialCorrelation, inclusion];
    }),
  );
  assert.ok((await openAlone(t, (await download(page, "Plot SVG")).text)).includes("Ozone"));
  assertFilled((await download(page, "Filled-in table")).text, file.text);
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result, stability });
});

test("a regression, from a dropped file to the downloads", async (t) => {
  const { page } = await visit(t);
  const file = { name: "colic.csv", text: await fixture("data/horse_colic_prepared.csv", "utf8") };
  await drop(page, file.name, file.text);
  await chooseOutcome(page, "y");
  const answer = await run(page);
  // The GEMS paper counts 293 incomplete rows in 299.
  assert.deepEqual(await answer.locator(".rows-used b").allTextContents(), ["299", "6"]);
  assert.match(await answer.textContent(), /p-values and intervals ignore the selection/);

  const result = await downloadJson(page);
  assert.ok(result.selected.length > 0);
  const first = (await cells(page, "Coefficients")).find((row) => row[1] !== "reference");
  const step = Number(/, per (\S+)$/.exec(first[0])?.[1] ?? 1);
  assert.ok(Math.abs(Number(first[1]) / Math.exp(step * result.coefficients[1].estimate) - 1) < 0.005, first.join());
  assert.deepEqual(
    csvParse((await download(page, "Coefficients CSV")).text).map((row) => [row.term, Number(row.estimate)]),
    result.coefficients.map((term) => [term.term, term.estimate]),
  );
  const texts = await openAlone(t, (await download(page, "Plot SVG")).text);
  for (const name of result.selected)
    assert.ok(
      texts.some((text) => text.startsWith(name)),
      name,
    );
  assertFilled((await download(page, "Filled-in table")).text, file.text);
  assert.deepEqual((await runCopiedCode(t, page, [file])).result, result);
});

test("corrections to a pasted table reach the result and the code", async (t) => {
  const { page } = await visit(t);
  await press(page, "Paste a table");
  await page.getByLabel("Paste cells").fill(surveyCsv().replaceAll(",", "\t"));
  await press(page, "Read this table");
  await page.getByText('Column "id" is left out. It holds identifiers.').waitFor();
  await page.getByText('Column "remark" is left out. It is constant.').waitFor();
  await page.getByLabel("Type of site").selectOption("Category");
  await press(page, "Treat -99 as missing");
  await page.getByText("with 10 missing values").waitFor();
  await press(page, "Edit age");
  assert.equal(await page.getByLabel("Missing codes of this column").inputValue(), "-99");
  await page.getByLabel("Type of visits").selectOption("Number");
  await page.getByText("which makes 30 other values missing").waitFor();
  await chooseOutcome(page, "score");
  await page.getByText("Advanced options").click();
  await page.getByLabel("Gamma").fill("0.75");
  const answer = await run(page);
  await checkStability(page);

  const saved = await downloadJson(page);
  const { preparation, ...result } = saved;
  assert.deepEqual(preparation.changes, [{ kind: "number", column: "visits" }]);
  const levels = Object.fromEntries(result.forest.nodes.map((node) => [node.name, node.levels]));
  assert.deepEqual(levels, { age: null, site: ["1", "2", "3"], visits: null });
  assert.deepEqual([result.selected, result.options.gamma], [["age", "site"], 0.75]);
  assert.match(await answer.textContent(), /Of 2 predictors, 2 came back in at least 90% of 20 resamples/);
  const stability = await downloadJson(page, "Stability JSON");
  assert.deepEqual(await runCopiedCode(t, page, [await download(page, "Download pasted.txt")]), { result, stability });

  await page.getByRole("checkbox", { name: "age" }).uncheck();
  await page.getByText("has changed since this answer").waitFor();
  assert.deepEqual(await downloadJson(page), saved);
  await run(page);
  assert.deepEqual((await downloadJson(page)).selected, ["site"]);
});

test("hostile names stay text in the page, the downloads and the code", async (t) => {
  const { page } = await visit(t);
  const file = { name: `<img src=x onerror=alert(3)>'\${x}.csv`, text: chainCsv(hostileNames, 200) };
  await drop(page, file.name, file.text);
  await page.getByRole("heading", { name: file.name, exact: true }).waitFor();
  await page.getByText("See where the holes are").click();
  for (const response of [undefined, "__proto__", "=1+1"]) {
    if (response) await chooseOutcome(page, response);
    await run(page);
    const table = response ? "Coefficients" : "Links";
    assert.ok((await cells(page, table)).flat().includes(hostileNames[1]));
    assert.equal(await page.locator("main :is(img, script)").count(), 0);
    assert.ok((await openAlone(t, (await download(page, "Plot SVG")).text)).some((text) => text.startsWith("<img")));
    for (const button of [`${table} CSV`, "Filled-in table"]) {
      assert.doesNotMatch((await download(page, button)).text, /(^|,)"?=/m);
    }
    const { text } = await download(page, "Report with figures");
    const report = parseHTML(text).document;
    assert.ok(report.querySelector("table").textContent.includes(hostileNames[1]));
    assert.equal(report.querySelectorAll("script, [onerror], img:not(figure > *)").length, 0);
    if (response !== "=1+1") assert.deepEqual((await runCopiedCode(t, page, [file])).result, await downloadJson(page));
  }
});

test("failures say why and leave a way on", async (t) => {
  const { page } = await visit(t);
  const alert = (text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "empty.csv", mimeType: "text/csv", buffer: Buffer.of() });
  await alert(/empty/);
  await drop(page, "penguins.csv", await fixture("data/penguins.csv", "utf8"));
  await page.getByText("Change how the file is read").click();
  await page.getByRole("heading", { name: "penguins.csv", exact: true }).waitFor();
  await page.getByLabel("What predicts an outcome?").check();
  await press(page, "Find the predictors");
  await alert("Choose the outcome");
  await chooseOutcome(page, "species");
  await page.getByText("Advanced options").click();
  await page.getByLabel("Family").selectOption("gaussian");
  await press(page, "Find the predictors");
  await alert(/"species" is categorical.* Set “Family” under “Advanced options” to “Detect”/);
  await page.getByLabel("Family").selectOption("Detect");
  await run(page);

  await press(page, "Use another table");
  await press(page, "Discard it");
  await page.getByRole("button", { name: "Choose a file" }).waitFor();
  await page.evaluate((text) => navigator.clipboard.writeText(text), chainCsv(["a", "b", "c"], 300, 0));
  await page.keyboard.press("ControlOrMeta+V");
  await page.getByRole("heading", { name: "pasted.txt", exact: true }).waitFor();
  assert.match(await (await run(page)).textContent(), /No clear links among 3 variables/);
  assert.equal((await download(page, "Links CSV")).text, "source,target,partialCorrelation,precision\n");
});

test("Cancel ends a run, and the next one works", async (t) => {
  const { page } = await visit(t);
  await drop(page, "wide.csv", chainCsv(numbered(120), 200));
  await page.getByText("200 rows").waitFor();
  const release = await holdDesk(page);
  await press(page, "Find the links");
  await page.getByRole("progressbar", { name: "Searching" }).waitFor();
  await press(page, "Cancel");
  await page.getByText("Cancelled.").waitFor();
  await release();
  await run(page);

  await page.getByLabel("Resamples", { exact: true }).selectOption("1000");
  await press(page, "Check stability");
  await page.getByText(/^[1-9]\d* of 1,000$/).waitFor();
  await press(page, "Cancel");
  await page.getByText("Cancelled.").waitFor();
  assert.equal(await page.getByRole("progressbar").count(), 0);
  await page.getByLabel("Show the links of").selectOption("x60");
  const links = await cells(page, "Links");
  assert.ok(links.length >= 2 && links.every((row) => row.includes("x60")));
  assert.equal(csvParse((await download(page, "Filled-in table")).text).length, 200);
});
