import assert from "node:assert/strict";
import { test } from "node:test";
import { coefficientPlot, missingnessPlot, networkPlot, tracePlot } from "gems-wasm/plot";
import { assertClose } from "../support/assertions.js";
import { chain, clustered, makeNetwork, numbered } from "./networks.js";
import { all, byTitle, document, firstLine, number, ownText, positions } from "./support.js";

const small = makeNetwork(
  ["a", "b", "c", "d", "alone"],
  [
    [0, 1, 0.6],
    [1, 2, -0.3],
    [2, 3, 0.1],
  ],
);

test("an edge joins its nodes, with its sign in its dashes and its size in its width", () => {
  const svg = networkPlot(small, { document });
  const at = positions(svg);
  for (const path of all(svg, ".positive path, .negative path")) {
    const ends = firstLine(path).split(" and ");
    const points = path.getAttribute("d").match(/[\d.]+,[\d.]+/g);
    [points[0], points.at(-1)].forEach((point, i) => {
      const [[x, y], [cx, cy]] = [point.split(","), at.get(ends[i])];
      assertClose(Math.hypot(x - cx, y - cy), number(svg.querySelector(".nodes circle"), "r"), 0.1);
    });
  }
  assert.deepEqual(all(svg, "[stroke-dasharray] > path > title").map(ownText), ["b and c\nPartial correlation −0.300"]);
  const width = byTitle(svg, ".positive path, .negative path", "stroke-width");
  assertClose((width["a and b"] - width["c and d"]) / (width["b and c"] - width["c and d"]), 0.5 / 0.2, 1e-9);
  assert.match(svg.textContent, /Not linked to any other: alone\./);
});

test("the layout ignores the order of columns and edges, and leaves the network unchanged", () => {
  const network = clustered(numbered(60));
  const before = structuredClone(network);
  const first = positions(networkPlot(network, { document }));
  networkPlot(small, { document });
  const edges = network.edges.map((edge) => ({ ...edge, source: edge.target, target: edge.source })).reverse();
  assert.deepEqual(
    positions(networkPlot({ ...network, nodes: network.nodes.toReversed(), edges }, { document })),
    first,
  );
  assert.deepEqual(network, before);
});

test("a chain of 300 nodes is drawn without a crossing", () => {
  const names = numbered(300);
  const at = positions(networkPlot(chain(names), { document, width: 800 }));
  const points = names.map((name) => at.get(name));
  const turn = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  for (let i = 1; i < points.length; i++) {
    for (let j = 1; j < i - 1; j++) {
      const [a, b, c, d] = [points[i - 1], points[i], points[j - 1], points[j]];
      assert.ok(turn(a, b, c) * turn(a, b, d) >= 0 || turn(c, d, a) * turn(c, d, b) >= 0, `links ${i} and ${j} cross`);
    }
  }
});

test("focus names a node and its neighbours, and moves nothing", () => {
  const network = chain(numbered(200, "long gene "));
  const whole = networkPlot(network, { document });
  const focused = networkPlot(network, { document, focus: "long gene 77" });
  assert.match(whole.textContent, /There is room for \d+ of 200 names/);
  assert.deepEqual(all(focused, ".names text").map(ownText).sort(), ["long gene 76", "long gene 77", "long gene 78"]);
  assert.deepEqual(positions(focused), positions(whole));
});

test("stability fades the edges that resamples seldom select", () => {
  const edges = [
    { source: "b", target: "a", inclusion: 1 },
    { source: "b", target: "c", inclusion: 0.6 },
  ];
  const opacity = byTitle(
    networkPlot(small, { document, stability: { edges } }),
    "path[stroke-opacity]",
    "stroke-opacity",
  );
  assert.ok(opacity["a and b"] === 1 && opacity["b and c"] < 0.6 && opacity["c and d"] < 0.1, JSON.stringify(opacity));
});

function term(name, estimate, margin, level = null) {
  const [confLow, confHigh] = margin === null ? [null, null] : [estimate - margin, estimate + margin];
  return { term: name + (level ?? ""), variable: name, level, estimate, confLow, confHigh };
}

const fit = {
  family: "binomial",
  coefficients: [
    term("(Intercept)", -40, 1),
    term("dose", Math.log(2), Math.log(2)),
    term("arm", -Math.log(4), 0.1, "treated"),
    term("income", 0.000123, 0.00001),
    term("rare", 2, null),
  ],
};

test("estimates and intervals stand where the axis says, without the intercept", () => {
  const svg = coefficientPlot(fit, { document, width: 900, ratios: true });
  const ticks = new Map(
    all(svg, '[data-mark="x-axis tick label"] text').map((tick) => [
      ownText(tick),
      Number(/\(([^,]+)/.exec(tick.getAttribute("transform"))[1]),
    ]),
  );
  const x = byTitle(svg, ".estimates circle", "cx");
  assert.deepEqual(Object.keys(x), ["dose", "arm: treated", "income", "rare"]);
  assertClose(x.dose, ticks.get("2"), 1e-6);
  assertClose(ticks.get("1") - x["arm: treated"], 2 * (ticks.get("2") - ticks.get("1")), 1e-6);
  const intervals = all(svg, ".intervals line");
  assert.equal(intervals.length, 3);
  assertClose(number(intervals[0], "x1"), ticks.get("1"), 1e-6);
  for (const figures of ["2.00 (1.00 to 4.00)", "1.00012 (1.00011 to 1.00013)", "7.39 (no interval)"]) {
    assert.ok(svg.textContent.includes(figures), figures);
  }
});

test("the trace has a point for each iteration, at heights in proportion", () => {
  const trace = [500, 200, 100].map((criterion, iteration) => ({ iteration, criterion, size: iteration }));
  const svg = tracePlot({ kind: "ggm", criterion: { name: "bic" }, trace }, { document });
  const [first, second, third] = all(svg, ".steps circle").map((point) => number(point, "cy"));
  assert.ok(first < second);
  assertClose((second - first) / (third - second), 3, 1e-9);
});

test("holes are drawn at their rows, and one in 50,000 still shows", () => {
  const svg = missingnessPlot({ a: [1, null, Number.NaN, 4], b: ["x", "y", "x", ""] }, { document });
  const band = svg.querySelector("rect > title").parentNode;
  const cell = number(band, "width") / 4;
  const runs = all(svg, ".holes rect").map((hole) => [number(hole, "x") - number(band, "x"), number(hole, "width")]);
  assert.deepEqual(
    runs.flat().map((pixels) => Math.round(pixels / cell)),
    [1, 2, 3, 1],
  );
  assert.deepEqual(all(svg, ".shares text").map(ownText), ["50%", "25%"]);

  const long = Float64Array.from({ length: 50_000 }, (_, i) => (i === 31_000 ? Number.NaN : i % 7));
  const holes = all(missingnessPlot({ long }, { document }), ".holes rect");
  assert.equal(holes.length, 1);
  assert.ok(number(holes[0], "width") >= 0.5 && number(holes[0], "fill-opacity") >= 0.4);
});

test("a wide table shows its most incomplete columns, and says so", () => {
  const data = Object.fromEntries(numbered(200).map((name) => [name, [1, 2, name === "x200" ? null : 3]]));
  const svg = missingnessPlot(data, { document });
  assert.equal(all(svg, ".names text").map(ownText).at(-1), "x200");
  assert.match(svg.textContent, /Of 200 columns, these 60 have the most missing/);
});

test("empty and extreme results draw without NaN", () => {
  const only = (...terms) => ({ family: "poisson", coefficients: [fit.coefficients[0], ...terms] });
  const plots = [
    [networkPlot(makeNetwork(["a", "b"], []), { document }), /No links were selected/],
    [networkPlot(makeNetwork(["a", "b"], [[0, 1, 0]]), { document, width: 240, height: 240 }), /Positive/],
    [coefficientPlot(only(), { document }), /No predictor was selected/],
    [coefficientPlot(only(term("x", 0, null)), { document, ratios: true }), /1.00 \(no interval\)/],
    [coefficientPlot(only(term("x", 4e9, 1e9)), { document, ratios: true }), /e\^4.0e9/],
    [coefficientPlot(only(term("x", 3e-12, 1e-12)), { document }), /3.0e−12/],
    [tracePlot({ criterion: { name: "aic" }, trace: [{ iteration: 0, criterion: -3, size: 0 }] }, { document }), /AIC/],
    [missingnessPlot([{ a: null }], { document }), /100%/],
  ];
  for (const [svg, expected] of plots) {
    assert.match(svg.textContent, expected);
    assert.doesNotMatch(svg.outerHTML, /NaN|Infinity|undefined/);
  }
});

test("null asks for the default", () => {
  const blank = { document, width: null, stability: null };
  assert.equal(
    networkPlot(small, { ...blank, height: null, focus: null }).outerHTML,
    networkPlot(small, { document }).outerHTML,
  );
  assert.equal(
    coefficientPlot(fit, { ...blank, ratios: null }).outerHTML,
    coefficientPlot(fit, { document }).outerHTML,
  );
});

test("mistakes are named", () => {
  const cases = [
    [() => networkPlot(small), "bad_option", /needs a document/],
    [() => networkPlot(small, { document, widht: 500 }), "bad_option", /Did you mean "width"/],
    [() => networkPlot(small, { document, height: "big" }), "bad_option", /height is "big"/],
    [() => networkPlot(small, { document, focus: "alon" }), "unknown_column", /Did you mean "alone"/],
    [() => networkPlot(small, { document, stability: { terms: [] } }), "bad_result", /bootstrap/],
    [() => networkPlot({ ...small, nodes: [] }, { document }), "bad_result", /ggm/],
    [() => networkPlot(fit, { document }), "bad_result", /ggm/],
    [() => coefficientPlot(Promise.resolve(fit), { document }), "bad_result", /await/],
    [() => coefficientPlot({ ...fit, family: "gaussian" }, { document, ratios: true }), "bad_option", /Gaussian/],
    [() => tracePlot(null, { document }), "bad_result", /ggm or glm/],
    [() => missingnessPlot([], { document }), "bad_data", /no rows/],
  ];
  for (const [call, code, message] of cases) assert.throws(call, { name: "GemsError", code, message });
});
