// Awkward responses and factors, and awkward rows at prediction.

import assert from "node:assert/strict";
import { test } from "node:test";
import { ggm, glm, impute, predict } from "gems-wasm";
import { assertFinite, assertRefused, assertWarned } from "../support/assertions.js";
import { adding, chain } from "./support.js";

const rows = adding(chain(150), { arm: (_, i) => (i % 11 ? ["Drug", "control"][i % 2] : null) });
const treated = adding(rows, { y: ({ y }, i) => y + 3 * (i % 2) });

test("a level seen once or twice works", async () => {
  const data = adding(rows, { arm: ({ arm }, i) => ["once", "twice", "twice"][i] ?? arm, sick: ({ y }) => y > 0 });
  for (const options of [
    { response: "y", exclude: ["sick"] },
    { response: "sick", exclude: ["y"] },
  ]) {
    const fit = await glm(data, { ...options, keep: ["arm"] });
    assertFinite(fit);
    assert.deepEqual(fit.coefficients.map(({ level }) => level).filter(Boolean), ["Drug", "once", "twice"]);
  }
});

test("complete and near separation give a finite, flagged fit without standard errors", async () => {
  const complete = adding(rows, { y: ({ a }) => a > 0 });
  const near = adding(rows, { a: (_, i) => Number(i % 3 === 0), y: ({ y }, i) => i % 3 === 0 || y > 1 });
  for (const data of [complete, near]) {
    const fit = await glm(data, { response: "y" });
    assertFinite(fit);
    assertWarned(fit, "separation");
    const { estimate, stdError, pValue } = fit.coefficients.find(({ variable }) => variable === "a");
    assert.deepEqual([estimate > 0, stdError, pValue], [true, null, null]);
  }
});

test("a response that does not suit is an error that names the cause", async () => {
  const cases = [
    [() => 1, {}, /"y".*(constant|one value|same)/],
    [() => null, {}, /"y"/],
    [(_, i) => i - 3, { family: "poisson" }, /"y".*(negative|-3)/],
    [(_, i) => i / 2, { family: "poisson" }, /"y".*(whole|0\.5)/],
    [(_, i) => "pqr"[i % 3], { family: "binomial" }, /"y".*3/],
    [(_, i) => i % 3, { family: "binomial" }, /"y".*3/],
  ];
  for (const [y, options, pattern] of cases)
    await assertRefused(glm(adding(rows, { y }), { response: "y", ...options }), "bad_data", pattern);
});

test("an unseen level and an absent column count as missing, and are reported", async () => {
  const fit = await glm(treated, { response: "y" });
  assert.deepEqual([...fit.selected].sort(), ["a", "arm"]);
  const row = { a: 1, b: 0, c: 0, d: 0 };
  const [expected] = await predict(fit, [{ ...row, arm: null }]);
  const unseen = await predict(fit, [{ ...row, arm: "placebo" }]);
  const absent = await predict(fit, [row]);
  assert.deepEqual([unseen[0], absent[0]], [expected, expected]);
  assertWarned(unseen, "unseen_level", /placebo/);
  assertWarned(absent, "absent_column", /arm/);
});

test("predict gives one output per row, however little the rows hold", async () => {
  const fit = await glm(treated, { response: "y" });
  for (const data of [
    [{}, {}, {}],
    [{ other: 1 }, { other: 2 }, {}],
    [{ a: null }, { a: "1.5" }, { a: "refused" }],
  ]) {
    const risks = await predict(fit, data);
    assert.deepEqual(risks.map(Number.isFinite), [true, true, true]);
  }
  const spelled = await predict(fit, [
    { a: 1, arm: "Drug" },
    { a: "1", arm: " DRUG\t" },
  ]);
  assert.equal(spelled[0], spelled[1]);
  await assertRefused(predict(fit, [{ a: "tall" }, { a: "short" }]), "bad_data", /"a".*"tall" in row 1/);
});

test("impute fills holes with the column's kind of value, and leaves all else", async () => {
  const data = adding(treated, {
    flag: (_, i) => (i % 7 ? i % 3 === 0 : null),
    code: (_, i) => (i % 5 ? 10 * (i % 3) : undefined),
    note: (_, i) => (i % 2 ? `note ${i}` : ""),
  });
  const fit = await glm(data, { response: "y", categorical: ["code"] });
  const novel = [{ ...data[1], arm: "placebo" }, ...data];
  const filled = await impute(fit, novel);
  assert.equal(filled.length, novel.length);
  const kinds = { b: "number", arm: "string", flag: "boolean", code: "number" };
  novel.forEach((row, i) => {
    for (const [name, kind] of Object.entries(kinds)) assert.equal(typeof filled[i][name], kind);
    for (const [name, cell] of Object.entries(row)) assert.equal(filled[i][name], cell ?? filled[i][name]);
  });
});

test("impute with a network reports an absent column", async () => {
  const filled = await impute(await ggm(rows), [{ a: 1, b: null }, { a: -1 }]);
  assert.ok(filled[0].b > 0.5 && filled[1].b < -0.5);
  assertWarned(filled, "absent_column", /"c"/);
});
