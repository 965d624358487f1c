// What the browser tests share.

import { after } from "node:test";
import { serve } from "../support/server.js";

export const DIST = "/node_modules/gems-wasm/dist";

/** A script that fits the chain with the `ggm` in scope, and leaves the edges or the error in the page's title. */
export const FIT = `
import { chain, edgesOf } from "./chain.js";
ggm(chain()).then(edgesOf, (error) => error.code + ": " + error.message).then((text) => { document.title = text; });
`;

export const pageOf = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;

/** Serves a folder until the calling test or file ends. */
export async function host(folder, intercept) {
  const server = await serve(folder, intercept);
  after(server.close);
  return server;
}

/** Opens a page, which lasts until the calling test ends. `page.faults` lists its uncaught errors. */
export async function open(browser, url) {
  const page = await browser.newPage();
  after(() => page.close());
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  await page.goto(url);
  return page;
}

/** The title that FIT leaves. */
export async function outcome(page) {
  // Playwright's waitForFunction needs eval, which a strict policy forbids.
  await page.waitForSelector("title", { state: "attached", timeout: 120_000 });
  return page.title();
}
