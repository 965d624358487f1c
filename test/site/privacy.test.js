import assert from "node:assert/strict";
import { test } from "node:test";
import { workbook } from "../read/support.js";
import { fixture } from "../support/data.js";
import { serve } from "../support/server.js";
import { chainCsv, withGroups } from "./tables.js";
import { BASE, check, checkStability, chooseOutcome, download, drop, press, run, site, visit } from "./visit.js";

const table = withGroups(chainCsv(["secret_a", "secret_b", "secret_c"], 80), "secret_d", ["secret", "open"]);
const saved = (page) => page.getByText("works offline").waitFor();

test("every request is a plain GET of one of the site's files, and nothing of a table is stored", async (t) => {
  const { page, requests } = await visit(t);
  await saved(page);
  const served = site.server.requests.length;
  await drop(page, "secret.csv", table);
  await run(page);
  await checkStability(page);
  await check(page, "Check centrality");
  await check(page, "Compare the groups");
  await download(page, "Report with figures");
  await chooseOutcome(page, "secret_b");
  await run(page);
  await check(page, "Cross-validate");
  for (const button of ["Plot SVG", "Plot PNG", "Coefficients CSV", "Full result", "Filled-in table", "Report as text"])
    await download(page, button);

  const own = new Set(["", ...site.files.keys()].map((name) => site.url + name));
  assert.ok(requests.some((request) => request.url().endsWith("gems.wasm")));
  // A blob is the page's own memory: the plot on its way to a PNG.
  for (const request of requests.filter((request) => !request.url().startsWith(`blob:${new URL(site.url).origin}/`))) {
    assert.ok(own.has(request.url()), request.url());
    assert.deepEqual([request.method(), request.postData()], ["GET", null]);
    assert.doesNotMatch(JSON.stringify(request.headers()), /secret/);
  }
  // The host does not even learn that an analysis ran. Browsers look for a new version when they like.
  const later = site.server.requests.slice(served).filter((path) => !/(service-worker\.js|icon\.svg)$/.test(path));
  assert.deepEqual(later, []);

  const stored = await page.evaluate(async () => ({
    entries:
      document.cookie.length + localStorage.length + sessionStorage.length + (await indexedDB.databases()).length,
    caches: await Promise.all(
      (await caches.keys()).map(async (name) => (await (await caches.open(name)).keys()).map(({ url }) => url)),
    ),
  }));
  assert.equal(stored.entries, 0);
  assert.deepEqual(
    stored.caches.flat().filter((url) => !own.has(url)),
    [],
  );
});

test("the policy stops the page and its workers from reaching another origin", async (t) => {
  const other = await serve(".", () => ({ headers: { "access-control-allow-origin": "*" }, body: "" }));
  t.after(() => other.close());
  const reach = (url) =>
    fetch(url).then(
      () => "reached",
      () => "refused",
    );
  const first = await visit(t, { serviceWorkers: "block" });
  assert.equal(await first.page.evaluate(reach, other.url), "refused");
  assert.match(first.faults.splice(0).join(), /connect-src 'self'/);

  const { page, faults } = await visit(t);
  await saved(page);
  await drop(page, "secret.csv", table);
  await run(page);
  assert.deepEqual(
    page
      .workers()
      .map((worker) => worker.url().slice(site.url.length))
      .sort(),
    ["desk.js", "worker.js"],
  );
  for (const worker of page.workers()) assert.equal(await worker.evaluate(reach, other.url), "refused");
  faults.splice(0, Infinity, ...faults.filter((fault) => !/Content Security Policy/.test(fault)));
  assert.deepEqual(other.requests, []);
});

test("after one visit it works offline, with each credited example, each reader and the report", async (t) => {
  const { page } = await visit(t);
  await saved(page);
  await page.context().setOffline(true);
  site.down = true;
  t.after(() => Object.assign(site, { down: false }));
  await page.reload();
  for (const [title, credit, headline] of [
    ["Horse colic", "McLeish", /of 22 columns helps? to predict “y”/],
    ["Personality items", "Revelle", /links among 25 variables/],
    ["Air quality", "Chambers", /of 5 columns helps? to predict “Ozone”/],
  ]) {
    await press(page, title);
    await page.getByText(new RegExp(`^Data: .*${credit}`)).waitFor();
    assert.match(await (await run(page)).textContent(), headline);
    await press(page, "Use another table");
    await press(page, "Discard it");
  }

  // The reader of workbooks is loaded on demand, so it must have been saved too.
  const sheet = (rows) => [["a", "b"], ...Array.from({ length: rows }, (_, i) => [i % 3, i % 4])];
  const buffer = Buffer.from(workbook({ First: sheet(9), Second: sheet(7) }));
  await page.locator("input[type=file]").setInputFiles({ name: "book.xlsx", mimeType: "application/zip", buffer });
  await page.getByText("9 rows and 2 columns").waitFor();
  await page.getByText("Change how the file is read", { exact: true }).click();
  await page.getByLabel("Sheet").fill("Second");
  await page.keyboard.press("Enter");
  await page.getByText("7 rows and 2 columns").waitFor();
  const others = ["survey.xls", "survey.ods", "survey.json", "pspp.zsav", "haven-15.dta", "zstd.parquet"];
  for (const name of others) {
    await drop(page, name, await fixture(`files/formats/${name}`));
    await page.getByRole("heading", { name, exact: true }).waitFor();
    await page.getByText("40 rows and 6 columns").waitFor();
  }
  await run(page);
  assert.match((await download(page, "Report with figures")).text, /<h2>Methods/);
});

test("a new version waits until it is asked for", async (t) => {
  const { page } = await visit(t);
  await saved(page);
  const { files } = site;
  t.after(() => Object.assign(site, { files }));
  const worker = Buffer.from(files.get("service-worker.js")).toString();
  site.files = new Map(files)
    .set("index.html", files.get("index.html").replace("<title>", "<title>New "))
    .set("service-worker.js", worker.replace(/digest:"/, 'digest:"new'));
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await page.getByText("A newer version").waitFor();
  assert.doesNotMatch(await page.title(), /^New/);
  await Promise.all([page.waitForEvent("load"), press(page, "Reload to use it")]);
  assert.match(await page.title(), /^New/);
  assert.ok(site.server.requests.every((path) => path.startsWith(BASE)));
});
