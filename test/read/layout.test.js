// Finding the table in a file: headers, notes, quotes and ragged rows.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "gems-wasm";
import { assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { cellsOf, delimited } from "./support.js";

const NAMES = ["age", "weight", "sex"];
const ROWS = Array.from({ length: 12 }, (_, i) => [30 + ((7 * i) % 23), 60.5 + ((5 * i) % 17), "fm"[i % 2]]);
const HEAD = delimited([NAMES]);
const BODY = delimited(ROWS);

const SURROUNDINGS = {
  "a title with commas": `Trial 7, week 3, all sites, final\n\n${HEAD}${BODY}`,
  "a title as wide as the table": `Trial 7, week 3, final\n\n${HEAD}${BODY}`,
  "a padded title": `Trial 7,,\n,,\n${HEAD}${BODY}`,
  "export details": `Exported,2024-03-01\nRows,12\nBy,lab 4\n\n${HEAD}${BODY}`,
  "export details with no gap": `Exported,2024-03-01\nRows,12\n${HEAD}${BODY}`,
  comments: `# made by, lab, 4\n# units: SI\n${HEAD}${BODY}# end\n`,
  "group names": `Body,,Other\n${HEAD}${BODY}`,
  "repeated group names": `Body,Body,Other\n${HEAD}${BODY}`,
  units: `${HEAD}years,kg,\n${BODY}`,
  "a row of dashes": `${HEAD}-,-,\n${BODY}`,
  "a title and units": `Trial\n${HEAD}(y),(kg),-\n${BODY}`,
  "a repeated header": `${HEAD}${delimited(ROWS.slice(0, 6))}${HEAD}${delimited(ROWS.slice(6))}`,
  "a total and a source": `${HEAD}${BODY}Total,480,\n\nSource: lab 4\n"Note, well",,\n`,
  "a code fence": `\`\`\`csv\n${HEAD}${BODY}\`\`\`\n`,
  "a title over spaces": `Results of trial seven today\n${delimited([NAMES, ...ROWS], { delimiter: "  " })}`,
  "a title over semicolons": `Trial 7, final\n${delimited([NAMES, ...ROWS], { delimiter: ";" })}`,
};
for (const [name, text] of Object.entries(SURROUNDINGS)) {
  test(`skips ${name}, with a warning`, async () => {
    const table = await readTable(text);
    assert.deepEqual(cellsOf(table), [NAMES, ...ROWS]);
    assertWarned(table, "skipped_rows");
  });
}

test("an odd first or last row of data is kept", async () => {
  const odd = [
    [null, null, "f"],
    [null, null, null],
    [41, null, null],
    ["n.k.", 70, "m"],
    [null, null, "other"],
  ];
  for (const row of odd) {
    for (const missing of ["NA", ""]) {
      if (missing === "" && row.every((cell) => cell === null)) continue;
      for (const rows of [
        [row, ...ROWS],
        [...ROWS, row],
      ]) {
        const table = await readTable(delimited([NAMES, ...rows], { missing }));
        assert.equal(table.length, 13, JSON.stringify([row, missing, table.warnings]));
      }
    }
  }
});

test("a first row of values below the detection limit is no row of units", async () => {
  const table = await readTable("sample,pb,cd\nS0,<0.5,unknown\nS1,1,2\nS2,3,4\nS3,5,7\nS4,2,9\n");
  assert.deepEqual([table.length, codesOf(table)], [5, ["stray_text", "stray_text"]]);
});

test("a file without a header keeps its first row, under a title too", async () => {
  for (const text of [BODY, `Trial 7\n${BODY}`, `# lab 4, week 2\n${BODY}`]) {
    const table = await readTable(text);
    assert.deepEqual(cellsOf(table), [["V1", "V2", "V3"], ...ROWS]);
    assertWarned(table, "guessed_header", /header to true/);
  }
  for (const first of ["?,?,f", "NA,NA,NA"]) assert.equal((await readTable(`${first}\n${BODY}`)).length, 13);
  assert.equal((await readTable(`1,2,3\n4,1,5\n2,2,1\n`)).length, 3);
});

test("a repeated name or a leading sign does not make the units the header", async () => {
  for (const names of ["a,b,c,c", "% fat,b,c,d", "#,b,c,d"]) {
    const table = await readTable(`${names}\nm,kg,s,cm\n1,2,3,4\n5,6,7,9\n`);
    assert.deepEqual([table.columns.slice(0, 3), table.length], [names.split(",").slice(0, 3), 2]);
  }
});

test("names that are numbers keep their order", async () => {
  const table = await readTable("country,2021,2020\nChad,1.5,2\nPeru,3,4\nFiji,5,6\n");
  assert.deepEqual(table.columns, ["country", "2021", "2020"]);
  assertWarned(table, "guessed_header", /header to false/);
  for (const names of ["0,1,2", "10,20,50", "1/22/20,1/23/20,1/24/20"]) {
    assert.deepEqual((await readTable(`${names}\n.3,.1,.5\n.2,.5,.1\n`)).columns, names.split(","));
  }
  assert.equal((await readTable("400,410,420,430,440\n.3,.1,.5,.2,.4\n.2,.5,.1,.1,.3\n")).length, 2);
});

test("option header overrides the guess", async () => {
  assert.deepEqual((await readTable(BODY, { header: true })).columns, ["30", "60.5", "f"]);
  const table = await readTable("ann,red\nbob,blue\n", { header: false });
  assert.deepEqual(
    [cellsOf(table), table.warnings],
    [
      [
        ["V1", "V2"],
        ["ann", "red"],
        ["bob", "blue"],
      ],
      [],
    ],
  );
});

test("one row, one column, or text alone", async () => {
  const tables = [
    [NAMES, ROWS[0]],
    [NAMES, [null, null, "f"]],
    [["x"], [1.5], [2]],
    [["city"], ["New York"], ["Rome"], ["San Jose"]],
    [
      ["a", "b"],
      ["x", "y"],
    ],
  ];
  for (const cells of tables) assert.deepEqual(cellsOf(await readTable(delimited(cells))), cells);
  assert.deepEqual(cellsOf(await readTable("x\n1,5\n2,25\n3,5\n")), [["x"], [1.5], [2.25], [3.5]]);
});

test("the separator is not fooled by other marks in the cells", async () => {
  const files = [
    [
      "a;b\n1,5;2,5\n3,5;4,5\n",
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      "1,5;2,5\n3,5;4,5\n",
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      "a b\n1,5 2,5\n3,5 4,5\n",
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      "study site,n\nSite 1,5\nSite 2,7\n",
      [
        ["Site 1", 5],
        ["Site 2", 7],
      ],
    ],
    [
      "Survey, 2024\n\na b\n1,5 20\n3,5 40\n",
      [
        [1.5, 20],
        [3.5, 40],
      ],
    ],
    [
      'Survey, 2024\n\n"a" "b"\n"1" "x y"\n"2" "z"\n',
      [
        [1, "x y"],
        [2, "z"],
      ],
    ],
    [
      "Survey, 2024\n\na,b,\n1,x,\n2,y,\n",
      [
        [1, "x"],
        [2, "y"],
      ],
    ],
    [
      "n,tags\n5,a;b\n2,c;d\n",
      [
        [5, "a;b"],
        [2, "c;d"],
      ],
    ],
    [
      "size, cm\tname, first\n5\tLee, Al\n2\tRoe, Jo\n",
      [
        [5, "Lee, Al"],
        [2, "Roe, Jo"],
      ],
    ],
    [
      "full name,body mass\nAl Lee,5\nJo Roe,2\n",
      [
        ["Al Lee", 5],
        ["Jo Roe", 2],
      ],
    ],
    [
      "a\tb\tc\n1\t\t3\n4\t5\t6\n7\t8\t\n",
      [
        [1, null, 3],
        [4, 5, 6],
        [7, 8, null],
      ],
    ],
  ];
  for (const [text, rows] of files) assert.deepEqual(cellsOf(await readTable(text)).slice(1), rows, text);
  assert.deepEqual(cellsOf(await readTable("a:b\n1:2\n", { delimiter: ":" })), [
    ["a", "b"],
    [1, 2],
  ]);
});

test("quotes as people and programs write them", async () => {
  const table = await readTable(
    'n,text\n1, "a, b" \n2,5" nail\n3,"Big" Joe\n4,"say \\"hi\\", ok"\n5,"C:\\"\n6,"say "hi" now"\n',
  );
  assert.deepEqual(
    table.map(({ text }) => text),
    ["a, b", '5" nail', '"Big" Joe', 'say "hi", ok', "C:\\", 'say "hi" now'],
  );
});

test("a stray quote never swallows rows in silence", async () => {
  await assertRefused(readTable('a,b\n1,x\n2,"y\n3,z\n'), "bad_file", /quote opens on line 3/);
  assertWarned(await readTable('a,b\n1,x\n2,"y\n3,z\n4,w"\n5,v\n'), "stray_quote", /line 3/);
});

test("a ragged row is named by its line", async () => {
  await assertRefused(
    readTable(`${HEAD}1,2,"two\nlines"\n${BODY}1,2,5,f\n`),
    "bad_file",
    /Line 16 has 4 fields.*line 1 has 3/,
  );
  await assertRefused(readTable(`${HEAD}31,f\n${BODY}`), "bad_file", /Line 2 has 2 fields/);
  await assertRefused(readTable("a,b\n1,5,2,5\n1,25,3,5\n2,5,1,5\n"), "bad_file", /Line 2 has 4 fields/);
  await assertRefused(readTable("a b c\n1 2 3\n4 5\n6 7\n1 3 2\n5 5 1\n"), "bad_file", /Line 3 has 2 fields/);
});

test("empty cells left off the ends of rows are missing", async () => {
  const table = await readTable(`${HEAD}31,70\n${BODY}44\n`);
  assert.deepEqual(
    [table[0], table.at(-1)],
    [
      { age: 31, weight: 70, sex: null },
      { age: 44, weight: null, sex: null },
    ],
  );
  assertWarned(table, "short_rows", /Lines 2, 15/);
});

test("blank and repeated names are told apart", async () => {
  const table = await readTable("a,,a,a_2,__proto__\n1,2,3,4,5\n6,2,8,9,0\n");
  assert.deepEqual(cellsOf(table)[0], ["a", "V2", "a_3", "a_2", "__proto__"]);
  assert.deepEqual(Object.values(table[0]), [1, 2, 3, 4, 5]);
  assert.deepEqual(codesOf(table), ["unnamed_column", "duplicate_name"]);
});

test("a first row that nothing tells from the rest is taken as names, with a warning", async () => {
  for (const count of [3, 30]) {
    const text = delimited(Array.from({ length: count }, (_, i) => [`person ${i}x`, `town ${i}y`]));
    assertWarned(await readTable(text), "guessed_header", /Line 1 .*header to false/);
    for (const header of [true, false]) assert.deepEqual((await readTable(text, { header })).warnings, []);
  }
  const labels = delimited([["answer", "sex"], ...ROWS.map((row, i) => [i % 3 ? "yes" : "no", row[2]])]);
  assert.deepEqual((await readTable(labels)).warnings, []);
});

test("options are checked, and null asks for the default", async () => {
  for (const options of [null, { missing: null, delimiter: null, header: null, sheet: null }]) {
    assert.deepEqual(await readTable(BODY, options), await readTable(BODY));
  }
  await assertRefused(readTable(BODY, { delimeter: ";" }), "bad_option", /Did you mean "delimiter"/);
  for (const options of [
    { missing: -99 },
    { delimiter: ";;" },
    { decimal: ";" },
    { encoding: "klingon" },
    { header: 1 },
    { sheet: 0 },
  ]) {
    await assertRefused(readTable(BODY, options), "bad_option", new RegExp(`Option ${Object.keys(options)[0]} is`));
  }
  assertWarned(await readTable(BODY, { sheet: 1 }), "unused_option", /sheet/);
});
