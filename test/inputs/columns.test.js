// Columns that are no variables, or that add nothing.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { describeColumns, ggm, glm } from "gems-wasm";
import { assertFinite, assertRefused, assertSameFit, assertWarned } from "../support/assertions.js";
import { randomness } from "../support/random.js";
import { adding, chain, FITS, selectionOf, variablesOf } from "./support.js";

const rows = chain();
const { shuffled, normal } = randomness(2);
const order = shuffled(rows.map((_, i) => i));

const UNUSABLE = {
  constant: () => 7,
  constantText: () => "same",
  empty: () => null,
  blank: () => "",
  one: (_, i) => (i === 3 ? 1.5 : null),
  two: (_, i) => (i < 2 ? i + 0.5 : null),
  name: (_, i) => `P-${order[i]}`,
  visit: (_, i) => `2024-03-${10 + (i % 9)}`,
  seen: (_, i) => new Date(2024, 2, i % 9),
  american: (_, i) => `3/${1 + (i % 9)}/24 2:15 PM`,
  remarks: (_, i) => (i % 4 ? null : `Felt fine on day ${i}, thanks`),
  nested: (_, i) => ({ i }),
};
const GUESSED = {
  counter: (_, i) => i + 1,
  "": (_, i) => 3 * i,
  mixed: (_, i) => order[i],
  PatientID: (_, i) => 5000 + 17 * (i >> 2),
  hospital_number: (_, i) => 520000 + 991 * order[i],
  V3: (_, i) => 527000 + 83 * order[i],
  day: (_, i) => 20240301 + (i % 28),
  "Start date": (_, i) => 45000 + (i % 30),
};

for (const [model, fit] of FITS) {
  describe(model, () => {
    test("constant, empty and nearly empty columns, identifiers, dates and free text are set aside by name", async () => {
      const result = await fit(adding(rows, { ...UNUSABLE, ...GUESSED }));
      assertSameFit(result, await fit(rows));
      const named = result.warnings.flatMap(({ columns }) => columns);
      assert.deepEqual(named.sort(), Object.keys({ ...UNUSABLE, ...GUESSED }).sort());
      for (const { columns, message } of result.warnings) assert.ok(message.includes(`"${columns[0]}"`), message);
    });

    test("an unusable column is an error when asked for", async () => {
      const data = adding(rows, UNUSABLE);
      for (const name of Object.keys(UNUSABLE)) {
        await assertRefused(fit(data, { columns: ["a", "b", name] }), "bad_data", new RegExp(`"${name}"`));
      }
    });

    test("a number set aside on a guess is used when asked for", async () => {
      const result = await fit(adding(rows, GUESSED), { columns: ["a", "counter"] });
      assert.deepEqual(variablesOf(result), ["a", "counter"]);
      assert.ok(result.warnings.every(({ code }) => code === "empty_selection"));
    });

    test("sorted whole numbers that measure something are kept", async () => {
      const measures = {
        year: (_, i) => 1900 + i,
        season: (_, i) => 1901 + i,
        dose: (_, i) => i,
        day: (_, i) => i + 1,
        "Pressure (bar)": (_, i) => i + 1,
        load: (_, i) => 10 * i,
        block: (_, i) => 1 + (i >> 3),
        income: (_, i) => 20000 + 317 * order[i],
        V4: (_, i) => 150000 + 3171 * order[i],
        acid: (_, i) => order[i] % 50,
        copy_number: (_, i) => 7 * order[i],
        index: (_, i) => 100 + 13 * order[i],
      };
      for (const [name, cell] of Object.entries(measures)) {
        const result = await fit(adding(rows, { [name]: cell }));
        assert.deepEqual([variablesOf(result).at(-1), result.warnings], [name, []]);
      }
    });

    test("an excluded column raises nothing", async () => {
      const result = await fit(adding(rows, { bad: () => Infinity, ...UNUSABLE }), {
        exclude: ["bad", ...Object.keys(UNUSABLE)],
      });
      assert.deepEqual(result.warnings, []);
    });

    test("a duplicate, a rescaled copy and an exact total are named, and the result is finite", async () => {
      const extras = {
        copy: ({ b }) => b,
        fahrenheit: ({ a }) => 32 + 1.8 * a,
        total: ({ a, b, c }) => (b === null || c === null ? null : a + b + c),
      };
      for (const [name, cell] of Object.entries(extras)) {
        const result = await fit(adding(rows, { [name]: cell }));
        assert.ok(assertWarned(result, "redundant_column").columns.includes(name));
        assertFinite(result);
      }
    });

    test("two columns never observed together get no edge, and a warning", async () => {
      const data = adding(rows, {
        left: ({ a }, i) => (i % 2 ? a + 0.3 * normal() : null),
        right: ({ a }, i) => (i % 2 ? null : a + 0.3 * normal()),
      });
      const result = await fit(data);
      assertWarned(result, "unjudged_pair", /left.*right|right.*left/);
      assert.ok(!selectionOf({ edges: result.edges ?? result.forest.edges }).includes("left-right"));
      assertFinite(result);
    });

    test("a misspelt column or option is an error that offers the nearest name", async () => {
      const data = adding(rows, { weight: normal });
      const keep = model === "ggm" ? [["a", "wieght"]] : ["wieght"];
      for (const options of [{ columns: ["a", "wieght"] }, { exclude: ["Weight"] }, { keep }]) {
        await assertRefused(fit(data, options), "unknown_column", /Did you mean "weight"/);
      }
      await assertRefused(fit(data, { gama: 1 }), "bad_option", /gamma/);
      await assertRefused(fit(data, { criterion: "ebick" }), "bad_option", /"ebic"/);
    });

    test("an option may not name a column that is left out", async () => {
      await assertRefused(
        fit(rows, { exclude: ["b"], keep: model === "ggm" ? [["a", "b"]] : ["b"] }),
        "bad_option",
        /"b".*exclude/,
      );
    });
  });
}

const grouped = adding(rows, { group: (_, i) => ["low", "mid", "high"][i % 3] });

test("ggm sets a text column aside by name, and refuses it when asked for", async () => {
  const network = await ggm(grouped);
  assert.deepEqual(assertWarned(network, "text_column").columns, ["group"]);
  assertSameFit(network, await ggm(rows));
  await assertRefused(ggm(grouped, { columns: ["a", "b", "group"] }), "bad_data", /"group"/);
});

test("glm takes dates as levels when told to, and a row number as the response", async () => {
  const data = adding(rows, { visit: (_, i) => `2024-03-1${i % 3}`, counter: GUESSED.counter });
  const fit = await glm(data, { response: "counter", categorical: ["visit"] });
  assert.equal(fit.forest.nodes.at(-1).levels.length, 3);
  await assertRefused(glm(data, { response: "countr" }), "unknown_column", /Did you mean "counter"/);
});

test("numbers written with letters are not taken for labels", () => {
  const described = describeColumns({
    crowns: ["5 kr", "7 kr", "9 kr"],
    euros: ["EUR 5", "EUR 7", "EUR 9"],
    endless: ["Infinity", "-inf", "inf"],
    blank: ["NA", "null", null],
    labels: ["no", "under_3s", "no"],
  });
  assert.deepEqual(
    described.map(({ type, reason }) => reason ?? type),
    ["numeric", "numeric", "It holds an infinite value.", "It is empty.", "categorical"],
  );
});

test("describeColumns tells what a fit will use", async () => {
  const data = adding(grouped, { ...UNUSABLE, ...GUESSED });
  const described = describeColumns(data);
  const usable = described.filter(({ type, name }) => type !== "unusable" && name !== "y").map(({ name }) => name);
  assert.deepEqual(usable, variablesOf(await glm(data, { response: "y" })));
  assert.deepEqual(described[5], {
    name: "group",
    type: "categorical",
    missing: 0,
    levels: ["high", "low", "mid"],
    order: ["low", "mid", "high"],
  });
  assert.equal(described[1].missing, rows.filter(({ b }) => b === null).length);
});
