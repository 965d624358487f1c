import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, compare, createEngine, ggm, glm, validate } from "gems-wasm";
import { codesOf } from "../support/assertions.js";
import { chain } from "../support/chain.js";
import { example } from "../support/data.js";

const nodes = chain({ rows: 400, columns: 6 });
const data = { ...nodes, group: nodes.x0.map((_, i) => (i % 4 === 0 ? "few" : "many")) };
const network = await ggm(nodes);
const fit = await glm(data, { response: "x3" });

test("each node's centralities have a range around them", async () => {
  const { nodes: ranges } = await bootstrap(network, data, { resamples: 40 });
  assert.equal(ranges.length, 6);
  for (const [j, range] of ranges.entries()) {
    assert.equal(range.name, network.nodes[j].name);
    for (const measure of ["strength", "expectedInfluence"]) {
      const { estimate, low, high } = range[measure];
      assert.equal(estimate, network.nodes[j][measure]);
      assert.ok(low < estimate && estimate < high && high - low < 0.5);
    }
  }
});

test("a strong chain keeps its edges as cases are dropped, and an empty network has no stability", async () => {
  const { curve, stability } = await bootstrap(network, data, { type: "cases", resamples: 50 });
  assert.deepEqual([curve.length, curve[0].rows, curve[9].rows, curve[9].resamples], [10, 380, 100, 5]);
  assert.ok(stability.edges > 0.6 && curve[0].strength.mean > curve[9].strength.mean);

  const empty = await bootstrap(await ggm(nodes, { graph: [] }), data, { type: "cases", resamples: 10 });
  assert.deepEqual(empty.stability, { strength: 0, expectedInfluence: 0, edges: 0 });
});

test("the compared networks are those of each group's rows, and the groups' column is no node", async () => {
  const air = (await example("airquality.csv")).map((day) => ({
    ...day,
    late: day.Day === 1 ? null : +(day.Month > 6),
  }));
  const both = await ggm(air, { exclude: ["Month", "Day"], keep: [["late", "Temp"]], criterion: "bic" });
  const comparison = await compare(both, air, { by: "late", resamples: 19 });
  assert.deepEqual([comparison.groups, codesOf(comparison)], [["0", "1"], ["missing_group"]]);
  for (const [late, { edges, options }] of comparison.networks.entries()) {
    assert.equal(options.criterion, "bic");
    const rows = air.filter((day) => day.late === late);
    assert.deepEqual(edges, (await ggm(rows, options)).edges);
  }
});

test("a binary response is scored, with one prediction for each row", async () => {
  const table = { ...nodes, x3: nodes.x3.map((value) => (value === null ? null : value > 0 ? "yes" : "no")) };
  const { auc, logLoss, nullLogLoss, calibration, predictions, n, event, rmse } = await validate(
    await glm(table, { response: "x3" }),
    table,
    { folds: 4, repeats: 2 },
  );
  assert.ok(auc > 0.75 && auc < 0.9 && logLoss < nullLogLoss && Math.abs(calibration.slope - 1) < 0.2);
  assert.deepEqual([event, rmse], ["yes", undefined]);
  assert.deepEqual(
    predictions.map((p) => p !== null),
    table.x3.map((y) => y !== null),
  );
  assert.equal(predictions.filter((p) => p > 0 && p < 1).length, n);
});

const studies = {
  cases: (engine, options) => engine.bootstrap(network, data, { type: "cases", resamples: 10, ...options }),
  compare: (engine, options) => engine.compare(network, data, { by: "group", resamples: 9, ...options }),
  validate: (engine, options) => engine.validate(fit, data, { folds: 3, repeats: 2, ...options }),
};

test("the answers depend on the seed, and not on the workers or on other studies that share them", async () => {
  const all = (engine, options) => Promise.all(Object.values(studies).map((study) => study(engine, options)));
  const gems = { bootstrap, compare, validate };
  const alone = [];
  for (const study of Object.values(studies)) alone.push(await study(gems, { workers: 1 }));
  assert.deepEqual(await all(gems, { workers: 2 }), alone);
  assert.deepEqual(await all(createEngine({ worker: false })), alone);
  for (const [k, other] of (await all(gems, { workers: 1, seed: 2 })).entries()) {
    assert.notDeepEqual({ ...other, seed: 1 }, alone[k]);
  }
});

test("progress names the call and counts to the total", async () => {
  for (const [phase, total] of Object.entries({ compare: 9, validate: 6 })) {
    let last;
    await studies[phase]({ compare, validate }, { workers: 1, onProgress: (progress) => (last = progress) });
    assert.deepEqual(last, { phase, iteration: total, total });
  }
});

test("a table with other holes is named", async () => {
  const other = { ...data, x1: data.x1.map((value) => value ?? -99) };
  for (const result of [
    await bootstrap(network, other, { resamples: 1 }),
    await compare(network, other, { by: "group", resamples: 1 }),
    await validate(fit, other, { folds: 2 }),
  ]) {
    assert.deepEqual(result.warnings.find(({ code }) => code === "other_data").columns, ["x1"]);
  }
});

test("misuse is refused with its cause", async () => {
  const grouped = (label) => ({ ...data, group: data.group.map((_, i) => label(i)) });
  const flat = { ...data, x2: data.x2.map((value, i) => (i % 4 === 0 ? 1 : value)) };
  for (const [call, code, message] of [
    [() => compare(network, data), "bad_option", /needs option by/],
    [() => compare(network, data, { by: "gruop" }), "unknown_column", /"group"/],
    [() => compare(fit, data, { by: "group" }), "bad_result", /must be a network/],
    [
      () =>
        compare(
          network,
          grouped((i) => "abc"[i % 3]),
          { by: "group" },
        ),
      "bad_data",
      /two groups.*gives 3/,
    ],
    [
      () =>
        compare(
          network,
          grouped(() => null),
          { by: "group" },
        ),
      "bad_data",
      /two groups.*gives 0/,
    ],
    [() => compare(network, flat, { by: "group" }), "bad_data", /group "few".*"x2".*constant/],
    [() => validate(network, data), "bad_result", /must be a regression/],
    [() => validate(fit, data, { folds: 1000 }), "bad_option", /folds is 1000/],
    [() => bootstrap(fit, data, { type: "cases" }), "bad_option", /for networks/],
    [() => bootstrap(network, data, { type: "cases", resamples: 9 }), "bad_option", /10 or more/],
  ]) {
    await assert.rejects(call, { code, message });
  }
});
