// Reading cells: notations of numbers, missing codes and encodings.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "gems-wasm";
import { assertRefused, assertWarned, codesOf } from "../support/assertions.js";
import { randomness } from "../support/random.js";

const repeat = (count, cell) => Array.from({ length: count }, (_, i) => cell(i));

/** Reads cells as column x, beside a column that repeats `beside`. */
async function column(cells, { delimiter = "\t", beside = "1", ...options } = {}) {
  const lines = [`x${delimiter}z`, ...cells.map((cell) => `"${cell}"${delimiter}${beside}`)];
  const table = await readTable(lines.join("\n"), options);
  return Object.assign(
    table.map(({ x }) => x),
    { warnings: table.warnings },
  );
}

test("numbers as people write them", async () => {
  const cases = [
    [
      ["1,234.5", "12,34,567.25", "-.5", "+3", "1E3", "1.5D+02"],
      [1234.5, 1234567.25, -0.5, 3, 1000, 150],
    ],
    [
      ["1.234,5", "1.234.567", "1.234", "2,5e-1"],
      [1234.5, 1234567, 1234, 0.25],
    ],
    [
      ["1 234,5", "1\u00a0234", "1\u202f234,25"],
      [1234.5, 1234, 1234.25],
    ],
    [
      ["1'234.5", "1’234"],
      [1234.5, 1234],
    ],
    [
      ["−3", "(40)", "5-", " 7 ", "１２", "'8"],
      [-3, -40, -5, 7, 12, 8],
    ],
    [
      ["$1,200.50", "-$3", "$(4)", "($5)", "6"],
      [1200.5, -3, -4, -5, 6],
    ],
    [
      ["3,5 €", "1.200,00 €"],
      [3.5, 1200],
    ],
    [
      ["12.3%", "7 %", "0"],
      [0.123, 0.07, 0],
    ],
  ];
  for (const [cells, values] of cases) assert.deepEqual([...(await column(cells))], values);
  assertWarned(await column(["5%", "7%"]), "number_format", /50% is 0.5/);
  assertWarned(await column(["$5", "$7", "€8", "$9"]), "stray_text", /"€8" in row 3/);
});

test("bare numbers read as quoted ones do, to the last bit and with the same warnings", async () => {
  const { below, normal, pick } = randomness(1);
  const kinds = [
    () => String(below(1200)),
    () => (1 + below(900_000) / 1000).toFixed(3),
    () => (normal() * 10 ** below(9)).toFixed(below(12)),
    () => String(normal() * 10 ** (below(60) - 30)),
    () => pick(["", "NA", "007", "-0", "+5", ".5", "5.", "1", "-99", "12345678901234567890"]),
    () => pick(["1", ""]),
  ];
  for (let round = 0; round < 300; round++) {
    const [name, delimiter, beside] = [pick(["x", "id"]), pick([..."\t;,"]), pick(["2", "0.5", '"0,5"'])];
    const [usual, rare] = [pick(kinds), pick(kinds)];
    const cells = repeat(30, () => (below(10) ? usual() : rare()));
    const options = { delimiter, header: true, missing: pick([null, [-99]]) };
    const read = (quote) =>
      readTable(
        [name, ...cells].map((cell, i) => quote + cell + quote + delimiter + (i ? beside : "z")).join("\n"),
        options,
      );
    assert.deepEqual(await read(""), await read('"'), String(cells));
  }
});

test("a unit is dropped from measurements, but not from a few doses or when units differ", async () => {
  const weights = await column(repeat(20, (i) => `${60 + i},5 kg`));
  assert.deepEqual(
    [...weights],
    repeat(20, (i) => 60.5 + i),
  );
  assertWarned(weights, "number_format", /"kg"/);
  assert.equal((await column(repeat(20, (i) => `${5 + (i % 3)} mg`)))[0], "5 mg");
  assert.equal((await column(repeat(20, (i) => `${60 + i} ${i < 19 ? "kg" : "lb"}`)))[0], "60 kg");
});

test("codes that only resemble numbers stay text", async () => {
  for (const cells of [
    ["0x1F", "0b11", "0o17"],
    ["1-5", "6-10", "1-5"],
    ["1", "1,2,4", "2,3", "1,3,4", "2", "3", "1", "4"],
  ]) {
    assert.deepEqual([...(await column(cells))], cells);
  }
  const ids = await readTable("patient id,x\n007,1\n12345678901234567890,2\n");
  assert.deepEqual(
    ids.map((row) => row["patient id"]),
    ["007", "12345678901234567890"],
  );
});

test("1,234 and 1.234 follow the rest of the file, or else raise a warning", async () => {
  const cases = [
    [["1,234", "2,500"], { beside: "0.5" }, [1234, 2500], false],
    [["1,234", "2,500"], { beside: "0,5", delimiter: ";" }, [1.234, 2.5], false],
    [["1.234", "950"], { beside: "0,5", delimiter: ";" }, [1234, 950], false],
    [["1.234", "2.500"], { delimiter: "," }, [1.234, 2.5], false],
    [["1.234", "2.500"], { decimal: "," }, [1234, 2500], false],
    [["1,234", "2,500"], { decimal: "," }, [1.234, 2.5], false],
    [["1,234", "950"], { delimiter: "," }, [1234, 950], true],
    [["1,234", "2,500"], {}, [1234, 2500], true],
    [["1,234", "2,500"], { delimiter: ";" }, [1.234, 2.5], true],
    [["1.234", "950"], { delimiter: ";" }, [1234, 950], true],
    [["1.234", "950"], {}, [1234, 950], true],
    [["1.234", "950"], { delimiter: "," }, [1.234, 950], true],
    [["1,3", "2"], { delimiter: "," }, [1.3, 2], true],
  ];
  for (const [cells, options, values, doubted] of cases) {
    const read = await column(cells, options);
    assert.deepEqual(
      [[...read], codesOf(read)],
      [values, doubted ? ["ambiguous_number"] : []],
      JSON.stringify([cells, options]),
    );
  }
});

test("option missing matches numbers however written, and text in any case", async () => {
  const read = await column(["-99", "-99,0", "Refused", "2,5", "99"], { missing: [-99, "refused"] });
  assert.deepEqual([[...read], codesOf(read)], [[null, null, null, 2.5, 99], ["missing_codes"]]);
  assert.deepEqual([...(await column(["yes", "-99", "no", "-99.0"], { missing: ["-99"] }))], ["yes", null, "no", null]);
});

test("suspect codes are told from real extremes", async () => {
  const suspects = [
    [repeat(40, (i) => 1 + (i % 5)), [98, 99, 99, 98], /\[99, 98\]/],
    [repeat(40, (i) => 1 + (i % 5)), [9, 9, 9], /\[9\]/],
    [repeat(40, (i) => 1000 * i), [-99, -99], /\[-99\]/],
    [repeat(40, (i) => i - 5.5), [-200, -200, 9999, 9999], /\[-200, 9999\]/],
    [repeat(40, (i) => 2700 + 90 * i), [9999, 9999], /\[9999\]/],
    [repeat(40, (i) => i / 4), [-999], /\[-999\]/],
  ];
  for (const [cells, codes, pattern] of suspects)
    assertWarned(await column([...cells, ...codes]), "suspect_code", pattern);
  const innocent = [
    [...repeat(40, (i) => 55 + i), 99, 99],
    [...repeat(40, (i) => 25 * i - 190), -200, -200],
    [...repeat(40, (i) => 240 * i), 9999, 9999],
    repeat(40, (i) => (i % 3) - 1),
    repeat(40, (i) => 1 + (i % 9)),
    repeat(40, (i) => 2 * (i % 2) - 1),
  ];
  for (const cells of innocent) assert.deepEqual((await column(cells)).warnings, [], String(cells));
});

test("words among numbers are strays, unless they are levels of a scale", async () => {
  const measured = await column([...repeat(30, (i) => i + 0.5), ...repeat(20, () => "not done")]);
  assert.equal(measured.filter((cell) => cell === null).length, 20);
  assertWarned(measured, "stray_text", /20 other values.*"not done" in row 31/);
  for (const word of ["3+", "None"]) {
    const scale = await column([...repeat(30, (i) => 1 + (i % 2)), ...repeat(6, () => word)]);
    assert.equal(scale.at(-1), word);
    assertWarned(scale, "mixed_column");
  }
});

test("encodings are detected, or given", async () => {
  const text = "name,x\nZoë – €5,1\nZoë – €5,2\nÅsa,3\n";
  const utf16 = Buffer.from(text, "utf16le");
  const windows = Buffer.from(text.replaceAll("–", "\x96").replaceAll("€", "\x80"), "latin1");
  const patched = Buffer.concat([Buffer.from(text.slice(0, -6)), Buffer.from("Åsa,3\n", "latin1")]);
  for (const [bytes, guessed] of [
    [utf16, false],
    [Buffer.from(utf16).swap16(), false],
    [windows, true],
    [patched, true],
  ]) {
    const table = await readTable(bytes);
    assert.deepEqual(
      [table[0].name, table[2].name, codesOf(table)],
      ["Zoë – €5", "Åsa", guessed ? ["guessed_encoding"] : []],
    );
  }
  const russian = Buffer.from("\xe4\xe0,x\n1,2\n", "latin1");
  assert.deepEqual((await readTable(russian, { encoding: "windows-1251" })).columns, ["да", "x"]);
  await assertRefused(readTable(russian, { encoding: "utf-8" }), "bad_file", /not valid utf-8/);
});

/** Text in a legacy encoding, by searching the decoder for each character. */
function encoded(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let lead = 0; lead < 256; lead++) {
    const single = decoder.decode(Uint8Array.of(lead));
    if (single && single !== "\ufffd") codes.set(single, [lead]);
    else
      for (let trail = 64; trail < 255; trail++) codes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  }
  return (words) => Uint8Array.from([...text(words)].flatMap((char) => codes.get(char)));
}

test("legacy encodings are told apart by their names and labels", async () => {
  const samples = {
    "windows-1251": [
      "возраст пол да нет",
      "Город Доход Москва Казань",
      "ВОЗРАСТ РОСТ МУЖ ЖЕН",
      "вік стать чоловік жінка",
    ],
    "koi8-r": ["Возраст Город Москва Казань"],
    gbk: ["年龄 性别 男 女", "城市 收入 北京 上海", "样品 浓度 对照 处理"],
    shift_jis: ["年齢 性別 男 女", "地域 収入 はい いいえ", "スコア 血圧 東京 大阪"],
    "euc-kr": ["나이 성별 남 여", "지역 소득 서울 부산", "시료 농도 대조 처리"],
    big5: ["年齡 性別 男 女"],
    "windows-1252": ["Größe Höhe süß Café", "âge côté été où", "µg/m³ °C ±5 £", "Åsa Øl Ærø þú", "año ação não é"],
  };
  const file = ([a, b, c, d]) => `${a},${b}\n1.5,${c}\n2,${d}\n4,${c}\n`;
  for (const [encoding, lists] of Object.entries(samples)) {
    const encode = encoded(file, encoding);
    for (const words of lists.map((list) => list.split(" "))) {
      const table = await readTable(encode(words));
      assert.deepEqual([...table.columns, table[0][words[1]], table[1][words[1]]], words);
      assertWarned(table, "guessed_encoding", new RegExp(`read as ${encoding}`, "i"));
    }
  }
});

test("a long file of Latin-1 after a UTF-8 mark is read across the decoder's parts", async () => {
  const bytes = Buffer.concat([
    Buffer.from("\ufeffZoë,x\n"),
    Buffer.from(`${"é".repeat(999)},1\n`.repeat(1200), "latin1"),
  ]);
  const table = await readTable(bytes);
  assert.deepEqual([table.length, new Set(table.map((row) => row.Zoë))], [1200, new Set(["é".repeat(999)])]);
});

test("every holder of bytes is accepted", async () => {
  const text = "a,b\n1,2\n";
  const padded = new TextEncoder().encode(`xx${text}yy`);
  const holders = [
    new Blob([text]),
    new Response(text),
    padded.slice(2, -2).buffer,
    new DataView(padded.buffer, 2, text.length),
  ];
  for (const holder of holders) assert.deepEqual([...(await readTable(holder))], [{ a: 1, b: 2 }]);
});
