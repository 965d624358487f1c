// Reads the .dta files of Stata 7 and later: formats 110 to 115, and the tagged formats 117 to 119. Loaded on demand.

import type { Warning } from "../../check/types.ts";
import { DAY, dateText } from "../../table/dates.ts";
import { checkSize } from "../../table/limits.ts";
import { Cursor } from "../cursor.ts";
import { expect, unreadable } from "../faults.ts";
import type { Field } from "../grid.ts";
import { type Bytes, startsWith } from "../packing/bytes.ts";
import type { Columns } from "../table.ts";
import { decoderOf } from "../text/pages.ts";
import type { ReadOptions } from "../types.ts";
import { shortestSingle } from "./float.ts";
import { labelledColumns } from "./labelled.ts";

/** Each numeric type: its size, its value that means ".", and how to read it. Greater values are .a to .z. */
const NUMBERS: [size: number, missing: number, get: (view: DataView, at: number, little: boolean) => number][] = [
  [1, 101, (view, at) => view.getInt8(at)],
  [2, 32_741, (view, at, little) => view.getInt16(at, little)],
  [4, 2_147_483_621, (view, at, little) => view.getInt32(at, little)],
  [4, 2 ** 127, (view, at, little) => view.getFloat32(at, little)],
  [8, 2 ** 1023, (view, at, little) => view.getFloat64(at, little)],
];
const FLOAT = 3;
/** The type of a string that is kept after the data, with a reference in its place. */
const LONG_STRING = 32_768;
const EPOCH = Date.UTC(1960, 0, 1);

/** A file, with the ways in which its format differs from the others. */
class Stata extends Cursor {
  format = 0;
  decode = decoderOf();

  /** Passes tags, which the old formats lack. */
  pass(tags: string): void {
    if (this.format >= 117) expect(startsWith(this.take(tags.length), tags));
  }

  has(text: string): boolean {
    return startsWith(this.bytes.subarray(this.at), text);
  }

  /** The sizes of a name, a display format and a description. */
  get sizes(): [number, number, number] {
    return this.format >= 118 ? [129, 57, 321] : [33, this.format >= 114 ? 49 : 12, 81];
  }

  textOf(bytes: Bytes): string {
    const end = bytes.indexOf(0);
    return this.decode(end < 0 ? bytes : bytes.subarray(0, end));
  }

  section<Item>(name: string, count: number, item: () => Item): Item[] {
    this.pass(`<${name}>`);
    const items = this.list(count, item);
    this.pass(`</${name}>`);
    return items;
  }

  /** A type as an index into NUMBERS, or -1 and the size of a string. */
  type(): { kind: number; size: number; long: boolean } {
    const code = this.uint(this.format >= 117 ? 2 : 1);
    const index =
      this.format >= 117 ? 65_530 - code : this.format > 110 ? code - 251 : "bilfd".indexOf(String.fromCharCode(code));
    if (index in NUMBERS) return { kind: index, size: NUMBERS[index][0], long: false };
    const size = code === LONG_STRING ? 8 : this.format > 110 ? code : code - 127;
    expect(size > 0 && size <= 2045);
    return { kind: -1, size, long: code === LONG_STRING };
  }
}

function readHeader(file: Stata): [columns: number, rows: number] {
  if (!file.has("<")) {
    const [format, order] = file.take(4);
    Object.assign(file, { format, little: order === 2 });
    const sizes: [number, number] = [file.uint(2), file.uint(4)];
    file.skip(81 + 18);
    return sizes;
  }
  file.skip("<stata_dta><header><release>".length);
  file.format = Number(file.textOf(file.take(3)));
  expect(file.format >= 117);
  if (file.format > 119) throw unreadable("a Stata file with alias variables, or of a newer format than Stata 18's");
  file.pass("</release><byteorder>");
  file.little = file.take(3)[0] === "L".charCodeAt(0);
  file.pass("</byteorder>");
  const [columns] = file.section("K", 1, () => file.uint(file.format === 119 ? 4 : 2));
  const [rows] = file.section("N", 1, () => file.uint(file.format === 117 ? 4 : 8));
  file.section("label", 1, () => file.skip(file.uint(file.format === 117 ? 1 : 2)));
  file.section("timestamp", 1, () => file.skip(file.uint(1)));
  file.pass("</header>");
  file.section("map", 14, () => file.skip(8));
  return [columns, rows];
}

function skipNotes(file: Stata): void {
  file.pass("<characteristics>");
  if (file.format >= 117) while (file.has("<ch>")) file.section("ch", 1, () => file.skip(file.uint(4)));
  else {
    while (file.uint(1) !== 0) file.skip(file.uint(4));
    file.skip(4);
  }
  file.pass("</characteristics>");
}

/** The long strings, by the variable and row that first held each. */
function readLongStrings(file: Stata): Map<string, string> {
  const strings = new Map([["0 0", ""]]);
  file.pass("<strls>");
  while (file.format >= 117 && file.has("GSO")) {
    file.skip(3);
    const key = `${file.uint(4)} ${file.uint(file.format === 117 ? 4 : 8)}`;
    file.skip(1);
    strings.set(key, file.textOf(file.take(file.uint(4))));
  }
  file.pass("</strls>");
  return strings;
}

/** A reference is a variable and a row in 8 bytes. Format 119 gives 3 to the variable, but ReadStat writes it with 2. */
function lookUp(file: Stata, places: number[], strings: Map<string, string>): string[] {
  const texts = [[4], [2], [3, 2]][file.format - 117]
    .map((split) =>
      places.map((at) => {
        const reference = new Cursor(file.bytes, at, file.little);
        return strings.get(`${reference.uint(split)} ${reference.uint(8 - split)}`);
      }),
    )
    .find((found) => found.every((text) => text !== undefined));
  expect(texts);
  return texts;
}

function readLabelSets(file: Stata): Map<string, Map<Field, string>> {
  const sets = new Map<string, Map<Field, string>>();
  file.pass("<value_labels>");
  while (file.format >= 117 ? file.has("<lbl>") : file.left > 4) {
    file.section("lbl", 1, () => {
      file.skip(4);
      const name = file.textOf(file.take(file.sizes[0]));
      file.skip(3);
      const [count, length] = [file.int32(), file.int32()];
      const [starts, codes] = [0, 1].map(() => file.list(count, () => file.int32()));
      const texts = file.take(length);
      // Labels do not overlap, so together they are no longer than their store.
      let unread = length;
      const labelAt = (start: number) => {
        const label = file.textOf(texts.subarray(start));
        unread -= label.length;
        expect(unread >= 0);
        return label;
      };
      sets.set(name, new Map(codes.map((code, k) => [code, labelAt(starts[k])])));
    });
  }
  file.pass("</value_labels>");
  return sets;
}

export function read(bytes: Bytes, options: ReadOptions, warnings: Warning[]): Columns {
  const file = new Stata(bytes);
  const [count, rows] = readHeader(file);
  checkSize(rows, count);
  file.decode = decoderOf(options.encoding);
  const texts = (section: string, size: number) => file.section(section, count, () => file.textOf(file.take(size)));
  const [nameSize, formatSize, descriptionSize] = file.sizes;
  const types = file.section("variable_types", count, () => file.type());
  const names = texts("varnames", nameSize);
  file.section("sortlist", count + 1, () => file.skip(file.format === 119 ? 4 : 2));
  const displays = texts("formats", formatSize);
  const setNames = texts("value_label_names", nameSize);
  const descriptions = texts("variable_labels", descriptionSize);
  skipNotes(file);
  const width = types.reduce((sum, { size }) => sum + size, 0);
  file.pass("<data>");
  let offset = file.skip(rows * width);
  file.pass("</data>");
  const longStrings = readLongStrings(file);
  const sets = readLabelSets(file);

  const variables = types.map(({ kind, size, long }, j) => {
    const first = offset;
    offset += size;
    const unit = /^%-?t?d/.test(displays[j]) ? DAY : /^%-?tc/i.test(displays[j]) ? 1 : 0;
    const cellAt = (at: number): Field | null => {
      if (kind < 0) return file.textOf(bytes.subarray(at, at + size));
      const value = NUMBERS[kind][2](file.view, at, file.little);
      // Before format 113 there was no .a to .z, and an integer's greatest value was ".".
      const missing = NUMBERS[kind][1] + (file.format < 113 && kind < FLOAT ? 26 : 0);
      if (!(value < missing)) return value > missing && file.format >= 113 ? null : "";
      return unit ? dateText(EPOCH + unit * value) : kind === FLOAT ? shortestSingle(value) : value;
    };
    const codes = () => {
      const places = Array.from({ length: rows }, (_, i) => first + i * width);
      return long ? lookUp(file, places, longStrings) : places.map(cellAt);
    };
    return { name: names[j], description: descriptions[j], labels: sets.get(setNames[j]) ?? new Map(), codes };
  });
  return labelledColumns(variables, rows, warnings);
}
