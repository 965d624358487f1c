import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, createEngine, ggm, glm } from "gems-wasm";
import { codesOf } from "../support/assertions.js";
import { CHAIN_EDGES, chain, edgesOf } from "../support/chain.js";

const data = chain({ rows: 500, columns: 8 });
const network = await ggm(data);
const mean = (values, count = values.length) => values.reduce((sum, value) => sum + value, 0) / count;

test("real edges are always chosen and absent ones seldom", async () => {
  const { edges, resamples, failed, warnings } = await bootstrap(network, data, { resamples: 100 });
  assert.deepEqual([resamples, failed, warnings], [100, 0, []]);
  const isReal = ({ source, target }) => Math.abs(source[1] - target[1]) === 1;
  assert.deepEqual(
    edges.slice(0, 7).map((edge) => isReal(edge) && edge.inclusion),
    new Array(7).fill(1),
  );
  assert.ok(
    mean(
      edges.slice(7).map(({ inclusion }) => inclusion),
      21,
    ) < 0.1,
  );
  for (const { source, target, estimate, low, high } of edges.slice(0, 7)) {
    assert.equal(
      estimate,
      network.edges.find((edge) => edge.source === source && edge.target === target).partialCorrelation,
    );
    assert.ok(0 < low && low < estimate && estimate < high);
  }
});

test("with no search, the interval of a correlation is Fisher's", async () => {
  const pair = chain({ rows: 1000, columns: 2, missing: 0 });
  const [{ estimate, low, high }] = (await bootstrap(await ggm(pair), pair, { resamples: 600 })).edges;
  const reach = 1.96 / Math.sqrt(1000 - 3);
  for (const gap of [Math.atanh(high) - Math.atanh(estimate), Math.atanh(estimate) - Math.atanh(low)]) {
    assert.ok(Math.abs(gap / reach - 1) < 0.2, `${gap} against ${reach}`);
  }
});

test("real predictors are always chosen and idle ones seldom, and every term is listed as the fit names it", async () => {
  const table = { ...data, group: data.x0.map((_, i) => "abc"[i % 3]), idle: data.x0.map((_, i) => "uv"[i % 2]) };
  table.x3 = table.x3.map((value, i) => value && value + (i % 3));
  const options = { response: "x3" };
  const { terms, failed } = await bootstrap(await glm(table, options), table, { resamples: 50 });
  const labels = (rows) => rows.map(({ term, variable, level }) => [term, variable, level]);
  assert.equal(failed, 0);
  assert.deepEqual(labels(terms), labels((await glm(table, { ...options, select: false })).coefficients));
  const real = ["(Intercept)", "x2", "x4", "groupb", "groupc"];
  assert.deepEqual(
    terms.filter(({ inclusion }) => inclusion === 1).map(({ term }) => term),
    real,
  );
  assert.ok(mean(terms.filter(({ term }) => !real.includes(term)).map(({ inclusion }) => inclusion)) < 0.2);
  const { low, high } = terms.find(({ term }) => term === "groupc");
  assert.ok(low < 2 && 2 < high && high - low < 0.5);
});

test("the answer depends on the seed, and not on the workers or on a trip through JSON", async () => {
  for (const model of [network, await glm(data, { response: "x3" })]) {
    const options = { resamples: 20, seed: 5 };
    const alone = await bootstrap(model, data, { ...options, workers: 1 });
    assert.deepEqual(await bootstrap(JSON.parse(JSON.stringify(model)), data, { ...options, workers: 3 }), alone);
    assert.deepEqual(await createEngine({ worker: false }).bootstrap(model, data, { ...options, workers: 2 }), alone);
    assert.notDeepEqual({ ...(await bootstrap(model, data, { ...options, seed: 6 })), seed: 5 }, alone);
  }
});

test("a resample in which a column turns constant counts, or is counted as failed", async () => {
  const rare = data.x0.map((_, i) => Number(i === 0));
  const table = { x0: data.x0, x1: data.x1, rare };
  const counted = await bootstrap(await ggm(table), table, { resamples: 30 });
  assert.deepEqual([counted.failed, counted.edges[0].inclusion], [0, 1]);

  const kept = await bootstrap(await ggm(table, { keep: [["x0", "rare"]] }), table, { resamples: 30 });
  assert.ok(kept.failed > 0 && kept.failed < 30);
  assert.deepEqual([codesOf(kept), kept.edges[1].inclusion], [["failed_resamples"], 1]);
  assert.match(kept.warnings[0].message, /"rare"/);
});

test("a resample that misses the reference level gives no estimate against another", async () => {
  // Level c is 10 above the reference a, which one row has, and 20 above b.
  const group = data.x0.map((_, i) => (i === 0 ? "a" : "bc"[i % 2]));
  const table = { group, y: group.map((level, i) => ({ a: 0, b: -10, c: 10 })[level] + 0.1 * (data.x0[i] ?? 0)) };
  const { terms } = await bootstrap(await glm(table, { response: "y" }), table, { resamples: 30 });
  for (const [k, truth] of [0, -10, 10].entries()) {
    assert.ok(terms[k].inclusion === 1 && Math.abs(terms[k].low - truth) < 1 && Math.abs(terms[k].high - truth) < 1);
  }
});

test("numeric codes stay categories, and columns that the fit set aside stay out", async () => {
  const table = { ...chain(), code: chain().x0.map((_, i) => 10 * (i % 3)), same: chain().x0.map(() => 1) };
  const fit = await glm(table, { response: "x1", categorical: ["code", "same"], keep: ["code"] });
  const { terms, failed } = await bootstrap(fit, table, { resamples: 5 });
  assert.equal(failed, 0);
  assert.deepEqual(
    terms.slice(-2).map(({ level, inclusion }) => [level, inclusion]),
    [
      ["10", 1],
      ["20", 1],
    ],
  );
});

test("other data are named", async () => {
  await assert.rejects(bootstrap(network, chain()), { code: "unknown_column", message: /"x5"/ });
  assert.deepEqual(codesOf(await bootstrap(network, chain({ columns: 8 }), { resamples: 2 })), ["other_data"]);
});

test("progress counts the resamples, and an abort or a throw stops every worker and nothing else", async () => {
  const reports = [];
  await bootstrap(network, data, { resamples: 3, workers: 2, onProgress: (progress) => reports.push(progress) });
  assert.deepEqual(
    reports,
    [1, 2, 3].map((iteration) => ({ phase: "bootstrap", iteration, total: 3 })),
  );

  const controller = new AbortController();
  const reason = new Error("enough");
  const throwing = () => {
    throw reason;
  };
  for (const [stop, signal] of [[() => controller.abort(reason), controller.signal], [throwing]]) {
    let calls = 0;
    const onProgress = () => ++calls === 5 && stop();
    const stopped = bootstrap(network, data, { resamples: 100_000, workers: 3, signal, onProgress });
    await Promise.all([assert.rejects(stopped, reason), ggm(chain())]);
    assert.equal(edgesOf(await ggm(chain())), CHAIN_EDGES);
    assert.equal(calls, 5);
  }
});
