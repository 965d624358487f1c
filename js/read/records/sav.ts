// Reads SPSS system files: .sav, plain or compressed, and .zsav. Loaded on demand.

import { quote, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { dateText, timeText } from "../../table/dates.ts";
import { checkBytes, checkSize } from "../../table/limits.ts";
import { Cursor } from "../cursor.ts";
import { expect } from "../faults.ts";
import type { Field } from "../grid.ts";
import { type Bytes, concat } from "../packing/bytes.ts";
import { inflate } from "../packing/inflate.ts";
import type { Columns } from "../table.ts";
import { type Decoder, decoderOf, encodingOfPage } from "../text/pages.ts";
import type { ReadOptions } from "../types.ts";
import { labelledColumns, type Variable } from "./labelled.ts";
import { type Dictionary, readDictionary, type Stored } from "./sav-dictionary.ts";

const EXTENSION = { machine: 3, longNames: 13, longStrings: 14, encoding: 20, stringLabels: 21, stringMissing: 22 };
const SYSTEM_MISSING = -Number.MAX_VALUE;
/** Dates are seconds since the Gregorian calendar began. */
const EPOCH = Date.UTC(1582, 9, 14);
const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const TIME_FORMATS = [21, 25, 40];

export async function read(bytes: Bytes, options: ReadOptions, warnings: Warning[]): Promise<Columns> {
  const file = new Cursor(bytes, 64, bytes[64] !== 0);
  const [, , compression, weight, declared] = file.list(5, () => file.int32());
  const bias = file.float64();
  file.skip(84);
  const dictionary = readDictionary(file);
  const { slots, extensions } = dictionary;
  expect(slots > 0 && compression >= 0 && compression <= 2);
  const page = extensions.has(EXTENSION.machine)
    ? new Cursor(extensions.get(EXTENSION.machine) as Bytes, 28, file.little).int32()
    : 0;
  const decode = decoderOf(
    options.encoding,
    decoderOf()(extensions.get(EXTENSION.encoding) ?? new Uint8Array()),
    encodingOfPage(page),
  );
  const groups = joinSegments(dictionary, decode, file.little);
  checkSize(declared, groups.length);

  const stored = compression === 2 ? await inflateBlocks(file) : file.take(file.left);
  const data = new Cursor(compression === 0 ? stored : expandCodes(stored, bias, file.little), 0, file.little);
  // Programs that write as they go leave the count of cases at -1.
  const rows = declared < 0 ? data.left / (8 * slots) : declared;
  expect(Number.isInteger(rows) && 8 * slots * rows <= data.left);
  checkSize(rows, groups.length);

  const weighted = groups.find(({ segments }) => segments[0].slot === weight - 1)?.name;
  if (weighted !== undefined) {
    const message = `The file weights its cases by ${quote(weighted)}, but every fit counts each row once. Leave that column out.`;
    warnings.push(warning("case_weights", [], message));
  }
  const labelSets = new Map<unknown, Map<Field, string>>();
  return labelledColumns(
    groups.map((group) => variableOf(group, data, rows, slots, decode, labelSets)),
    rows,
    warnings,
  );
}

/** A variable under its full name. A string of more than 255 bytes is stored as several. */
interface Group {
  name: string;
  segments: Stored[];
}

function joinSegments({ variables, extensions }: Dictionary, decode: Decoder, little: boolean): Group[] {
  const pairs = (subtype: number) =>
    new Map(
      decode(extensions.get(subtype) ?? new Uint8Array())
        .split("\t")
        .map((pair) => pair.split("=") as [string, string]),
    );
  const [longNames, longWidths] = [pairs(EXTENSION.longNames), pairs(EXTENSION.longStrings)];
  const groups: Group[] = [];
  for (let k = 0; k < variables.length; ) {
    const short = decode(variables[k].name).trimEnd();
    const count = Math.max(1, Math.ceil(Number.parseInt(longWidths.get(short) ?? "", 10) / 252) || 1);
    groups.push({ name: longNames.get(short) ?? short, segments: variables.slice(k, k + count) });
    k += count;
  }
  // Strings of more than 8 bytes have their labels and missing values in records of their own.
  const byName = new Map(groups.map(({ name, segments }) => [name.toLowerCase(), segments[0]]));
  for (const subtype of [EXTENSION.stringLabels, EXTENSION.stringMissing]) {
    const record = new Cursor(extensions.get(subtype) ?? new Uint8Array(), 0, little);
    const text = () => record.take(record.int32());
    while (record.left > 0) {
      const variable: Partial<Stored> = byName.get(decode(text()).toLowerCase()) ?? {};
      if (subtype === EXTENSION.stringLabels) {
        record.skip(4);
        variable.labels = record.list(record.int32(), () => [text(), text()]);
      } else {
        const [count, size] = [record.uint(1), record.int32()];
        // Some writers repeat the size before each value.
        const repeats = (k: number) => k > 0 && record.view.getInt32(record.at, little) === size;
        variable.missing = record.list(count, (k) => (repeats(k) ? text() : record.take(size)));
      }
    }
  }
  return groups;
}

function variableOf(
  { name, segments }: Group,
  { bytes, view, little }: Cursor,
  rows: number,
  slots: number,
  decode: Decoder,
  labelSets: Map<unknown, Map<Field, string>>,
): Variable {
  const [{ width, slot, format, missing, ranged, labels = [], description }] = segments;
  expect(segments.every((segment) => 8 * segment.slot + segment.width <= 8 * slots));
  const textOf = (text: Bytes) => decode(text).replaceAll("\0", "").trimEnd();
  const codeOf = (code: Bytes): Field => (width > 0 ? textOf(code) : new Cursor(code, 0, little).float64());
  const listed = missing.map(codeOf);
  const [low, high] = ranged ? listed.splice(0, 2) : [Infinity, -Infinity];
  const isDate = DATE_FORMATS.includes(format);
  const isTime = TIME_FORMATS.includes(format);
  const cellAt = (start: number): Field | null => {
    const code =
      width > 0
        ? textOf(
            concat(segments.map((part) => bytes.subarray(start + 8 * part.slot, start + 8 * part.slot + part.width))),
          )
        : view.getFloat64(start + 8 * slot, little);
    if (code === SYSTEM_MISSING || Number.isNaN(code) || code === "") return "";
    if (listed.includes(code) || (ranged && code >= low && code <= high)) return null;
    if (typeof code === "string") return code;
    return isDate ? dateText(EPOCH + 1000 * code) : isTime ? timeText(1000 * code) : code;
  };
  // Many variables may share one long list of labels.
  if (!labelSets.has(labels))
    labelSets.set(labels, new Map(labels.map(([code, label]) => [codeOf(code), decode(label)])));
  return {
    name,
    description: description ? decode(description) : "",
    labels: labelSets.get(labels) as Map<Field, string>,
    codes: () => Array.from({ length: rows }, (_, i) => cellAt(8 * slots * i)),
  };
}

/** The data of a .zsav file are zlib blocks, which a trailer lists. */
async function inflateBlocks(file: Cursor): Promise<Bytes> {
  file.skip(8);
  const trailer = new Cursor(file.bytes, file.uint(8) + 20, file.little);
  file.skip(8);
  const blocks: Bytes[] = [];
  let size = 0;
  for (let count = trailer.int32(); count > 0; count--) {
    trailer.skip(20);
    blocks.push(await inflate(file.take(trailer.int32()), "deflate", size));
    size += blocks[blocks.length - 1].length;
    // A block holds 4 MB.
    expect(blocks.length < 1000);
  }
  return concat(blocks);
}

const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };

/** In compressed data a byte stands for each slot, in groups of 8 that the slots with no short code follow. */
function expandCodes(stored: Bytes, bias: number, little: boolean): Bytes {
  const each = (onSlot: (code: number, literal: number) => void) => {
    for (let at = 0; at + 8 <= stored.length; ) {
      const end = at + 8;
      let literal = end;
      for (; at < end; at++) {
        if (stored[at] === CODE.end) return;
        if (stored[at] !== CODE.padding) onSlot(stored[at], literal);
        if (stored[at] === CODE.literal) literal += 8;
      }
      expect(literal <= stored.length);
      at = literal;
    }
  };
  let size = 0;
  each(() => {
    size += 8;
    checkBytes(size, "expands to");
  });
  const data = new Uint8Array(size);
  const view = new DataView(data.buffer);
  let at = 0;
  each((code, literal) => {
    if (code === CODE.literal) for (let k = 0; k < 8; k++) data[at + k] = stored[literal + k];
    else if (code === CODE.spaces) data.fill(32, at, at + 8);
    else view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - bias, little);
    at += 8;
  });
  return data;
}
