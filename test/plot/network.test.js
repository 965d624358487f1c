// The options that dress a network and make two comparable.

import assert from "node:assert/strict";
import { test } from "node:test";
import { networkPlot } from "gems-wasm/plot";
import { chain, clustered, makeNetwork, numbered } from "./networks.js";
import { all, byTitle, document, firstLine, number, ownText, places, positions } from "./support.js";

const draw = (network, options) => networkPlot(network, { document, ...options });
const EDGES = ".positive path, .negative path";
const fills = (svg) => all(svg, ".nodes circle").map((node) => node.getAttribute("fill"));

const names = ["a", "b", "c", "d", "e"];
const first = makeNetwork(names, [
  [0, 1, 0.6],
  [1, 2, -0.3],
]);
const second = makeNetwork(names, [
  [0, 1, 0.2],
  [1, 2, -0.3],
  [2, 3, 0.1],
]);

test("networks that share a layout and a maximum have the same places, and the same width for the same weight", () => {
  const [one, two] = [first, second].map((network) => draw(network, { layout: [first, second], maximum: 0.6 }));
  assert.deepEqual(positions(one), positions(two));
  assert.equal(positions(one).size, 4);
  const widths = [one, two].map((svg) => byTitle(svg, EDGES, "stroke-width")["b and c"]);
  assert.equal(widths[0], widths[1]);
  assert.notEqual(byTitle(draw(second), EDGES, "stroke-width")["b and c"], widths[1]);
});

test("a maximum gives a sparse and a dense network one scale", () => {
  const many = numbered(12);
  const pairs = many.flatMap((_, j) => many.slice(0, j).map((_, i) => [i, j, 0.1]));
  const widths = [pairs, pairs.filter(([i]) => i === 0)].map(
    (edges) => byTitle(draw(makeNetwork(many, edges), { maximum: 0.5 }), EDGES, "stroke-width")["x1 and x2"],
  );
  assert.equal(widths[0], widths[1]);
  assert.match(draw(first, { maximum: 0.4 }).textContent, /up to 0\.400/);
});

test("another network's layout is kept, and a node that it does not link still gets a place", () => {
  const [own, borrowed] = [positions(draw(first)), positions(draw(second, { layout: first }))];
  for (const [name, place] of own) assert.deepEqual(borrowed.get(name), place);
  assert.ok(borrowed.get("d")[1] > Math.max(...[...own.values()].map(([, y]) => y)));
});

test("given positions keep their shape, with y upwards", () => {
  const at = positions(draw(first, { layout: { a: [0, 0], b: [2, 0], c: [0, 2] } }));
  const [a, b, c] = ["a", "b", "c"].map((name) => at.get(name));
  assert.deepEqual([b[1], c[0]], [a[1], a[0]]);
  assert.ok(b[0] > a[0] && Math.abs(b[0] - a[0] - (a[1] - c[1])) <= 1);
});

test("groups colour their nodes as the key does", () => {
  const svg = draw(second, { groups: { Mood: ["a", "c"], Sleep: ["b"], Unlinked: ["e"] } });
  const [a, b, c, d] = fills(svg);
  assert.deepEqual([a === c, a === b, d], [true, false, "currentColor"]);
  assert.deepEqual(all(svg, ".key text").map(ownText).slice(0, 3), ["Mood", "Sleep", "Positive"]);
  const samples = all(svg, '[data-mark="dot"][fill^="#"]').map((sample) => sample.getAttribute("fill"));
  assert.deepEqual(samples, [a, b]);
});

test("communities are groups, and those past the tenth share a colour", () => {
  const network = chain(numbered(26));
  network.nodes.forEach((node, i) => {
    node.community = 1 + (i >> 1);
  });
  const svg = draw(network, { groups: "community" });
  assert.equal(new Set(fills(svg)).size, 11);
  assert.match(svg.textContent, /Community 1Community 2.*Community 10Smaller communities/);
});

test("labels stand for names everywhere", () => {
  const svg = draw(first, { labels: { a: "Sadness", e: "Energy", absent: "Ignored" } });
  assert.deepEqual(all(svg, ".names text").map(ownText).sort(), ["Sadness", "b", "c"]);
  assert.ok(all(svg, EDGES).map(firstLine).includes("Sadness and b"));
  assert.match(svg.textContent, /Not linked to any other: d, Energy\./);
});

test("a small network shows each weight on its edge, in a gap", () => {
  const svg = draw(first);
  const [a, b] = ["a", "b"].map((name) => positions(svg).get(name));
  const [x, y] = places(svg, ".weights").get("0.600");
  assert.ok(Math.hypot(x - (a[0] + b[0]) / 2, y - (a[1] + b[1]) / 2) < 1);
  assert.equal(svg.querySelector(".positive path").getAttribute("d").match(/M/g).length, 2);
  assert.equal(all(draw(first, { weights: false }), ".weights text").length, 0);
  assert.equal(all(draw(clustered(numbered(25))), ".weights text").length, 0);
});

test("more room names more nodes, up to all", () => {
  const network = clustered(numbered(135, "YAL00"));
  const named = [320, 640, 1400].map((width) => all(draw(network, { width }), ".names text").length);
  assert.ok(named[0] > 50 && named[0] < named[1] && named[2] === 135, String(named));
});

test("only instability makes an edge faint, and nothing has the colour of a page", () => {
  const many = numbered(20);
  const dense = makeNetwork(
    many,
    many.flatMap((_, j) => many.slice(0, j).map((_, i) => [i, j, 0.5 / (1 + j - i)])),
  );
  for (const svg of [draw(dense), draw(dense, { focus: "x3" }), draw(chain(numbered(9, "Measurement ")))]) {
    assert.deepEqual(new Set(Object.values(byTitle(svg, EDGES, "stroke-opacity"))), new Set([1]));
    assert.doesNotMatch(svg.outerHTML, /"(white|black|#fff+|#000+)"/);
  }
});

test("the value is the focus, and setting it redraws", () => {
  const svg = draw(second, { focus: "a" });
  assert.deepEqual([svg.value, all(svg, EDGES).map(firstLine)], ["a", ["a and b"]]);
  svg.value = null;
  assert.deepEqual([svg.innerHTML, number(svg, "height")], [draw(second).innerHTML, number(draw(second), "height")]);
  assert.throws(() => Object.assign(svg, { value: "z" }), { code: "unknown_column" });
  assert.equal(svg.value, null);
});

test("mistakes in these options are named", () => {
  const cases = [
    [{ groups: { Mood: ["a", "z"] } }, "unknown_column", /groups names "z"/],
    [{ groups: { Mood: ["a"], Sleep: ["a"] } }, "bad_option", /both "Mood" and "Sleep"/],
    [{ groups: { a: "Mood" } }, "bad_option", /columns of each group/],
    [{ groups: "community" }, "bad_option", /no communities/],
    [{ labels: ["A"] }, "bad_option", /text to show/],
    [{ layout: { a: [0, 0] } }, "bad_option", /no position for "b"/],
    [{ layout: { a: [0, Number.NaN] } }, "bad_result", /\[x, y\]/],
    [{ layout: [] }, "bad_option", /array of networks/],
    [{ maximum: 0 }, "bad_option", /above 0/],
  ];
  for (const [options, code, message] of cases) assert.throws(() => draw(first, options), { code, message });
});
