// Every accepted form of data gives the same fit, and names stay text.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { csvFormat, csvParse } from "d3-dsv";
import { describeColumns, formatCsv, glm, impute, readTable } from "gems-wasm";
import { assertRefused, assertSameFit, assertWarned } from "../support/assertions.js";
import { adding, chain, FITS, variablesOf } from "./support.js";

const rows = adding(chain(), { k: (_, i) => (i % 10 ? i % 7 : null), arm: (_, i) => (i % 9 ? "pq"[i % 2] : null) });
const NAMES = Object.keys(rows[0]);
const columns = (convert = (cells) => cells) =>
  Object.fromEntries(
    NAMES.map((name) => [
      name,
      convert(
        rows.map((row) => row[name]),
        name,
      ),
    ]),
  );
const mapped = (convert) =>
  rows.map((row) => Object.fromEntries(NAMES.map((name) => [name, convert(row[name], name)])));

function arrowTable() {
  const types = { k: new arrow.Int64(), arm: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()) };
  const vector = (cells, name) =>
    arrow.vectorFromArray(
      name === "k" ? cells.map((k) => (k === null ? k : BigInt(k))) : cells,
      types[name] ?? new arrow.Float64(),
    );
  const whole = new arrow.Table(columns(vector));
  return whole.slice(0, 40).concat(whole.slice(40));
}

const FORMS = {
  "an object of arrays": () => columns(),
  "a Map of arrays": () => new Map(Object.entries(columns())),
  "typed arrays with NaN": () =>
    columns((cells, name) => (name === "arm" ? cells : Float64Array.from(cells, (cell) => cell ?? Number.NaN))),
  "frozen rows": () => Object.freeze(rows.map((row) => Object.freeze({ ...row }))),
  "rows that leave out what they lack": () =>
    rows.map((row, i) => Object.fromEntries(Object.entries(row).filter(([, cell]) => !i || cell !== null))),
  "bigints and undefined": () =>
    mapped((cell, name) => (cell === null ? undefined : name === "k" ? BigInt(cell) : cell)),
  "d3.csv strings": () => csvParse(csvFormat(rows)),
  "d3.csv strings with NA": () => csvParse(csvFormat(mapped((cell) => cell ?? "NA"))),
  "an Arrow table in two batches": arrowTable,
  "the rows of an Arrow table": () => arrowTable().toArray(),
  "a filtered and ordered Arquero table": () =>
    aq
      .from(adding([...rows, rows[0]], { i: (_, i) => i }).reverse())
      .filter("d.i < 101")
      .orderby("i")
      .select(NAMES),
};

const HOSTILE = { a: "__proto__", b: "<img src=x onerror=alert(1)>", c: "=1+1", d: "constructor" };
const renamed = rows.map((row) => Object.fromEntries(NAMES.map((name) => [HOSTILE[name] ?? name, row[name]])));

for (const [model, fit] of FITS) {
  describe(model, () => {
    for (const [name, make] of Object.entries(FORMS)) {
      test(name, async () => assertSameFit(await fit(make()), await fit(rows)));
    }

    test("the input is not changed", async () => {
      for (const data of [FORMS["typed arrays with NaN"](), FORMS["d3.csv strings"]()]) {
        const before = structuredClone(data);
        await impute(await fit(data), data);
        assert.deepEqual(data, before);
      }
    });

    test("a column added to the rows after reading is seen", async () => {
      const table = await readTable(csvFormat(rows));
      for (const row of table) row.square = row.a ** 2;
      assert.equal(variablesOf(await fit(table)).at(-1), "square");
    });

    test("what is not a table is refused with the remedy", async () => {
      const cases = [
        ["a,y\n1,2", /readTable/],
        [new Blob([]), /readTable/],
        [Promise.resolve(rows), /Await/],
        [[[1, 2]], /Row 1/],
        [rows[0], /"a" is not an array/],
        [null, /null/],
      ];
      for (const [data, pattern] of cases) await assertRefused(fit(data), "bad_data", pattern);
    });

    test("hostile names stay text in the result, after JSON and in imputed rows", async () => {
      const result = JSON.parse(JSON.stringify(await fit(renamed)));
      assert.deepEqual(variablesOf(result).slice(0, 4), Object.values(HOSTILE));
      assert.ok(Math.abs(result.logLikelihood - (await fit(rows)).logLikelihood) < 1e-6);
      const [row] = await impute(result, [Object.fromEntries(Object.values(HOSTILE).map((name) => [name, null]))]);
      assert.deepEqual([Object.keys(row), Object.values(row).every(Number.isFinite)], [Object.values(HOSTILE), true]);
    });

    test("the same name twice is told apart", async () => {
      const result = await fit(await readTable(csvFormat(rows).replace("a,b,c", "a,b,b")));
      assert.deepEqual(variablesOf(result).slice(0, 3), ["a", "b", "b_2"]);
      assertWarned(result, "duplicate_name", /"b" to "b_2"/);
      assertWarned(await fit(csvParse(csvFormat(rows).replace("a,b,c", "a,b,b"))), "duplicate_name", /readTable/);
    });
  });
}

/** An Arrow file of the types that libraries give as bare counts. */
function countedTypes() {
  const column = (cells, type) => flechette.columnFromArray(cells, type);
  const seen = [Date.UTC(2024, 0, 1), null, Date.UTC(2024, 0, 3, 10)];
  const table = flechette.tableFromColumns({
    price: column([42.07, null, -0.25], flechette.decimal(18, 2)),
    seen: column(seen, flechette.timestamp(flechette.TimeUnit.MICROSECOND)),
    day: column([seen[0], null, seen[0]], flechette.dateDay()),
    at: column([34_200_000_000n, null, 0n], flechette.timeMicrosecond()),
  });
  return flechette.tableToIPC(table);
}

test("Arrow's decimals, dates and times are the same through every library", () => {
  const bytes = countedTypes();
  const raw = { useDecimalInt: true, useBigInt: true, useBigIntTimestamp: true };
  const tables = [arrow.tableFromIPC(bytes), flechette.tableFromIPC(bytes), flechette.tableFromIPC(bytes, raw)];
  const expected =
    "price,seen,day,at\n42.07,2024-01-01T00:00:00.000Z,2024-01-01T00:00:00.000Z,09:30:00\n,,,\n" +
    "-0.25,2024-01-03T10:00:00.000Z,2024-01-01T00:00:00.000Z,00:00:00\n";
  for (const data of [
    ...tables,
    ...tables.map((table) => aq.fromArrow(table)),
    aq.fromArrow(bytes),
    tables[0].toArray(),
  ]) {
    assert.equal(formatCsv(data), expected);
    for (const { reason } of describeColumns(data).slice(1)) assert.match(reason, /dates or times/);
  }
  const x = arrow.makeVector(
    arrow.makeData({ type: new arrow.Decimal(2, 5, 32), length: 1, data: Uint32Array.of(150) }),
  );
  const small = arrow.tableToIPC(new arrow.Table({ x }));
  for (const options of [{}, raw]) assert.equal(formatCsv(flechette.tableFromIPC(small, options)), "x\n1.5\n");
});

test("Arrow values that cannot be read rightly are refused by name", () => {
  const loose = arrow
    .tableFromIPC(countedTypes())
    .toArray()
    .map((row) => row.toJSON());
  assert.throws(() => formatCsv(loose), { code: "bad_data", message: /"price".*scale/ });
  const large = flechette.tableToIPC(flechette.tableFromArrays({ id: BigInt64Array.of(2n ** 60n) }));
  assert.throws(() => describeColumns(flechette.tableFromIPC(large)), { code: "bad_data", message: /"id".*useBigInt/ });
});

test("levels sort by letter before case, and true is the event", async () => {
  const data = adding(rows, { arm: (_, i) => ["b", "C", "a", "é", "f"][i % 5], y: ({ y }) => y > 0 });
  const fit = await glm(data, { response: "y" });
  assert.deepEqual([fit.event, fit.forest.nodes.at(-1).levels], ["true", ["a", "b", "C", "é", "f"]]);
});

test("exported CSV keeps formulas as text and numbers as numbers", () => {
  const cells = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", " =1", "-1.5", -2, null, 'a "b", c', "x;=1"];
  const lines = ["'=1+1", "'=1+1", "'+cmd", "'-2+3", "'@SUM(A1)", "' =1", "-1.5", "-2", '""', '"a ""b"", c"', '"x;=1"'];
  assert.equal(formatCsv({ "=1+1": cells }), `${lines.join("\n")}\n`);
  assert.equal(formatCsv([], ["a", "b"]), "a,b\n");
  assert.equal(formatCsv([{ a: 1, b: null, c: 3 }], ["b", "a"]), "b,a\n,1\n");
});
