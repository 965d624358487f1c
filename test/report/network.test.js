import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, compare, ggm, report } from "gems-wasm";
import { hostileNames } from "../plot/networks.js";
import { assertClose } from "../support/assertions.js";
import { example } from "../support/data.js";
import { figures, methods, rendered, tableOf } from "./support.js";

const air = await example("airquality.csv");
const exclude = ["Month", "Day"];
const network = await ggm(air, { exclude });
const stability = await bootstrap(network, air, { resamples: 20, workers: 1 });

test("the methods give the rows, holes, assumptions, criterion, version and citation", () => {
  // R: sum(is.na(airquality)) is 44, of which Ozone has 37.
  const text = methods(network);
  assert.match(text, /4 variables from 153 rows.*612 values, 44 \(7%\) were missing.*Ozone \(24% of rows\)/);
  assert.match(text, /missing at random.*EBIC, γ = 0\.25.*gems-wasm \d+\.\d+\.\d+.*Xu et al\., 2021/);
  assert.deepEqual(report(network).match(/^- \w+/gm), ["- Xu"]);
});

test("the methods follow the options", async () => {
  const pair = [["Wind", "Temp"]];
  for (const [options, said, unsaid] of [
    [{ transform: "rank" }, /normal scores/, /variables were taken to be jointly normal/],
    [{ transform: "latent" }, /latent normal.*EBIC.*expectation propagation/, /maximum-likelihood/],
    [{ shrink: true }, /empirical Bayes.*not a test/, /criterion|latent/],
    [{ criterion: "aic", search: "exhaustive" }, /all graphs.*AIC/, /Bayesian/],
    [{ gamma: 0, search: "path" }, /path of the graphical lasso.*\(BIC\)/, /extended/],
    [{ graph: pair }, /specified beforehand/, /selected|criterion/],
    [{ forbid: pair }, /ruled out 1 edge beforehand \(Wind – Temp\)/, /required/],
    [{ method: "mglasso" }, /completely at random.*mGLasso/, /maximum-likelihood/],
    [{ columns: ["Wind", "Temp"], exclude: null }, /No values were missing/, /at random/],
  ]) {
    const text = methods(await ggm(air, { exclude, ...options }));
    assert.match(text, said);
    assert.doesNotMatch(text, unsaid);
  }
  assert.match(methods({ ...network, converged: false }), /before it converged/);
});

test("a worded scale's order is given, and a latent variable has no mean", async () => {
  const worded = air.map((day) => ({ ...day, Wind: day.Wind < 10 ? "calm" : "breezy" }));
  const page = rendered(await ggm(worded, { exclude, transform: "latent", levels: { Wind: ["calm", "breezy"] } }));
  assert.match(page.textContent, /The order of Wind is calm < breezy\./);
  assert.ok(!("Mean (SD)" in tableOf(page, /centrality/)[0]));
});

test("the matrix holds every weight once, and 0 for every other pair", () => {
  const rows = tableOf(rendered(network), /Matrix/);
  for (const [i, row] of rows.entries()) {
    for (const { Variable: other } of rows.slice(0, i)) {
      const edge = network.edges.find(({ source, target }) =>
        [source, target].every((end) => [row.Variable, other].includes(end)),
      );
      if (edge) assertClose(figures(row[other])[0], edge.partialCorrelation, 0.000501);
      else assert.equal(row[other], "0");
    }
  }
  assert.equal(rows.length, 4);
});

test("resamplings add their figures, their methods and their references", async () => {
  const cases = await bootstrap(network, air, { type: "cases", resamples: 20, workers: 1 });
  const seasons = air.map((day) => ({ ...day, season: day.Month < 7 ? "early" : "late" }));
  const comparison = await compare(network, seasons, { by: "season", resamples: 19, workers: 1 });
  const page = rendered(network, { bootstrap: [cases, stability], comparison });
  const [ozone] = tableOf(page, /centrality/);
  figures(ozone.Strength).forEach((value, i) => {
    assertClose(value, stability.nodes[0].strength[["estimate", "low", "high"][i]], 0.000501);
  });
  assertClose(figures(tableOf(page, /dropped/).at(-1)["Edge weights"])[0], cases.stability.edges, 0.00501);
  assertClose(figures(tableOf(page, /two groups/)[0]["season = late"])[0], comparison.edges[0].weights[1], 0.000501);
  assert.match(page.textContent, /20 bootstrap resamples.*5% to 75%.*19 permutations.*not confidence intervals/s);
  assert.match(page.textContent, /Epskamp, S\..*van Borkulo, C\..*Xu, P\./s);
});

test("a bootstrap saved before it had nodes still serves, and a required edge shows no share", async () => {
  assert.equal(
    figures(tableOf(rendered(network, { bootstrap: { ...stability, nodes: undefined } }), /centrality/)[0].Strength)
      .length,
    1,
  );
  const kept = await ggm(air, { exclude, keep: [["Temp", "Ozone"]] });
  const resampled = await bootstrap(kept, air, { resamples: 3, workers: 1 });
  assert.equal(tableOf(rendered(kept, { bootstrap: resampled }), /Edges/)[0]["Selected in"], "forced");
});

test("names and warnings stay text in Markdown and in HTML", () => {
  const names = [
    ...hostileNames.slice(0, 4),
    ...["a|b", "a\\|b\\", "*x* _y_ ~~z~~ `w`", "[a](b) ![c](d)", "<1@a.b> <!-- &amp; &#60;", "www.a.b http://a.b"],
    ...["# title", "1. item", "> quote", "- - -", "two\n\nlines", "a_b_c <0.5 & é"],
  ];
  for (const format of ["markdown", "html"]) {
    for (const name of names) {
      const warnings = [{ code: "any", message: name, columns: [] }];
      const page = rendered({ ...network, warnings }, { format, labels: { Ozone: name } });
      const shown = name.replace(/\s+/g, " ");
      const tags = new Set([...page.querySelectorAll("*")].map((element) => element.localName));
      for (const tag of "h2 p ul li table caption thead tbody tr th td b strong".split(" ")) tags.delete(tag);
      assert.deepEqual([...tags], [], name);
      assert.deepEqual([tableOf(page, /centrality/)[0].Variable, page.querySelector("li").textContent], [shown, shown]);
      assert.ok(page.querySelector("p").textContent.includes(shown), name);
    }
  }
});

test("mistakes are named", async () => {
  const other = await ggm(air, { exclude, transform: "rank" });
  for (const [result, options, code, message] of [
    [Promise.resolve(network), {}, "bad_result", /await/],
    [{ ...network, nodes: [null] }, {}, "bad_result", /ggm/],
    [{ ...network, formatVersion: 99 }, {}, "bad_result", /Update/],
    [other, { bootstrap: stability }, "bad_result", /this network/],
    [network, { bootstrap: [stability, stability] }, "bad_result", /one of each type/],
    [network, { comparison: stability }, "bad_result", /compare/],
    [network, { validation: {} }, "bad_option", /regression/],
    [network, { format: "pdf" }, "bad_option", /"markdown" or "html"/],
  ]) {
    assert.throws(() => report(result, options), { name: "GemsError", code, message });
  }
});

test("a strength below its range is explained, and the resamples' size is given", async () => {
  const stability = await bootstrap(network, air, { resamples: 4, workers: 1 });
  const withLow = (shift) => ({
    ...stability,
    nodes: stability.nodes.map((node) => ({
      ...node,
      strength: { ...node.strength, low: node.strength.estimate + shift },
    })),
    edges: stability.edges.map((edge) => ({ ...edge, inclusion: 7 / stability.edges.length })),
  });
  assert.match(rendered(network, { bootstrap: withLow(0.1) }).textContent, /below its range.*had 7 edges on average/s);
  assert.doesNotMatch(rendered(network, { bootstrap: withLow(-0.1) }).textContent, /below its range/);
});
