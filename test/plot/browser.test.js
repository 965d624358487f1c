// What only a browser can tell: where text really falls, and whether a plot is valid XML.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { launchChromium } from "../support/browser.js";
import { serve } from "../support/server.js";
import { caseDrop, chain, clustered, hostileNames, numbered, resampled, validation } from "./networks.js";

let browser;
let server;
let page;

before(async () => {
  const blank = { headers: { "content-security-policy": "default-src 'self'" }, body: "<!doctype html>" };
  server = await serve(fileURLToPath(new URL("../../dist", import.meta.url)), (path) =>
    path === "/" ? blank : undefined,
  );
  browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(server.url);
});

after(() => Promise.all([browser?.close(), server?.close()]));

/** Draws a plot in the page and lists its faults. The input crosses as JSON, which keeps a key named __proto__. */
function inspect(name, input, options) {
  return page.evaluate(
    async ([name, json, options]) => {
      const svg = (await import("/plot.js"))[name](JSON.parse(json), options);
      document.body.replaceChildren(svg);
      const frame = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll("text")].map((text) => [
        text.firstChild.textContent,
        text.getBoundingClientRect(),
      ]);
      const faults = [];
      texts.forEach(([text, a], i) => {
        const overflow = Math.max(
          frame.left - a.left,
          a.right - frame.right,
          frame.top - a.top,
          a.bottom - frame.bottom,
        );
        if (overflow > 2) faults.push(`"${text}" is cut off`);
        for (const [other, b] of texts.slice(0, i)) {
          const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
          const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
          if (across > 1 && down > 1) faults.push(`"${text}" covers "${other}"`);
        }
      });
      const xml = new XMLSerializer().serializeToString(svg);
      if (/\p{Cc}(?<!\n)/u.test(xml)) faults.push("it holds a control character");
      const copy = new DOMParser().parseFromString(xml.replaceAll(/ style="[^"]*"/g, ""), "image/svg+xml");
      for (const element of copy.querySelectorAll("parsererror, script, img, style")) faults.push(element.outerHTML);
      return { faults, names: [...svg.querySelectorAll(".names text")].map((text) => text.firstChild.textContent) };
    },
    [name, JSON.stringify(input), options],
  );
}

const fit = {
  family: "binomial",
  coefficients: ["(Intercept)", ...hostileNames].map((term, i) => {
    const estimate = (i - 4) ** 3 / 20;
    return { term, variable: term, level: null, estimate, confLow: estimate - 1, confHigh: estimate + 1 };
  }),
};
const table = Object.fromEntries(
  hostileNames.map((name, j) => [name, numbered(1200).map((_, i) => (i % (j + 2) ? i : null))]),
);
const trace = [1234567, 1200000, 1199999].map((criterion, iteration) => ({ iteration, criterion, size: iteration }));

for (const width of [320, 900]) {
  test(`at ${width} px, hundreds of nodes get many labels that do not collide`, async () => {
    const { faults, names } = await inspect("networkPlot", clustered(numbered(400, "YAL0")), { width });
    assert.deepEqual(faults, []);
    assert.ok(names.length >= width / 20, `only ${names.length} labels`);
  });

  test(`at ${width} px, every node of a small network is named`, async () => {
    for (const names of [numbered(25, "Q"), numbered(12, "Measurement ")]) {
      const drawn = await inspect("networkPlot", clustered(names), { width });
      assert.deepEqual(drawn.faults, []);
      assert.equal(new Set(drawn.names).size, names.length);
    }
  });

  test(`at ${width} px, long and hostile names stay legible text in valid XML`, async () => {
    for (const [name, input, options] of [
      ["networkPlot", chain(hostileNames)],
      ["coefficientPlot", fit, { ratios: true, stability: { terms: [] } }],
      ["missingnessPlot", table],
      ["centralityPlot", chain(hostileNames), { stability: resampled(chain(hostileNames)) }],
    ]) {
      const { faults, names } = await inspect(name, input, { width, ...options });
      assert.deepEqual(faults, [], name);
      assert.equal(new Set(names).size, hostileNames.length, name);
      assert.ok(names.includes("__proto__") && names.includes("=1+1"), name);
    }
  });

  test(`at ${width} px, keys, weights and axes fit`, async () => {
    const network = chain(hostileNames);
    const groups = Object.fromEntries(hostileNames.map((name) => [name, [name]]));
    for (const [name, input, options] of [
      ["networkPlot", network, { groups, stability: resampled(network), focus: hostileNames[4] }],
      ["networkPlot", clustered(numbered(25)), { weights: true }],
      ["centralityPlot", network, { measures: ["strength", "expectedInfluence", "degree", "r2"] }],
      ["edgePlot", resampled(network)],
      ["caseDropPlot", caseDrop],
      ["rocPlot", validation],
      ["calibrationPlot", validation],
    ]) {
      assert.deepEqual((await inspect(name, input, { width, ...options })).faults, [], name);
    }
  });

  test(`at ${width} px, the trace's axes fit`, async () => {
    assert.deepEqual((await inspect("tracePlot", { criterion: { name: "ebic" }, trace }, { width })).faults, []);
  });
}

test("a click on a node sets the view's value and fires input, and a second click clears it", async () => {
  const seen = await page.evaluate(
    async (network) => {
      const view = (await import("/plot.js")).networkPlot(network);
      document.body.replaceChildren(view);
      globalThis.values = [];
      document.body.addEventListener("input", (event) => globalThis.values.push(event.target.value));
      return view.value;
    },
    chain(numbered(6)),
  );
  for (const node of [2, 3, 3]) await page.click(`[data-node="${node}"]`);
  assert.deepEqual([seen, ...(await page.evaluate(() => globalThis.values))], [null, "x3", "x4", null]);
});
