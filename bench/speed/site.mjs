// How long the site's main thread is held at a time, on a file of 200,000 rows.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chainCsv } from "../../test/site/tables.js";
import { launchChromium } from "../../test/support/browser.js";
import { serve } from "../../test/support/server.js";
import { siteFiles } from "../../www/build.mjs";
import { table } from "../support.mjs";

const ROWS = 200_000;
const NAMES = Array.from({ length: 20 }, (_, j) => `x${j + 1}`);

function steps(page, path) {
  const press = (name) => page.getByRole("button", { name }).click();
  const save = (name) => Promise.all([page.waitForEvent("download"), press(name)]);
  const enter = async (label, text) => {
    await page.getByLabel(label).fill(text);
    await page.keyboard.press("Enter");
  };
  return {
    async "read the file"() {
      await page.locator("input[type=file]").setInputFiles(path);
      await page.getByText("200,000 rows").waitFor();
    },
    "name a missing code": () => enter("Codes that mean missing", "0.5"),
    async "recode a column's holes"() {
      await press(/^Edit x1$/);
      await enter(/^\(missing\)/, "0");
    },
    "draw the holes": () => page.getByText("See where the holes are").click(),
    "fit and draw a network": () => press("Find the links"),
    "save the filled-in table": () => save("Filled-in table"),
    "save the report": () => save("Report with figures"),
    async "fit a regression"() {
      await page.getByLabel("What predicts an outcome?").check();
      await page.getByLabel("Outcome", { exact: true }).selectOption("x2");
      await page.getByRole("button", { name: "Use none" }).click();
      for (const name of ["x1", "x3"]) await page.getByRole("checkbox", { name, exact: true }).check();
      await press("Find the predictors");
    },
    async "cross-validate it"() {
      await page.getByLabel("Folds").selectOption("5");
      await press("Cross-validate");
    },
    async "score the same rows"() {
      await page.getByText("Score new rows", { exact: true }).click();
      await page.locator("input[type=file]").setInputFiles(path);
      await page.getByText("200,000 rows of tall.csv scored").waitFor();
    },
  };
}

/** The longest task of the page's main thread in a trace, by the clock and by the thread's own time. */
function longestTask(trace) {
  const { traceEvents } = JSON.parse(trace);
  const thread = ({ pid, tid }) => `${pid} ${tid}`;
  const main = new Set(traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(thread));
  const tasks = traceEvents.filter((event) => event.name === "RunTask" && main.has(thread(event)));
  if (tasks.length === 0) throw new Error("The trace holds no task of the page.");
  return ["dur", "tdur"].map((field) =>
    Math.round(tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000),
  );
}

export async function measureSite() {
  const folder = mkdtempSync(join(tmpdir(), "gems-bench-"));
  const path = join(folder, "tall.csv");
  writeFileSync(path, chainCsv(NAMES, ROWS));
  const [files, browser] = await Promise.all([siteFiles(), launchChromium()]);
  const server = await serve(folder, (path) => ({ body: files.get(path.slice(1) || "index.html") }));
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    await page.goto(server.url);
    await page.getByText("works offline").waitFor();
    const row = table(
      "The site, on 200,000 rows of 20 numbers",
      "Step",
      "Seconds",
      "Longest task, ms",
      "By CPU time, ms",
    );
    for (const [name, step] of Object.entries(steps(page, path))) {
      await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
      const start = performance.now();
      await step();
      await page.waitForTimeout(100);
      await page.waitForFunction(() => !document.querySelector(".toast, progress, [aria-busy=true], .plot:empty"));
      const seconds = (performance.now() - start) / 1000;
      await page.waitForTimeout(100);
      row(name, seconds.toFixed(1), ...longestTask(await browser.stopTracing()));
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
    rmSync(folder, { recursive: true });
  }
}
