import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { createEngine } from "gems-wasm";
import { i32Const, join, Op, PROLOGUE, VOID, withSize } from "../../scripts/rewrite/binary.mjs";
import { rewriteFunctions } from "../../scripts/rewrite/index.mjs";
import { example, root } from "../support/data.js";

test("real fits give the same bits on the module as linked and as shipped", async () => {
  const [bfi, horses, air] = await Promise.all(["bfi.csv", "horse_colic_prepared.csv", "airquality.csv"].map(example));
  const modules = await Promise.all(["build", "dist"].map((folder) => readFile(`${root}${folder}/gems.wasm`)));
  assert.ok(!modules[0].equals(modules[1]));
  const answers = [];
  for (const wasm of modules) {
    const engine = createEngine({ wasm, worker: false });
    const network = await engine.ggm(bfi);
    const fit = await engine.glm(horses, { response: "y" });
    const ozone = await engine.glm(air, { response: "Ozone", family: "poisson" });
    answers.push([
      network,
      fit,
      ozone,
      await engine.ggm(air, { search: "path", transform: "rank" }),
      await engine.predict(fit, horses),
      await engine.impute(ozone, air, { draws: 2 }),
      // Enough to need collections, which read the tables that were stripped.
      await engine.bootstrap(network, bfi, { resamples: 6 }),
    ]);
  }
  assert.deepEqual(answers[1], answers[0]);
});

/** A function of PC_B laid out as Go's assembler would, from the code of its basic blocks. */
function goFunction(...blocks) {
  const opened = blocks.flatMap(() => [Op.block, VOID]);
  const table = [Op.localGet, 0, Op.brTable, blocks.length - 1, ...blocks.keys(), Op.end];
  const code = blocks.flatMap((block) => [...block, Op.end]);
  return join([[1, 1, 0x7f], PROLOGUE, [Op.loop, VOID], opened, table, code, [Op.unreachable, Op.end]]);
}
const jump = (pc, label) => [...i32Const(pc), Op.localSet, 0, Op.br, label];
const give = (value) => [...i32Const(value), Op.return];

const rewritten = (bodies) =>
  rewriteFunctions(bodies, {
    imported: 0,
    functions: bodies.map((_, index) => ({ index, name: "main.f", deferReturn: 0 })),
  });

/** The last of some functions, in a module that has a stack pointer. */
function instantiate(bodies) {
  const section = (id, ...pieces) => join([[id], withSize(pieces)]);
  const bytes = join([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [1, 0x60, 1, 0x7f, 1, 0x7f]),
    section(3, [bodies.length, ...bodies.map(() => 0)]),
    section(6, [1, 0x7f, 1, ...i32Const(0), Op.end]),
    section(7, [1, 1, "f".charCodeAt(0), 0, bodies.length - 1]),
    section(10, [bodies.length], ...bodies.map((body) => withSize([body]))),
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.f;
}

const plain = goFunction(jump(2, 2), give(11), give(12));

test("a function of the known form is rewritten, and traps if it is started where Go never starts one", () => {
  assert.deepEqual([0, 1].map(instantiate([plain])), [12, 11]);
  const after = instantiate(rewritten([plain]));
  assert.equal(after(0), 12);
  assert.throws(() => after(1), WebAssembly.RuntimeError);
});

test("a function that reads or sets its resume point is left alone", () => {
  for (const body of [
    goFunction(jump(2, 2), give(11), [Op.localGet, 0, Op.return]),
    goFunction([...i32Const(2), Op.localTee, 0, Op.localSet, 1, Op.br, 2], give(11), give(12)),
    goFunction([...i32Const(1), Op.localSet, 0, ...jump(2, 2)], give(11), give(12)),
  ]) {
    assert.deepEqual(rewritten([body]), [body]);
  }
});

test("a function that is called at a later resume point is left alone", () => {
  const caller = goFunction([...i32Const(1), Op.call, 0, Op.return]);
  assert.equal(instantiate(rewritten([plain, caller]))(0), 11);
});

test("a function with an unknown instruction or branch is left alone", () => {
  const vector = [0xfd, 0x0c, ...new Array(16).fill(0), 0x1a];
  for (const first of [
    [...vector, ...jump(2, 2)],
    [Op.br, 1],
  ]) {
    const body = goFunction(first, give(11), give(12));
    assert.deepEqual(rewritten([body]), [body]);
  }
});
