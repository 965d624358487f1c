// The plots of centrality, resampling and validation: each mark stands where its axis says.

import assert from "node:assert/strict";
import { test } from "node:test";
import { calibrationPlot, caseDropPlot, centralityPlot, coefficientPlot, edgePlot, rocPlot } from "gems-wasm/plot";
import { assertClose } from "../support/assertions.js";
import { caseDrop, chain, makeNetwork, numbered, resampled, validation } from "./networks.js";
import { all, byTitle, document, number, ownText, places } from "./support.js";

const network = makeNetwork(
  ["a", "b", "c", "alone"],
  [
    [0, 1, 0.6],
    [1, 2, -0.4],
  ],
);

/** Reads pixels back into values, from the first and last tick of an axis. */
function reader(svg, selector, axis) {
  const ticks = [...places(svg, selector)].map(([text, place]) => [
    Number.parseFloat(text.replace("−", "-")) / (text.endsWith("%") ? 100 : 1),
    place[axis],
  ]);
  const [[low, from], [high, to]] = [ticks[0], ticks.at(-1)];
  return (pixels) => low + ((pixels - from) / (to - from)) * (high - low);
}

function assertReads(read, pixels, values) {
  assert.equal(pixels.length, values.length);
  for (const [i, value] of values.entries()) assertClose(read(pixels[i]), value, 0.005);
}

const numbers = (svg, selector, name) => all(svg, selector).map((element) => number(element, name));

test("centrality orders the nodes, with the ranges of a bootstrap", () => {
  const options = { document, measures: ["expectedInfluence"], stability: resampled(network), labels: { a: "Anger" } };
  const svg = centralityPlot(network, options);
  assert.deepEqual(all(svg, ".names text").map(ownText), ["Anger", "b", "alone", "c"]);
  const read = reader(svg, ".ticks", 0);
  assertReads(read, numbers(svg, ".estimates circle", "cx"), [0.6, 0.2, 0, -0.4]);
  assertReads(read, numbers(svg, ".intervals line", "x2"), [0.8, 0.4, 0.2, -0.2]);
  assert.match(svg.textContent, /190 resamples/);
  assert.equal(all(centralityPlot(network, { document }), ".intervals line").length, 0);
});

test("edge ranges include the absent edges that most resamples have", () => {
  const stability = resampled(network);
  const absent = { source: "a", estimate: 0, low: 0, high: 0.3 };
  stability.edges.push({ ...absent, target: "c", inclusion: 0.5 }, { ...absent, target: "alone", inclusion: 0.49 });
  const svg = edgePlot(stability, { document });
  assert.deepEqual(all(svg, ".names text").map(ownText), ["a – b", "a – c", "b – c"]);
  assertReads(reader(svg, ".ticks", 0), numbers(svg, ".intervals line", "x1"), [0.5, 0, -0.5]);
});

test("thousands of rows are packed, not dropped", () => {
  const svg = edgePlot(resampled(chain(numbered(1001))), { document });
  assert.ok(all(svg, ".estimates circle").length === 1000 && number(svg, "height") < 800);
});

test("the case-drop curve has each measure's means and coefficient", () => {
  const svg = caseDropPlot(caseDrop, { document });
  assertReads(reader(svg, ".x-ticks", 0), numbers(svg, ".strength circle", "cx"), [0.2, 0.4, 0.6]);
  assertReads(reader(svg, ".y-ticks", 1), numbers(svg, ".expectedInfluence circle", "cy"), [0.9, 0.8, 0.7]);
  assert.match(svg.textContent, /Strength \(CS 0\.00\).*Edge weights \(CS 0\.60\)/);
});

test("the ROC curve and the calibration name the event", () => {
  const roc = rocPlot(validation, { document });
  const [x, y] = roc.querySelector(".curve path").getAttribute("d").split("L")[1].split(",");
  assertReads(reader(roc, ".x-ticks", 0), [x], [0.2]);
  assertReads(reader(roc, ".y-ticks", 1), [y], [0.8]);
  const calibration = calibrationPlot(validation, { document });
  assertReads(reader(calibration, ".x-ticks", 0), numbers(calibration, ".bins circle", "cx"), [0.1]);
  assertReads(reader(calibration, ".y-ticks", 1), numbers(calibration, ".bins circle", "cy"), [0.3]);
  for (const svg of [roc, calibration]) assert.ok(svg.textContent.includes(`died = ${validation.event}`));
});

test("standardize scales numbers and leaves levels, and a forced term shows no share", () => {
  const term = (variable, level, estimate) => ({
    term: variable,
    variable,
    level,
    estimate,
    confLow: 0,
    confHigh: 2 * estimate,
  });
  const fit = {
    family: "gaussian",
    options: { response: "y", keep: ["arm"], select: true },
    coefficients: [term("(Intercept)", null, 9), term("income", null, 0.002), term("arm", "treated", 2)],
    forest: {
      nodes: [
        { name: "income", levels: null, center: 0, scale: 1000 },
        { name: "arm", levels: ["control", "treated"], center: 0, scale: 1 },
      ],
    },
  };
  const stability = { terms: fit.coefficients.map(({ term }) => ({ term, inclusion: term === "arm" ? 1 : 0.7 })) };
  const svg = coefficientPlot(fit, { document, standardize: true, stability, labels: { income: "Pay" } });
  const x = byTitle(svg, ".estimates circle", "cx");
  assertClose(x.Pay, x["arm: treated"], 1e-9);
  assert.match(svg.textContent, /2\.00 \(0 to 4\.00\) per SD of 1,000.*70%forced.*per standard deviation/s);
  fit.forest.nodes[0].scale = 3500;
  const round = coefficientPlot(fit, { document, standardize: "round" });
  assert.match(round.textContent, /income, per 1,000.*2\.00 \(0 to 4\.00\).*unless a step is given/s);
});

test("results without a link draw without NaN, and wrong results are named", () => {
  const empty = makeNetwork(["a", "b"], []);
  for (const svg of [centralityPlot(empty, { document }), edgePlot(resampled(empty), { document })]) {
    assert.doesNotMatch(svg.outerHTML, /NaN|Infinity|undefined/);
  }
  const cases = [
    [() => centralityPlot(network, { document, measures: ["betweenness"] }), "bad_option", /"strength"/],
    [() => centralityPlot(network, { document, stability: resampled(empty) }), "bad_result", /this network/],
    [() => edgePlot(network, { document }), "bad_result", /bootstrap/],
    [() => caseDropPlot(resampled(network), { document }), "bad_result", /"cases"/],
    [() => rocPlot({ ...validation, family: "gaussian" }, { document }), "bad_result", /binomial/],
    [() => calibrationPlot(null, { document }), "bad_result", /validate/],
  ];
  for (const [call, code, message] of cases) assert.throws(call, { name: "GemsError", code, message });
});
