import assert from "node:assert/strict";
import { test } from "node:test";
import { hostileNames } from "../plot/networks.js";
import { chainCsv, surveyCsv, withGroups } from "./tables.js";
import { audit, check, checkStability, chooseOutcome, drop, press, run, settle, visit } from "./visit.js";

async function unfoldAll(page) {
  for (const summary of await page.locator("details:not([open]) > summary").elementHandles()) await summary.click();
  await settle(page);
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 390],
]) {
  test(`axe-core finds no fault and nothing overflows: ${colorScheme}, ${width} px`, async (t) => {
    const { page } = await visit(t, { colorScheme, viewport: { width, height: 800 } });
    await press(page, "Paste a table");
    await drop(page, "empty.csv", "");
    await page.getByRole("alert").waitFor();
    await audit(page, "the start, with an error");

    await drop(page, "survey.csv", surveyCsv());
    await chooseOutcome(page, "score");
    await run(page);
    await checkStability(page);
    await press(page, "Edit visits");
    await unfoldAll(page);
    await audit(page, "a regression, with warnings");

    const long = chainCsv([...hostileNames, "W".repeat(300), "a", "b", "c"], 120);
    await drop(page, `${"long".repeat(40)}.csv`, withGroups(long, "G".repeat(200), ["x".repeat(200), "<b>"]));
    await page.getByRole("dialog").waitFor();
    await audit(page, "the question before work is lost");
    await press(page, "Discard it");
    await page.getByText("120 rows").waitFor();
    await run(page);
    await checkStability(page);
    await check(page, "Compare the groups");
    await unfoldAll(page);
    await audit(page, "a network, with long names");
  });
}

test("the keyboard alone leads from a file to a download", async (t) => {
  const { page } = await visit(t);
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement;
      return element === document.body ? "" : (element.labels?.[0] ?? element).textContent;
    });
  const tabTo = async (name) => {
    for (let i = 0; i < 60 && !(await focused()).startsWith(name); i++) await page.keyboard.press("Tab");
    assert.ok((await focused()).startsWith(name), `Tab never reaches ${name}`);
    assert.equal(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle), "solid");
  };

  // Asked for well ahead of the key, because Playwright starts to intercept the dialog only after a round trip.
  const chooser = page.waitForEvent("filechooser");
  await tabTo("Choose a file");
  await page.keyboard.press("Enter");
  await (await chooser).setFiles({ name: "survey.csv", mimeType: "text/csv", buffer: Buffer.from(surveyCsv()) });
  await page.getByText("150 rows").waitFor();
  assert.equal(await focused(), "survey.csv");
  await tabTo("visits");
  await page.keyboard.press("Space");
  await tabTo("Codes that mean missing");
  await page.keyboard.type("-99\n");
  await page.getByText("with 10 missing values").waitFor();
  assert.equal(await focused(), "Codes that mean missing");
  await tabTo("How are the variables related?");
  await page.keyboard.press("ArrowRight");
  await tabTo("Outcome");
  await page.keyboard.press("End");
  await tabTo("Find the predictors");
  await page.keyboard.press("Enter");
  await page.getByRole("region", { name: "The answer" }).waitFor();
  assert.match(await focused(), /of 2 columns helps? to predict “score”/);
  await tabTo("p-value");
  await page.keyboard.press("Enter");
  assert.match(await page.locator("[aria-sort=ascending]").textContent(), /p-value/);
  await tabTo("Full result");
  const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  assert.equal(file.suggestedFilename(), "survey-regression.json");
});
