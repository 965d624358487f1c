// Two whole studies, from the file to the downloads.

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { fixture } from "../support/data.js";
import { patients, workbookOf } from "./tables.js";
import {
  audit,
  cells,
  check,
  checkStability,
  chooseOutcome,
  download,
  downloadJson,
  drop,
  enter,
  press,
  run,
  runCopiedCode,
  settle,
  site,
  unfold,
  visit,
} from "./visit.js";

/** Opens a downloaded report by itself. Resolves to its text, and the caption of each figure that shows. */
async function readReport(t, page) {
  const { text } = await download(page, "Report with figures");
  const alone = await site.browser.newPage({ offline: true });
  t.after(() => alone.close());
  await alone.setContent(text);
  return alone.evaluate(() => ({
    text: document.body.textContent,
    figures: [...document.images].map((image) => image.naturalWidth > 3 * image.width && image.alt),
  }));
}

/** The place and colour of each node of a plot, by name. */
async function nodesOf(plot) {
  const nodes = await plot.locator("circle[data-node]").evaluateAll((all) =>
    all.map((node) => [
      node.textContent.match(/^\w+/)[0],
      {
        place: [node.getAttribute("cx"), node.getAttribute("cy")].map(Number),
        colour: getComputedStyle(node).stroke,
      },
    ]),
  );
  return new Map(nodes);
}

test("a student takes an SPSS questionnaire to a report", async (t) => {
  const { page } = await visit(t);
  const file = { name: "personality.sav", bytes: await fixture("site/personality.sav") };
  await drop(page, file.name, file.bytes);
  await page.getByText("25 columns hold answers on a scale from “Very inaccurate” to “Very accurate”").waitFor();
  // SPSS gives the levels of schooling an order too, but they are no item.
  await page.getByText("Categories stay out of a network: gender, education.").waitFor();
  const answer = await run(page);
  const result = await downloadJson(page);
  assert.deepEqual([result.options.transform, result.options.shrink, result.nodes.length], ["latent", true, 25]);
  assert.match(await answer.textContent(), /hidden normal scale.*shrunk toward zero/);
  // "Get angry easily" and "Get irritated easily".
  assert.deepEqual((await cells(page, "Links"))[0].slice(0, 2), ["N1", "N2"]);

  const colours = async () => {
    const nodes = await nodesOf(answer.locator(".plot").first());
    return {
      count: new Set([...nodes.values()].map(({ colour }) => colour)).size,
      of: (name) => nodes.get(name).colour,
    };
  };
  const guessed = await colours();
  assert.deepEqual([guessed.count, guessed.of("A1")], [5, guessed.of("A5")]);
  await unfold(page, "Say which scale each belongs to");
  await enter(page, "Scale of A5", "E");
  const given = await colours();
  assert.deepEqual([given.count, given.of("A5")], [5, given.of("E1")]);

  const [central] = result.nodes.toSorted((a, b) => b.strength - a.strength);
  await page.getByText(`is that of ${central.name} (${central.strength.toFixed(3)})`).waitFor();
  assert.match(await (await checkStability(page)).textContent(), /kept the same sign .* of 20 resamples/);
  const dropping = await check(page, "Check centrality");
  const cases = await downloadJson(page, "Stability of centrality");
  assert.ok((await dropping.textContent()).includes(`(CS coefficient ${cases.stability.strength.toFixed(2)}), and`));

  const comparing = await check(page, "Compare the groups");
  const comparison = await downloadJson(page, "Comparison JSON");
  const people = csvParse(await fixture("data/bfi.csv", "utf8")).slice(0, 600);
  const men = people.filter(({ gender }) => gender === "1").length;
  assert.deepEqual(Object.fromEntries(comparison.groups.map((group, k) => [group, comparison.networks[k].n])), {
    Male: men,
    Female: 600 - men,
  });
  assert.ok((await comparing.textContent()).includes(`(p = ${comparison.structure.pValue.toFixed(3)})`));
  const [left, right] = await Promise.all([0, 1].map((k) => nodesOf(comparing.locator(".plot").nth(k))));
  assert.equal(left.size, 25);
  assert.deepEqual(left, right);
  await unfold(page, "Each link in the two groups");
  await audit(page, "a questionnaire with every check");

  await page.getByLabel("Full labels").check();
  await settle(page);
  const report = await readReport(t, page);
  for (const part of [/latent normal variable/, /20 bootstrap resamples/, /CS coefficient/, /Get angry easily/]) {
    assert.match(report.text, part);
  }
  assert.deepEqual(
    report.figures.map((caption) => /network of|strength|range|dropped|Female|Male/.exec(caption)?.[0]),
    ["network of", "strength", "range", "dropped", ...comparison.groups],
  );

  const stability = await downloadJson(page, "Stability JSON");
  const repeated = await runCopiedCode(t, page, [file]);
  assert.deepEqual(repeated, { result, stability, cases, comparison });
  assert.equal(repeated.report, (await download(page, "Report as text")).text);
});

test("a clinician fits, validates and saves a model, and scores new patients another day", async (t) => {
  const { page } = await visit(t, { colorScheme: "dark", viewport: { width: 390, height: 800 } });
  const everyone = await patients();
  const [known, arrivals] = [everyone.slice(0, 380), everyone.slice(380)];
  const file = { name: "liver.xlsx", bytes: workbookOf(known) };
  await drop(page, file.name, file.bytes);
  await press(page, /^Edit stage/);
  await enter(page, "Missing codes of this column", "9");
  await page.getByLabel("Type of stage").selectOption("Category");
  await chooseOutcome(page, "outcome");
  await page.getByLabel("Event", { exact: true }).selectOption("died");
  await unfold(page, "Confounders and reference levels");
  await page.getByLabel("Reference level of sex").selectOption("male");
  await page.getByLabel("Reference level of stage").selectOption("2");
  await page.getByLabel("Always keep sex").check();
  await page.getByLabel("Always keep stage").check();
  const answer = await run(page);
  await answer.getByRole("heading", { name: /of 8 columns help to predict “outcome”, beside 2 always kept/ }).waitFor();
  assert.match(await answer.textContent(), /odds that “outcome” is died/);

  const model = await download(page, "Full result");
  const { preparation, ...result } = JSON.parse(model.text);
  const holes = Object.fromEntries(result.predictors.map(({ name, missing }) => [name, missing]));
  // 9 is a true time of clotting.
  assert.ok(known.some(({ clotting }) => clotting === 9));
  assert.deepEqual(
    [holes.stage, holes.clotting],
    [known.filter(({ stage }) => stage === 9).length, known.filter(({ clotting }) => clotting === null).length],
  );
  const table = new Map((await cells(page, "Coefficients")).map(([name, ...figures]) => [name, figures]));
  assert.deepEqual([table.get("sex: male")[0], table.get("stage: 2")[0]], ["reference", "reference"]);
  const late = result.coefficients.find(({ term }) => term === "stage4");
  const [ratio, low, high] = [late.estimate, late.confLow, late.confHigh].map((log) => Math.exp(log).toPrecision(3));
  assert.deepEqual(table.get("stage: 4").slice(0, 2), [ratio, `${low} to ${high}`]);
  // The plot gives age the same step as the table.
  const [perTen, range] = table.get("age, per 10");
  assert.ok((await answer.locator(".plot").first().textContent()).includes(`${perTen} (${range}) per 10`));
  assert.ok(Number(ratio) > 1 && Number(table.get("bilirubin")[0]) > 1);

  const validating = await check(page, "Cross-validate");
  const validation = await downloadJson(page, "Cross-validation JSON");
  assert.ok(validation.auc > 0.7 && validation.auc < 0.9);
  assert.ok((await validating.textContent()).includes(`AUC${validation.auc.toFixed(3)}`));
  assert.match(await (await checkStability(page)).textContent(), /Always kept, and so not counted: sex, stage/);
  await audit(page, "a regression with every check");
  const report = await readReport(t, page);
  assert.match(report.text, /In “stage”, 9 meant missing.*outcome = died.*We kept sex and stage.*5-fold/s);
  assert.deepEqual(
    report.figures.map((caption) => /Odds ratios|ROC|calibration/.exec(caption)?.[0]),
    ["Odds ratios", "ROC", "calibration"],
  );
  const stability = await downloadJson(page, "Stability JSON");
  assert.deepEqual(await runCopiedCode(t, page, [file]), { result, stability, validation });

  const later = (await visit(t)).page;
  await drop(later, model.name, model.text);
  await later.getByText("In “stage”, 9 meant missing.").waitFor();
  assert.equal((await cells(later, "Coefficients")).find(([name]) => name === "stage: 4")[1], ratio);
  const rows = arrivals.map(({ outcome, ...patient }, i) => ({ ...patient, stage: i % 5 === 0 ? 9 : patient.stage }));
  // This one has no holes, so the equation alone gives the risk.
  const { outcome, ...whole } = known[0];
  const fresh = { name: "new.xlsx", bytes: workbookOf([...rows, whole]) };
  await drop(later, fresh.name, fresh.bytes);
  await later.getByRole("heading", { name: "39 rows of new.xlsx scored" }).waitFor();
  assert.match((await cells(later, "Scores"))[0][2], /stage/);
  await audit(later, "a saved model and its scores");
  const scored = csvParse((await download(later, "Scored rows")).text);
  const scores = scored.map((row) => Number(row["Probability of outcome = died"]));
  assert.ok(scores.length === 39 && scores.every((risk) => risk > 0 && risk < 1));
  const value = ({ variable, level }) => (level === null ? (whole[variable] ?? 1) : String(whole[variable]) === level);
  const logOdds = result.coefficients.reduce((sum, term) => sum + term.estimate * value(term), 0);
  assert.ok(Math.abs(scores.at(-1) - 1 / (1 + Math.exp(-logOdds))) < 1e-9);
  await unfold(later, "The code for these rows");
  assert.deepEqual(await runCopiedCode(t, later, [fresh, model]), { scores });
});
