import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { csvParse } from "d3-dsv";
import { formatCsv, ggm, glm, readTable } from "gems-wasm";
import { chain } from "../inputs/support.js";
import { delimited, workbook } from "../read/support.js";
import { example, root } from "../support/data.js";
import { gems, json } from "./support.js";

const rows = chain();
const renamed = (names) => formatCsv(rows).replace(/.*/, () => names.map((name) => `"${name}"`).join(","));

test("--version and --help", () => {
  assert.equal(gems("--version").stdout, `${JSON.parse(readFileSync(`${root}package.json`)).version}\n`);
  const { status, stdout } = gems("glm --help");
  assert.equal(status, 0);
  assert.match(stdout, /Examples:\n {2}gems ggm/);
});

test("the help and the manual list a flag for every option of a result", async () => {
  const options = { ...(await ggm(rows)).options, ...(await glm(rows, { response: "y" })).options };
  for (const text of [gems("-h").stdout, readFileSync(`${root}docs/cli.md`, "utf8")]) {
    for (const name of Object.keys(options))
      assert.match(text, new RegExp(`--(no-)?${name.replace(/[A-Z]/, "-$&").toLowerCase()}\\b`));
  }
});

test("ggm --json is the library's result under the same options", async () => {
  const flags =
    "--exclude Day --keep Wind:Month --forbid Ozone:Temp --gamma=0.5 --max-iterations 40 --transform rank --search path";
  const options = {
    exclude: ["Day"],
    keep: [["Wind", "Month"]],
    forbid: [["Ozone", "Temp"]],
    gamma: 0.5,
    maxIterations: 40,
    transform: "rank",
    search: "path",
  };
  assert.deepEqual(json(`ggm airquality.csv ${flags} --json`), await ggm(await example("airquality.csv"), options));
});

test("a latent, shrunken network takes worded levels, and its output gives their order", async () => {
  const grade = (value) => (value === null ? null : value < -0.5 ? "low" : value < 0.5 ? "mid" : "high");
  const text = formatCsv(rows.map((row) => ({ ...row, b: grade(row.b) })));
  const command = "ggm - --transform latent --shrink --levels b=low,mid,high";
  const options = { transform: "latent", shrink: true, levels: { b: ["low", "mid", "high"] } };
  assert.deepEqual(json(`${command} --json`, text), await ggm(await readTable(text), options));
  assert.match(gems(command, text).stdout, /\nThe order of b is low < mid < high\.\n/);
});

test("--skip and --transpose", async () => {
  const lines = Object.keys(rows[0]).map((name) => [name, ...rows.map((row) => row[name] ?? "")].join());
  const text = ["1,2,3", ["gene", ...rows.map((_, i) => `s${i}`)].join(), ...lines].join("\n");
  assert.equal(json("ggm - --skip 1 --transpose --json", text).logLikelihood, (await ggm(rows)).logLikelihood);
});

test("glm --json is the library's result under the same options", async () => {
  const flags =
    "--response Temp --columns Ozone,Month --columns Wind --categorical Month --no-select --family poisson --seed 5 --draws 30";
  const options = {
    response: "Temp",
    columns: ["Ozone", "Month", "Wind"],
    categorical: ["Month"],
    select: false,
    family: "poisson",
    seed: 5,
    draws: 30,
  };
  assert.deepEqual(json(`glm --json ${flags} airquality.csv`), await glm(await example("airquality.csv"), options));
});

test("standard input takes bytes, and the reading options apply", async () => {
  const text = delimited(rows.map(Object.values), {
    delimiter: "\t",
    missing: "-99",
    number: (value) => String(value).replace(".", ","),
  });
  const flags = "--missing -99,-98 --delimiter tab --decimal , --no-header --encoding utf-16le";
  const network = json(`ggm - ${flags} --json`, gzipSync(Buffer.from(text, "utf16le")));
  const codes = network.warnings.map(({ code }) => code);
  assert.deepEqual([network.logLikelihood, codes], [(await ggm(rows)).logLikelihood, ["missing_codes"]]);
});

test("--sheet takes a name, or else a position", () => {
  const sheet = (count) => [Object.keys(rows[0]), ...rows.slice(0, count).map(Object.values)];
  const book = workbook({ 2024: sheet(30), Other: sheet(40) });
  assert.deepEqual(
    ["2024", "2"].map((name) => json(`ggm - --sheet ${name} --json`, book).n),
    [30, 40],
  );
});

test("the readable table goes to standard output, and warnings to standard error", async () => {
  const network = gems("ggm penguins.csv");
  const [edge] = (await ggm(await example("penguins.csv"))).edges;
  assert.match(network.stdout, new RegExp(`${edge.source} +${edge.target} +${edge.partialCorrelation.toFixed(3)}\n`));
  assert.match(network.stderr, /^(warning: .*\n)+$/);
  const { stdout, stderr } = gems("glm pima.csv --response diabetes");
  assert.match(stdout, /^Logistic regression of diabetes = pos on \d of 8 predictors, from 768 rows\n/);
  assert.match(stdout, /\nglucose +0\.03\d+ +0\.00\d+ +\S+ +\S+ +<0\.001 +1\.0\d+\n/);
  assert.equal(stderr, "");
});

test("--csv holds every digit, and keeps a formula as text", async () => {
  const text = renamed(["=1+1", "b", "c", "d", "y"]);
  const fit = await glm(await readTable(text), { response: "y" });
  const terms = csvParse(gems("glm - --response y --csv", text).stdout);
  const [, term] = terms;
  assert.equal(terms.columns.join(), "term,variable,level,estimate,stdError,statistic,pValue,confLow,confHigh");
  assert.deepEqual([term.term, term.level, Number(term.estimate)], ["'=1+1", "", fit.coefficients[1].estimate]);
  assert.equal(gems("ggm - --columns d,y --csv", text).stdout, "source,target,partialCorrelation,precision\n");
});

test("a name may hold commas and colons", () => {
  const args = ["ggm", "-", "--json", "--exclude", "size, cm,y", "--graph", "t:1:t:2"];
  const { nodes, edges } = json(args, renamed(["t:1", "t:2", "size, cm", "d", "y"]));
  assert.deepEqual([nodes.map(({ name }) => name), edges.length], [["t:1", "t:2", "d"], 1]);
});

test("a name cannot control the terminal", () => {
  const { stdout, stderr } = gems("ggm -", renamed(["a\x1b[2J\x9b", "b\nc", "x\x07", "x\x07", "y"]));
  assert.match(stdout, /a\\u001b\[2J\\u009b/);
  assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /\p{Cc}/u);
});

test("a warning names the flag to use", () => {
  const { stderr } = gems("ggm -", formatCsv(rows.map((row) => ({ ...row, b: row.b ?? -99 }))));
  assert.match(stderr, /option --missing b=-99\./);
});

test("a warning's prose is not taken for an option", () => {
  const { stderr } = gems("ggm -", formatCsv(rows.map((row, i) => (i === 3 ? { ...row, b: "oops" } : row))));
  assert.match(stderr, /counted as missing: "oops"/);
});

test("--missing takes codes for one column beside those for all, and a code may hold =", async () => {
  const codes = { a: [7, 9], b: [7, "-1=refused"] };
  const coded = rows.map((row, i) => ({ ...row, ...(i < 8 && { a: codes.a[i % 2], b: codes.b[i % 2], c: 99 }) }));
  const text = formatCsv(coded).replaceAll("'", "");
  const holes = ({ nodes }) => nodes.map((node) => node.missing);
  const expected = await readTable(text, { missing: { a: [7, 9], b: ["-1=refused"], c: [99] } });
  assert.deepEqual(
    holes(json("ggm - --missing a=7,9 --missing 99,-1=refused --json", text)),
    holes(await ggm(expected)),
  );
});

test("--levels orders a column's levels, which may hold commas, and --literal keeps a spelling", () => {
  const labels = ["NA", "Europe, west", "Asia"];
  const text = formatCsv(rows.map((row, i) => ({ y: row.y, "a=b": labels[i % 3] })));
  const flags = ["--response", "y", "--no-select", "--literal", "NA", "--levels", `a=b=${labels}`, "--json"];
  assert.deepEqual(json(["glm", "-", ...flags], text).forest.nodes[0].levels, labels);
});

test("a terminal shows progress, and has it cleared", () => {
  const { status, stderr } = gems("ggm airquality.csv", "", [
    "--import",
    "data:text/javascript,process.stderr.isTTY=true",
  ]);
  assert.equal(status, 0);
  assert.match(stderr, /iteration \d+, criterion \d/);
  assert.ok(stderr.endsWith("\r\x1b[K"));
});

const FAILURES = [
  [2, "", /Name a command/],
  [2, "gmm pima.csv", /no command "gmm"/],
  [2, "ggm", /Name a file/],
  [2, "glm pima.csv", /--response NAME/],
  [2, "ggm pima.csv --gama 1", /Did you mean "--gamma"/],
  [2, "ggm pima.csv --response y", /belongs to gems glm/],
  [2, "ggm pima.csv --gamma --json", /needs a value/],
  [2, "ggm pima.csv --gamma big", /Use a number/],
  [2, "ggm pima.csv --max-iterations -1", /--max-iterations/],
  [2, "ggm pima.csv --keep age", /pairs/],
  [2, "ggm pima.csv --json --csv", /one of/],
  [2, "ggm pima.csv --exclude age mass", /one file/],
  [2, "glm pima.csv --response diabetis", /Did you mean "diabetes"/],
  [1, "ggm absent.csv", /no such file/],
  [1, "ggm .", /folder/],
  [1, "ggm -", /empty/],
  [2, "ggm pima.csv --missing glucos=0", /Did you mean "glucose"/],
  [2, "glm pima.csv --response diabetes --levels neg,pos", /A=X,Y/],
  [2, "bootstrap pima.csv", /two files/],
  [1, "bootstrap pima.csv pima.csv", /not a saved result/],
  [1, "glm penguins.csv --response species --family gaussian", /"species"/],
];
for (const [code, args, pattern] of FAILURES) {
  test(`gems ${args} exits with ${code}`, () => {
    const { status, stdout, stderr } = gems(args);
    assert.deepEqual([status, stdout], [code, ""]);
    assert.match(stderr, pattern);
  });
}
