// The module has SIMD kernels, rewritten control flow and a JSON codec of its own. Native Go has none of them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { ggm, glm } from "gems-wasm";
import { chain, edgesOf } from "../support/chain.js";
import { example, root } from "../support/data.js";

async function numericColumns(file, keep) {
  const rows = await example(file);
  const names = rows.columns.filter((name, j) => keep(name, j) && rows.some((row) => typeof row[name] === "number"));
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
}

const bfi = await numericColumns("bfi.csv", (_, j) => j < 25);
const pbc = await numericColumns("pbc.csv", (name) => name !== "id");
const wide = chain({ rows: 50, columns: 70, missing: 0.2 });
const cases = [
  ["bfi", bfi, "ggm", {}],
  ["bfi", bfi, "ggm", { search: "path", criterion: "bic" }],
  ["pbc", pbc, "ggm", { transform: "rank" }],
  ["more columns than rows", wide, "ggm", {}],
  ["more columns than rows", wide, "ggm", { search: "path" }],
  ["a short chain", chain({ columns: 4 }), "ggm", { search: "exhaustive" }],
  ["pbc", pbc, "glm", { response: "hepato", categorical: ["stage", "edema"] }],
  ["pbc", pbc, "glm", { response: "albumin" }],
];

const input = JSON.stringify(
  cases.map(([, data, task, options]) => ({ names: Object.keys(data), columns: Object.values(data), [task]: options })),
);
const output = execFileSync("go", ["run", "./test/api/native"], {
  cwd: root,
  input,
  encoding: "utf8",
  maxBuffer: 2 ** 26,
});
const natives = output.trim().split("\n").map(JSON.parse);

for (const [k, [name, data, task, options]] of cases.entries()) {
  test(`native Go and WebAssembly select the same model: ${task} on ${name}, ${JSON.stringify(options)}`, async () => {
    const [native, wasm] = [natives[k], await { ggm, glm }[task](data, options)];
    const selection = task === "ggm" ? edgesOf : ({ selected }) => selected.join();
    assert.notEqual(selection(wasm), "");
    assert.equal(selection(wasm), selection(native));
    assert.ok(Math.abs(wasm.logLikelihood / native.logLikelihood - 1) < 1e-7);
    assert.deepEqual(Object.keys(wasm), Object.keys(native));
    assert.equal(native.version, JSON.parse(await readFile(`${root}package.json`, "utf8")).version);
    assert.deepEqual(wasm.options, native.options);
  });
}
