// The order of levels: recognised, declared in a codebook, or given as option levels.

import assert from "node:assert/strict";
import { test } from "node:test";
import { describeColumns, formatCsv, glm, impute, predict, readTable } from "gems-wasm";
import { assertClose, assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { adding, chain } from "./support.js";

const described = (labels) => describeColumns({ x: [...labels, ...labels, ...labels].reverse() });

test("the order of the usual scales is recognised, and the levels stay alphabetical", () => {
  const scales = [
    "Strongly disagree|Disagree|Neutral|Agree|Strongly agree",
    "Strongly Disagree|Disagree|Somewhat disagree|Neither agree nor disagree|Somewhat agree|Agree|Strongly Agree",
    "Disagree strongly|Disagree a little|Neutral|Agree a little|Agree strongly",
    "Strongly disagree|Disagree|Undecided",
    "Disagree|Agree",
    "Very Inaccurate|Moderately Inaccurate|Slightly Inaccurate|Slightly Accurate|Moderately Accurate|Very Accurate",
    "Very dissatisfied|Dissatisfied|Satisfied|Very satisfied|Extremely satisfied",
    "Not at all important|Not very important|Somewhat important|Important|Very important",
    "Much worse|Somewhat worse|About the same|Somewhat better|Much better",
    "Never|Rarely|Sometimes|Often|Very often|Always",
    "Not at all|Several days|More than half the days|Nearly every day",
    "Never|Less than monthly|Monthly|Weekly|Daily or almost daily",
    "Not at all|A little bit|Moderately|Quite a bit|Extremely",
    "Not at all|A little|Somewhat|Very much",
    "None|Mild|Moderate|Severe",
    "low|medium|high",
    "Poor|Fair|Good|Very good|Excellent",
    "No pain|Mild pain|Moderate pain|Severe pain",
    "Never true|Rarely true|Sometimes true|Often true|Very often or always true",
    "Definitely not|Probably not|Might or might not|Probably yes|Definitely yes",
    "StronglyDisagree|Disagree|Agree|StronglyAgree",
    "Cold (1)|Tepid (2)|Hot (3)",
    "Nooit|Zelden|Soms|Vaak|Altijd",
    "nie|selten|manchmal|häufig|immer",
    "1 = Never|2 = Once a week|3 = Once a day|10 = Each hour",
    "(1) cold|(2) tepid|(3) hot",
    "-1. against|0. open|1. for",
    "Under 18|18-24|25-64|65+",
    "Less than $10,000|$10,000 to $49,999|$50,000 or more",
    "None|1-2|3-5|More than 5",
  ];
  for (const order of scales.map((scale) => scale.split("|"))) {
    const [column] = described(order);
    assert.deepEqual(column.order, order);
    assert.deepEqual(
      column.levels,
      order.toSorted((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1)),
    );
  }
});

test("labels whose order is open get none", () => {
  const open = [
    "red|green|blue",
    "yes|no",
    "married|unmarried",
    "2 days|1 week|6 months",
    "Agree|Often|Never",
    "Rarely|Seldom|Often",
    "Agree|Disagree|Other",
  ];
  for (const labels of open) assert.equal("order" in described(labels.split("|"))[0], false, labels);
});

test("a refusal is no point of a scale", async () => {
  for (const refusal of ["Don't know", "Prefer not to say"]) {
    const rows = ["Agree", refusal, "Disagree", "Neutral"].flatMap((x) => [
      { x, n: 1.5 },
      { x, n: 2 },
    ]);
    const columns = describeColumns(rows);
    assert.equal(columns[0].order, undefined);
    const missing = JSON.parse(assertWarned(columns, "suspect_code").message.match(/\{.*\}/)[0]);
    const [mended] = describeColumns(await readTable(formatCsv(rows), { missing }));
    assert.deepEqual(mended.order, ["Disagree", "Neutral", "Agree"]);
  }
});

const SIZES = ["small", "big", "huge"];
const rows = adding(chain(150), {
  size: (_, i) => SIZES[i % 3],
  code: (_, i) => 1 + (i % 3),
  y: ({ y }, i) => y + 3 * (i % 3),
});
const levelsOf = (fit, name) => fit.forest.nodes.find((node) => node.name === name).levels;

test("option levels sets the reference, for labels and for numeric codes", async () => {
  const options = { response: "y", select: false };
  const plain = await glm(rows, { ...options, columns: ["a", "size"] });
  const text = await glm(rows, { ...options, columns: ["a", "size"], levels: { size: ["Small", "big", "huge"] } });
  const coded = await glm(rows, { ...options, columns: ["a", "code"], levels: { code: [3, 1, 2] } });
  assert.deepEqual(
    [levelsOf(plain, "size"), levelsOf(text, "size"), levelsOf(coded, "code")],
    [SIZES.toSorted(), SIZES, ["3", "1", "2"]],
  );
  assertClose(text.coefficients.at(-1).estimate, -coded.coefficients[2].estimate, 1e-6);
  assertClose(text.coefficients.at(-1).estimate, 6, 0.6);
  const saved = JSON.parse(JSON.stringify(coded));
  assertClose((await predict(saved, rows))[7], (await predict(plain, rows))[7], 1e-6);
  assert.deepEqual((await glm(rows, saved.options)).coefficients, coded.coefficients);
  assert.ok([1, 2, 3].includes((await impute(saved, [{ a: 1, code: null }, rows[0]]))[0].code));
});

test("option levels names what it cannot match", async () => {
  const fit = (levels) => glm(rows, { response: "y", levels });
  await assertRefused(fit({ size: ["small", "bgi", "huge"] }), "bad_option", /holds "big", which.*lists "bgi"/);
  await assertRefused(fit({ size: [...SIZES, "hugee"] }), "bad_option", /"hugee".*Did you mean "huge"/);
  await assertRefused(fit({ size: [...SIZES, "BIG"] }), "bad_option", /repeats/);
  await assertRefused(fit({ sise: SIZES }), "unknown_column", /Option levels.*"size"/);
  await assertRefused(fit(SIZES), "bad_option", /Option levels is/);
  assertWarned(await fit({ code: [1, 2, 3, 4] }), "unused_level", /"4"/);
});

test("a codebook survives cloning and filtering, and yields to labels that it lacks", async () => {
  const table = await readTable("region,lead\nNA,1.5\nEU,<0.5\nAS,2\nNA,3\nEU,4\nAS,6\nEU,7\n", { literal: ["NA"] });
  const later = (row) => row.lead !== 1.5;
  const clone = structuredClone(table);
  for (const kept of [table.filter(later), Object.assign(clone.filter(later), { codebook: clone.codebook })]) {
    assert.deepEqual(describeColumns(kept)[0].levels, ["AS", "EU", "NA"]);
    assert.equal(formatCsv(kept, ["lead"]), "lead\n<0.5\n2\n3\n4\n6\n7\n");
  }
  assert.deepEqual([table[1].lead, codesOf(describeColumns(table))], [null, ["stray_text", "censored_values"]]);
  const declared = (order) =>
    describeColumns(Object.assign([...rows], { codebook: [{ name: "size", order, description: "Cup" }] })).at(-2);
  assert.deepEqual([declared(["tiny", ...SIZES]).order, declared(SIZES).description], [SIZES, "Cup"]);
  assert.equal(declared(["small", "big"]).order, undefined);
});
