// A visitor to the built site, which a bare static host serves under a nested path.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { siteFiles } from "../../www/build.mjs";
import { launchChromium } from "../support/browser.js";
import { serve } from "../support/server.js";

export const BASE = "/lab/tools/gems/";

/** The files, server and browser that a test file shares. */
export const site = {};

before(async () => {
  [site.files, site.browser] = await Promise.all([siteFiles(), launchChromium()]);
  site.server = await serve(fileURLToPath(new URL(".", import.meta.url)), (path) => {
    const body = site.files.get(path.slice(BASE.length) || "index.html");
    return path.startsWith(BASE) && body && !site.down ? { body } : { status: 404, body: "" };
  });
  site.url = new URL(BASE, site.server.url).href;
});

after(() => Promise.all([site.browser?.close(), site.server?.close()]));

/** Opens the page in a new profile. The test fails on any script error, policy violation or dialog. */
export async function visit(t, options = {}) {
  const context = await site.browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const faults = [];
  const requests = [];
  context.on("request", (request) => requests.push(request));
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(site.url);
  await page.getByRole("button", { name: "Choose a file" }).waitFor();
  return { page, faults, requests };
}

export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export function press(page, name) {
  return page.getByRole("button", { name }).click();
}

export async function chooseOutcome(page, name) {
  await page.getByLabel("What predicts an outcome?").check();
  await page.getByLabel("Outcome", { exact: true }).selectOption({ value: name });
}

/** Runs the analysis, and resolves to the step that holds its answer. */
export async function run(page) {
  await press(page, /^Find the/);
  const answer = page.getByRole("region", { name: "The answer" });
  await answer.or(page.getByRole("alert")).waitFor();
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  return answer;
}

export async function checkStability(page) {
  await page.getByLabel("Resamples", { exact: true }).selectOption("20");
  await press(page, "Check stability");
  await page.getByRole("button", { name: "Check again" }).waitFor();
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

/** The texts of a table's body, row by row. */
export function cells(page, label) {
  return page
    .getByRole("table", { name: label })
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

/** Fails on any finding of axe-core, and on a page that scrolls sideways. */
export async function audit(page, state) {
  if (await page.evaluate(() => globalThis.axe === undefined)) {
    await page.evaluate(await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  }
  const findings = await page.evaluate(async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
    const { scrollWidth, clientWidth } = document.documentElement;
    return [
      ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      ...(scrollWidth > clientWidth ? [`${scrollWidth} px of content in ${clientWidth} px`] : []),
    ];
  });
  assert.deepEqual(findings, [], state);
}
