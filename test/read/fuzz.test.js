// Seeded fuzzing of format detection. FUZZ_ROUNDS sets the number of files, for a longer search.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { describeColumns, GemsError, readTable } from "gems-wasm";
import { fixture } from "../support/data.js";
import { randomness } from "../support/random.js";
import { archive, cellsOf, SURVEYS, workbook } from "./support.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 400);
const LABELS = ["yes", "no", "New York", "Zoë", "a,b", "c;d", 'say "hi"', "two\nlines", "None"];

/** A header and rows, with a fractional number in the first row that settles the decimal mark. */
function randomTable({ below, pick, normal, uniform }) {
  const kinds = [() => below(6), () => Math.round(normal() * 1e5) / 100 + 0, () => below(5000), () => pick(LABELS)];
  const columns = Array.from({ length: 1 + below(6) }, () => pick(kinds));
  const holes = pick([0, 0.1, 0.4]);
  const rows = Array.from({ length: 8 + below(40) }, () => [
    below(90) + 0.25,
    ...columns.map((cell) => (uniform() < holes ? null : cell())),
  ]);
  return [rows[0].map((_, j) => `${pick(["x", "Größe", "body mass", "size, cm"])}${j}`), ...rows];
}

/** The table as some program or person would save it. */
function saved(cells, { pick, uniform }) {
  const delimiter = pick([",", ";", "\t", "|", " ", "   ", ", "]);
  const locale = pick(["en-US", "de-DE", "fr-FR", "de-CH"]);
  const format = new Intl.NumberFormat(locale, { useGrouping: uniform() < 0.3 });
  const missing = pick(["NA", "n/a", "?", ".", "NULL", delimiter[0] === " " ? "NaN" : ""]);
  const quoteAll = uniform() < 0.2;
  const field = (cell) => {
    const text = cell === null ? missing : typeof cell === "number" ? format.format(cell) : cell;
    return quoteAll || /["\n]/.test(text) || text.includes(delimiter[0]) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const ending = pick(["", "", delimiter]);
  const title = pick([[], [], ["Results"], ["Results of the second survey, 2024", ""], ["# exported", "# by hand"]]);
  const lines = [
    ...title,
    ...cells.map((row) => row.map(field).join(delimiter) + ending),
    ...pick([[], [""], ["", "", ""]]),
  ];
  const text = lines.join(pick(["\n", "\r\n", "\r"]));
  return {
    text,
    bytes: pick([
      () => Buffer.from(text),
      () => Buffer.from(`\ufeff${text}`, "utf16le"),
      () => gzipSync(`\ufeff${text}`),
    ])(),
  };
}

test("a table saved in any mix of dialects reads back the same", async () => {
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = randomness(seed);
    const cells = randomTable(random);
    const { text, bytes } = saved(cells, random);
    const read = await readTable(bytes).then(cellsOf, String);
    assert.deepEqual(
      read,
      cells,
      `seed ${seed} gave ${JSON.stringify(read).slice(0, 200)} for\n${JSON.stringify(text.slice(0, 400))}`,
    );
  }
});

test("a mangled file gives a whole table or a GemsError", async () => {
  const real = await fixture("files/openxlsx.xlsx");
  const insertions = [
    '"',
    '""',
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\0",
    "\\",
    "#",
    "\ufeff",
    "sep=",
    "1e999",
    "PK\x03\x04",
    "__proto__",
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = randomness(seed);
    const { below, pick } = random;
    const cells = randomTable(random).slice(0, 1 + below(12));
    const text = () => Buffer.from(saved(cells, random).text);
    let bytes = Buffer.from(
      pick([text, text, text, () => saved(cells, random).bytes, () => workbook({ cells }), () => real])(),
    );
    for (let edits = 1 + below(5); edits > 0; edits--) {
      const at = below(bytes.length);
      const [insert, drop] = pick([
        [Buffer.from(pick(insertions)), 0],
        [Buffer.of(below(256)), 1],
        [Buffer.of(), below(40)],
      ]);
      bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + drop)]);
    }
    outcomes[
      await outcomeOf(
        bytes,
        pick([{}, {}, { header: true }, { header: false }, { delimiter: " " }, { transpose: true }, { skip: 1 }]),
        seed,
      )
    ]++;
  }
  assert.ok(Math.min(outcomes.read, outcomes.refused) > ROUNDS / 10, JSON.stringify(outcomes));
});

/** Reads a file, and checks that it gives a whole table or a GemsError. */
async function outcomeOf(bytes, options, seed) {
  const table = await readTable(bytes, options).catch((error) => {
    assert.ok(error instanceof GemsError, `seed ${seed}: ${error.stack}`);
  });
  if (!table) return "refused";
  assert.equal(describeColumns(table).length, table.columns.length, `seed ${seed}`);
  for (const cell of cellsOf(table).flat()) {
    assert.ok(
      cell === null || typeof cell === "string" || (typeof cell === "number" && !Number.isNaN(cell)),
      `seed ${seed}: ${cell}`,
    );
  }
  return "read";
}

/** Counts and offsets go wrong worst at their extremes, and mostly lie near a file's ends. */
function damage(original, { below, pick }) {
  const bytes = Buffer.from(original);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const near = below(Math.min(3000, bytes.length));
    const at = pick([near, bytes.length - 1 - near, below(bytes.length)]);
    Buffer.from(pick([[below(256)], [0], [255], [255, 255, 255, 127], [254, 255, 255, 255, 7], [57, 57, 57, 57]])).copy(
      bytes,
      at,
    );
  }
  return below(20) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
}

test("a damaged file of any format gives a whole table or a GemsError", async () => {
  const names = [...SURVEYS, "pspp-labels.sav", "layout.xlsx", "layout.xls", "layout.ods", "types.parquet"];
  const files = await Promise.all(names.map((name) => fixture(`files/formats/${name}`)));
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = randomness(seed);
    const file = files[seed % files.length];
    // A zip archive's checksums would catch any damage before its parts are parsed.
    const parts = file[0] === 0x50 && file[1] === 0x4b ? unzipSync(file) : undefined;
    const path = parts && random.pick(Object.keys(parts).filter((name) => /^xl\/(?!theme)|^content/.test(name)));
    const bytes = parts ? archive({ ...parts, [path]: damage(parts[path], random) }) : damage(file, random);
    outcomes[await outcomeOf(bytes, {}, seed)]++;
  }
  assert.ok(Math.min(outcomes.read, outcomes.refused) > ROUNDS / 10, JSON.stringify(outcomes));
});
