// Programs written against the first release keep working.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import * as gems from "gems-wasm";
import * as plot from "gems-wasm/plot";
import { CASES, fieldsOf } from "../../testdata/released/cases.mjs";
import { example, fixture, root } from "../support/data.js";
import { run, writeFiles } from "../support/packed.js";

const names = JSON.parse(await fixture("released/names.json"));
const calls = { ...gems, ...plot };
const recorded = async (name) => JSON.parse(await fixture(`released/results/${name}.json`)).result;
const assertKept = (released, present) =>
  assert.deepEqual(
    released.filter((name) => !present.includes(name)),
    [],
  );

test("the entry points, exports and methods of an engine remain", async () => {
  const { exports, bin } = JSON.parse(await readFile(`${root}package.json`));
  assertKept(names.entries, Object.keys(exports));
  assertKept(names.programs, Object.keys(bin));
  assertKept(names.exports["gems-wasm"], Object.keys(gems));
  assertKept(names.exports["gems-wasm/plot"], Object.keys(plot));
  assertKept(names.engine, Object.keys(gems.createEngine()));
});

test("the types and error codes remain", async () => {
  const imports = Object.entries(names.types).map(([entry, types]) => `import type { ${types} } from "${entry}";`);
  const source = `${imports.join("\n")}\nexport const codes: ErrorCode[] = ${JSON.stringify(names.errorCodes)};`;
  // Inside the checkout, "gems-wasm" resolves to the built package.
  await writeFiles(`${root}build/released`, {
    "program.ts": source,
    "tsconfig.json": JSON.stringify({ compilerOptions: { module: "nodenext", strict: true, noEmit: true, types: [] } }),
  });
  await run(`${root}node_modules/.bin/tsc`, ["-p", `${root}build/released`]);
});

test("the exported Go names keep their types", () => run("go", ["build", "./testdata/released"], { cwd: root }));

test("every call still knows its options", async () => {
  const [network, fit, air] = await Promise.all([recorded("refine"), recorded("binomial"), example("airquality.csv")]);
  const before = {
    readTable: ["a,b\n1,2"],
    predict: [fit, air],
    impute: [network, air],
    bootstrap: [network, air],
    createEngine: [],
    networkPlot: [network],
    coefficientPlot: [fit],
    tracePlot: [fit],
  };
  for (const [call, options] of Object.entries(names.options)) {
    // No option takes a symbol, so a known one is refused for its value and an unknown one for its name.
    const refusal = async (option) => {
      try {
        await calls[call](...(before[call] ?? [air]), { [option]: Symbol("wrong") });
      } catch (error) {
        return `${error.code}: ${error.message}`;
      }
    };
    assert.match(await refusal("unheardOf"), /^bad_option: .*has no option/);
    for (const option of options) assert.match(await refusal(option), /^bad_option: (?!.*has no option)/, option);
  }
});

test("the command line keeps its flags", async () => {
  const help = await run(process.execPath, [`${root}dist/cli.js`, "--help"]);
  assertKept(names.flags, help.match(/--[\w[\]-]+/g));
});

for (const [name, { kind, file, options }] of Object.entries(CASES)) {
  test(`the call behind the ${name} result uses the same data, and gives every field that it gave`, async () => {
    const [old, table] = await Promise.all([recorded(name), example(file)]);
    const used = ({ n, nodes, forest, family, event, reference }) => ({
      columns: (nodes ?? forest.nodes).map((node) => [node.name, node.levels, node.missing]),
      ...{ n, family, event, reference },
    });
    // A warning may cease, and a result's options are valid as input.
    const fields = fieldsOf({ ...old, warnings: [] });
    for (const given of [options, old.options]) {
      const result = await calls[kind](table, given);
      assertKept(fields, fieldsOf(result));
      assert.deepEqual(used(result), used(old));
    }
  });
}

test("bootstrap takes a released result, and it and describeColumns keep their fields", async () => {
  for (const name of ["refine", "binomial"]) {
    const { kind, file } = CASES[name];
    const summary = await gems.bootstrap(await recorded(name), await example(file), { resamples: 2, workers: 1 });
    assertKept(names.fields[`bootstrap of ${kind}`], fieldsOf(summary));
  }
  assertKept(names.fields.describeColumns, fieldsOf(gems.describeColumns(await example("penguins.csv"))));
});
