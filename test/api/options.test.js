import assert from "node:assert/strict";
import { test } from "node:test";
import { bootstrap, createEngine, ggm, glm, impute, predict } from "gems-wasm";
import { assertRefused } from "../support/assertions.js";
import { CHAIN_EDGES, chain, edgesOf } from "../support/chain.js";

const data = chain();
const network = await ggm(data);
const fit = await glm(data, { response: "x2" });

const refusals = [
  [() => ggm(data, { critrion: "bic" }), "bad_option", /no option "critrion". Did you mean "criterion"/],
  [() => ggm(data, { max_iterations: 5 }), "bad_option", /Did you mean "maxIterations"/],
  [() => ggm(data, { response: "x0" }), "bad_option", /Its options are search, /],
  [() => ggm(data, { toString: 1 }), "bad_option", /no option "toString"/],
  [() => ggm(data, "bic"), "bad_option", /options of ggm are "bic"/],
  [() => ggm(data, new Map()), "bad_option", /an object \(Map\)/],
  [() => ggm(data, { criterion: "" }), "bad_option", /criterion is "". Use "ebic", "bic" or "aic"/],
  [() => ggm(data, { gamma: "0.5" }), "bad_option", /gamma is "0.5"/],
  [() => ggm(data, { gamma: Number.NaN }), "bad_option", /gamma is NaN/],
  [() => ggm(data, { gamma: -1 }), "bad_option", /gamma is -1/],
  [() => ggm(data, { maxIterations: 0 }), "bad_option", /maxIterations is 0/],
  [() => ggm(data, { maxIterations: 5n }), "bad_option", /maxIterations is 5n/],
  [() => ggm(data, { tolerance: 0 }), "bad_option", /tolerance is 0/],
  [() => ggm(data, { columns: "x0" }), "bad_option", /columns is "x0". Use an array/],
  [() => ggm(data, { exclude: new Array(2) }), "bad_option", /exclude is \[null,null\]/],
  [() => ggm(data, { keep: ["x0", "x1"] }), "bad_option", /array of pairs/],
  [() => ggm(data, { keep: [["x0", "X1"]] }), "unknown_column", /"X1".*"x1"/],
  [() => ggm(data, { signal: new AbortController() }), "bad_option", /AbortController.*controller\.signal/],
  [() => ggm(data, { onProgress: true }), "bad_option", /onProgress is true/],
  [() => ggm({ ...data, same: data.x0.map(() => 1) }, { columns: ["x0", "x1", "same"] }), "bad_data", /"same"/],
  [() => ggm(), "bad_data", /./],
  [() => glm(data), "bad_option", /needs the option response/],
  [() => glm(data, { response: "x2", select: 0 }), "bad_option", /select is 0. Use true or false/],
  [() => glm(data, { response: "x2", seed: -1 }), "bad_option", /seed is -1/],
  [() => predict(fit, data, { draws: 1 }), "bad_option", /predict has no option "draws"/],
  [() => impute(network, data, { draws: 0 }), "bad_option", /draws is 0/],
  [() => impute(network, chain({ rows: 20_000 }), { draws: 1000 }), "too_large", /fewer draws/],
  [() => bootstrap(network, data, { workers: 1.5 }), "bad_option", /workers is 1.5/],
  [async () => createEngine({ worker: true }), "bad_option", /worker is true/],
  [async () => createEngine({ wasm: {} }), "bad_option", /wasm is an object/],
];

for (const [call, code, message] of refusals) {
  test(`${String(call).replace(/^.*?=> /, "")} is refused, and the next call works`, async () => {
    await assertRefused(call(), code, message);
    assert.equal(edgesOf(await ggm(data)), CHAIN_EDGES);
  });
}

test("null and undefined ask for the default", async () => {
  assert.deepEqual(await ggm(data, { gamma: undefined, graph: null, signal: undefined }), network);
  assert.deepEqual(await ggm(data, null), network);
});

test("a result's options repeat it, and it equals its JSON copy", async () => {
  for (const [task, options] of [
    [ggm, { exclude: ["x4"], criterion: "bic", forbid: [["x0", "x1"]] }],
    [ggm, { columns: ["x2", "x0", "x1"], graph: [] }],
    [glm, { response: "x2", columns: ["x0", "x1"], keep: ["x0"], seed: Number.MAX_SAFE_INTEGER }],
  ]) {
    const result = await task(data, options);
    assert.deepEqual({ ...result.options, ...options }, result.options);
    assert.deepEqual(await task(data, result.options), result);
    assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  }
});

test("a fit takes its data and options as they were at the call, and leaves them whole", async () => {
  const columns = Object.fromEntries(
    Object.entries(data).map(([name, x]) => [name, Float64Array.from(x, (v) => v ?? Number.NaN)]),
  );
  const exclude = [];
  const pending = ggm(columns, { exclude });
  columns.x0.fill(0);
  exclude.push("x1");
  assert.deepEqual(await pending, { ...network, options: { ...network.options, exclude: [] } });
  assert.equal(columns.x1.length, data.x1.length);
});

test("any name crosses to Go and back unchanged", async () => {
  const names = ["__proto__", 'a"\\/\u0001b', "Größe 😀", "</script>", "x\u2028y"];
  const renamed = Object.fromEntries(Object.values(data).map((values, j) => [names[j], values]));
  const { nodes } = await ggm(renamed);
  assert.deepEqual(
    nodes.map(({ name }) => name),
    names,
  );
});
