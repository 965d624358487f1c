// A visitor to the built site, which a bare static host serves under a nested path.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { siteFiles } from "../../www/build.mjs";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/data.js";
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
  context.setDefaultTimeout(Number(process.env.WAIT ?? 60_000));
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

/** Drops text or bytes as a file. */
export async function drop(page, name, contents, place = "main") {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(contents).toString("base64")],
  );
  await page.dispatchEvent(place, "dragover", { dataTransfer });
  await page.dispatchEvent(place, "drop", { dataTransfer });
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
  await page.getByRole("button", { name: /^Find the/ }).waitFor();
  const answer = page.getByRole("region", { name: "The answer" });
  await answer.or(page.getByRole("alert")).first().waitFor();
  await settle(page);
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  return answer;
}

/** Waits until the table has been read again, and every plot is drawn. */
export function settle(page) {
  return page.waitForFunction(() => !document.querySelector(".toast, progress, [aria-busy=true], .plot:empty"));
}

/** Holds back the page's messages to its worker, so that work lasts until the function that this gives is called. */
export async function holdDesk(page) {
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    const held = [];
    Worker.prototype.postMessage = function (order) {
      held.push([this, order]);
    };
    globalThis.release = () => {
      Worker.prototype.postMessage = postMessage;
      for (const [worker, order] of held) worker.postMessage(order);
    };
  });
  return () => page.evaluate(() => release());
}

export async function enter(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press("Enter");
  await settle(page);
}

/** Runs the check that this button starts, with the least effort on offer. Resolves to its part of the page. */
export async function check(page, action) {
  const button = page.getByRole("button", { name: action, exact: true });
  const name = await page.locator("form", { has: button }).getByRole("heading").textContent();
  const form = page.getByRole("form", { name });
  await form.locator(".running > select").selectOption({ index: 0 });
  await button.click();
  await form
    .getByRole("button", { name: /again$/ })
    .or(form.getByRole("alert"))
    .waitFor();
  await settle(page);
  assert.deepEqual(await form.getByRole("alert").allTextContents(), []);
  return form;
}

export function checkStability(page) {
  return check(page, "Check stability");
}

export function unfold(page, title) {
  return page.getByText(title, { exact: true }).click();
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  const bytes = await readFile(await file.path());
  return { name: file.suggestedFilename(), text: String(bytes), bytes };
}

export async function downloadJson(page, button = "Full result") {
  return JSON.parse((await download(page, button)).text);
}

/** Copies the page's code and runs it beside the files, as the page says to. Resolves to the values that it made. */
export async function runCopiedCode(t, page, files) {
  await press(page, "Copy the code");
  await page.getByText("Copied.").waitFor();
  const code = await page.evaluate(() => navigator.clipboard.readText());
  const folder = await mkdtemp(join(tmpdir(), "gems-site-"));
  t.after(() => rm(folder, { recursive: true }));
  await mkdir(join(folder, "node_modules"));
  await symlink(root, join(folder, "node_modules/gems-wasm"), "junction");
  for (const { name, bytes, text } of files) await writeFile(join(folder, name), bytes ?? text);
  const made = [...code.matchAll(/^const (\w+) = await (?!read)/gm)].map(([, name]) => name);
  await writeFile(join(folder, "analysis.mjs"), `${code}console.error(JSON.stringify({ ${made} }));`);
  const { stderr } = await promisify(execFile)(process.execPath, ["analysis.mjs"], { cwd: folder, maxBuffer: 1e8 });
  const report = /writeFile\((".*"), report/.exec(code)?.[1];
  // Not enumerable, so that the values alone can be compared at once.
  const value = report && (await readFile(join(folder, JSON.parse(report)), "utf8"));
  return Object.defineProperty(JSON.parse(stderr), "report", { value });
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
