// Tables as papers print them: with summaries among the rows, with groups over the names, or turned over.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "gems-wasm";
import { assertRefused, assertWarned } from "../support/assertions.js";
import { randomness } from "../support/random.js";
import { cellsOf, delimited, workbook } from "./support.js";

const { below, pick } = randomness(3);
const NAMES = ["group", "mouse", "mass", "length"];
const ROWS = Array.from({ length: 18 }, (_, i) => [
  "abc"[Math.floor(i / 6)],
  `m${i}`,
  15 + below(80) / 8,
  80 + below(20),
]);
const GROUPS = [0, 6, 12].map((start) => ROWS.slice(start, start + 6));
const sums = (rows, by = 1) => [2, 3].map((j) => Number((rows.reduce((sum, row) => sum + row[j], 0) / by).toFixed(2)));
const deviations = (rows) =>
  [2, 3].map((j, k) => {
    const squares = rows.reduce((sum, row) => sum + (row[j] - sums(rows, rows.length)[k]) ** 2, 0);
    return Number(Math.sqrt(squares / (rows.length - 1)).toFixed(2));
  });
const files = (rows) => [delimited(rows, { missing: "" }), workbook({ Sheet: rows })];
const BLANK = [null, null, null, null];

const SUMMARIES = {
  "statistics after a gap": [
    ...ROWS,
    BLANK,
    [null, "Mean", 20.1, 90],
    [null, "SD", 2, 4.1],
    [null, "SEM", 0.4, 0.9],
    [null, "n", 18, 18],
  ],
  "a range and a note": [
    ...ROWS,
    ["Min", null, 15, 80],
    ["Max", null, 25, 99],
    BLANK,
    ["Source: lab 4", null, null, null],
  ],
  "a total on top": [["Total", "all", ...sums(ROWS)], ...ROWS],
  "a total with no label": [...ROWS, [null, null, ...sums(ROWS)]],
  "limits of detection": [
    [null, "Class", "Acids", "Acids"],
    [null, "LOD (calc.) [uM]", 0.02, 0.05],
    [null, "ULOQ [uM]", 900, 900],
    ...ROWS,
  ],
  "a limit under its initials": [["a", "DL", 0.02, 0.05], ...ROWS],
  "a total under any name": [["all", "World", ...sums(ROWS)], ...ROWS],
  "means and deviations in any language": GROUPS.flatMap((rows) => [
    ...rows,
    [rows[0][0], "Keskiarvo", ...sums(rows, 6)],
    [rows[0][0], "Keskihajonta", ...deviations(rows)],
  ]),
  "quartiles and shape after a mean": [
    ...ROWS,
    ["all", "Mean ± SD", "20 ± 2", "90 ± 4"],
    ["all", "1st Qu.", 17, 85],
    ["all", "Skewness", 0.1, -0.2],
  ],
  subtotals: GROUPS.flatMap((rows) => [...rows, ["Subtotal", null, ...sums(rows)]]),
  "totals named after their groups": GROUPS.flatMap((rows) => [...rows, [`${rows[0][0]} Total`, null, ...sums(rows)]]),
  "means in the column of names": GROUPS.flatMap((rows) => [...rows, [rows[0][0], "Average", ...sums(rows, 6)]]),
  "means and deviations of groups": GROUPS.flatMap((rows) => [
    ...rows,
    [rows[0][0], "mean", ...sums(rows, 6)],
    [rows[0][0], "s.d.", 2, 5],
    BLANK,
  ]),
};
for (const [name, rows] of Object.entries(SUMMARIES)) {
  test(`skips ${name}`, async () => {
    for (const file of files([NAMES, ...rows])) {
      const table = await readTable(file);
      assert.deepEqual(cellsOf(table), [NAMES, ...ROWS]);
      assertWarned(table, "skipped_rows", /totals, means or limits/);
    }
  });
}

test("answers, places and names that read like summaries are kept", async () => {
  const labels = [
    ["Poor", "Average", "Good"],
    ["Total", "Partial"],
    ["SD", "D", "N", "A", "SA"],
    ["Minimum", "Medium", "Maximum"],
    ["LOD", 1.5, 2.5],
  ];
  const tables = labels.flatMap((some) =>
    Array.from({ length: 40 }, (_, k) => {
      const rows = Array.from({ length: 30 }, () => [pick(some), 1 + below(5), 20 + below(50)]);
      return k % 2 ? rows : rows.toSorted();
    }),
  );
  for (const odd of ["Max", "SD", "Total cholesterol", "Mean Girls", "DL"]) {
    for (const at of [0, 9, 17]) tables.push(ROWS.map((row, i) => [i === at ? odd : row[1], row[2], row[3]]));
  }
  for (const rows of tables) {
    const table = await readTable(delimited([["label", "x", "y"], ...rows]));
    assert.equal(table.length, rows.length, JSON.stringify(table.warnings));
  }
  const ending = delimited([NAMES, ...ROWS, ["Total", "m18", 20, 90]]);
  assert.deepEqual(
    [(await readTable(ending)).length, (await readTable(ending, { literal: ["Total"] })).length],
    [18, 19],
  );
});

test("rows that match a sum or mean by chance are kept", async () => {
  const { normal } = randomness(8);
  const designs = {
    "one measure in several units": (size = Math.round(170 + 9 * normal())) =>
      [1, 1.37, 2.54].map((k) => (k * size).toFixed(2)),
    "proportional counts": (size = Math.exp(3 + 1.5 * normal())) => [1, 2, 3, 4].map((k) => Math.round(k * size)),
    doses: () => [1, 2, 3].map((k) => k * pick([0, 50, 100])),
    "round amounts": () => [1, 2, 3].map(() => 1000 * Math.round(3 * Math.exp(normal()))),
  };
  for (const [name, cells] of Object.entries(designs)) {
    for (let run = 0; run < 30; run++) {
      const rows = Array.from({ length: 60 }, (_, i) => [`s${i}`, ...cells()]);
      const table = await readTable(delimited([rows[0].map((_, j) => `x${j}`), ...rows]));
      assert.equal(table.length, rows.length, name);
    }
  }
});

test("doses, replicates and halves of years are names too", async () => {
  const rows = ROWS.map(([, name, mass, length]) => [name, mass, length, length + 7.5, mass + 1]);
  const headers = [
    ["Mouse,Dose,,,\n,0.1,0.5,1,5", "Mouse,0.1,0.5,1,5"],
    [",Sham,,Drug,\nMouse,1,2,1,2", "Mouse,Sham - 1,Sham - 2,Drug - 1,Drug - 2"],
    ["Mouse,a,b,c,d\n,2019,2019,2010,2015", "Mouse,a - 2019,b - 2019,c - 2010,d - 2015"],
    ["Mouse,2019,,2020,\n,H1,H2,H1,H2", "Mouse,2019 - H1,2019 - H2,2020 - H1,2020 - H2"],
    [",Men,,Women,\n,Rate,,Rate,\nMouse,2001,2002,2001,2002", "Mouse,Men - 2001,Men - 2002,Women - 2001,Women - 2002"],
  ];
  for (const [header, names] of headers) {
    const table = await readTable(`${header}\n${delimited(rows)}`);
    assert.deepEqual(cellsOf(table), [names.split(","), ...rows]);
    assertWarned(table, "guessed_header");
  }
});

test("years and times under a row of groups are names", async () => {
  const rows = ROWS.map((row) => [...row, row[3] + 7, row[2] + 1]);
  const headers = [
    [
      ["Place", null, "Counts", null, null, null],
      ["Kind", "Name", 2001, 2002, 2003, 2004],
      ["Kind", "Name", "2001", "2002", "2003", "2004"],
    ],
    [
      ["Kind", "Name", "Men", null, "Women", null],
      [null, null, 2019, 2020, 2019, 2020],
      ["Kind", "Name", "Men - 2019", "Men - 2020", "Women - 2019", "Women - 2020"],
    ],
    [
      ["Animal", "Animal", "Minute", "Minute", "Minute", "Minute"],
      ["Cage", "Tag", 0, 15, 30, 60],
      ["Cage", "Tag", "0", "15", "30", "60"],
    ],
  ];
  for (const [upper, lower, names] of headers) {
    for (const file of files([upper, lower, ...rows])) {
      const table = await readTable(file);
      assert.deepEqual(cellsOf(table), [names, ...rows]);
      assertWarned(table, "guessed_header", /lines 1 and 2/);
    }
  }
  const years = [["born", null, "x"], ...ROWS.map((_, i) => [1950 + i, 2001 + (i % 5), 1990 + (i % 7)])];
  assert.equal((await readTable(files(years)[0])).length, 18);
});

test("option skip passes over anything, and names the header", async () => {
  const text = `{"export": "it's a 5" nail\n\na;b;c;d\n1;2;3;4\n${delimited([NAMES, ...ROWS])}`;
  const table = await readTable(text, { skip: 4 });
  assert.deepEqual([cellsOf(table), table.warnings], [[NAMES, ...ROWS], []]);
  await assertRefused(readTable(`${text}1,2,3,4,5\n`, { skip: 4 }), "bad_file", /Line 24 has 5 fields.*line 5 has 4/);
  await assertRefused(readTable(text, { skip: 99 }), "bad_file", /below line 99/);
  await assertRefused(readTable(text, { skip: -1 }), "bad_option", /Option skip/);
});

test("option transpose reads variables in rows", async () => {
  const cells = [
    ["sample", "arm", "Total", "n"],
    ...ROWS.map(([group, mouse, ...values], i) => [mouse, group, i === 2 ? null : values[0], values[1]]),
  ];
  const turned = cells[0].map((_, j) => cells.map((row) => row[j]));
  const records = turned.slice(1).map((row) => Object.fromEntries(row.map((cell, i) => [turned[0][i], cell])));
  for (const file of [...files(turned), ...files([["Table 2"], ...turned]), JSON.stringify(records)]) {
    assert.deepEqual(cellsOf(await readTable(file, { transpose: true })), cells);
  }
  const fromR = await readTable(delimited([turned[0].slice(1), ...turned.slice(1)], { delimiter: "\t" }), {
    transpose: true,
  });
  assert.deepEqual(cellsOf(fromR), [["rowname", ...cells[0].slice(1)], ...cells.slice(1)]);
});
