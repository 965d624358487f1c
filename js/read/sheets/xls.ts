// Reads .xls workbooks of Excel 5 to 2003 ([MS-XLS]). Loaded on demand.

import type { Warning } from "../../check/types.ts";
import { Cursor } from "../cursor.ts";
import { expect, unreadable } from "../faults.ts";
import type { Field, Grid } from "../grid.ts";
import { type Bytes, concat } from "../packing/bytes.ts";
import { type Decoder, decoderOf, encodingOfPage } from "../text/pages.ts";
import type { ReadOptions } from "../types.ts";
import { type Sheet, sheetGrid, type Tab } from "./book.ts";
import { streamsOf } from "./compound.ts";
import { type Style, styled, styleOf } from "./serial.ts";

/** The records that are read, by their names in the specification. */
const RECORD = {
  formula: 0x6,
  eof: 0xa,
  date1904: 0x22,
  filePass: 0x2f,
  continue: 0x3c,
  codePage: 0x42,
  boundSheet: 0x85,
  mulRk: 0xbd,
  rString: 0xd6,
  xf: 0xe0,
  mergeCells: 0xe5,
  sst: 0xfc,
  labelSst: 0xfd,
  number: 0x203,
  label: 0x204,
  boolErr: 0x205,
  string: 0x207,
  rk: 0x27e,
  format: 0x41e,
  bof: 0x809,
};
const EXCEL_97 = 0x600;
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};

/** A record with its continuations, which start at `joints`. */
class Body extends Cursor {
  joints: number[] = [];
  private joint = 0;

  /** Text of Excel 97: one or two bytes a character, which may change at each joint. */
  unicode(length: number): string {
    let flags = this.uint(1);
    const extras = (flags & 8 ? 4 * this.uint(2) : 0) + (flags & 4 ? this.uint(4) : 0);
    let text = "";
    while (text.length < length) {
      while (this.joints[this.joint] < this.at) this.joint++;
      if (this.joints[this.joint] === this.at) flags = this.uint(1);
      text += String.fromCharCode(this.uint(flags & 1 ? 2 : 1));
    }
    this.skip(extras);
    return text;
  }
}

/** The records of the part that starts at the cursor, without those of the charts inside it. */
function* records(stream: Cursor): Generator<[type: number, body: Body]> {
  let depth = 0;
  do {
    const type = stream.uint(2);
    const parts = [stream.take(stream.uint(2))];
    const joints: number[] = [];
    while (stream.left >= 4 && stream.view.getUint16(stream.at, true) === RECORD.continue) {
      joints.push((joints.at(-1) ?? 0) + parts[parts.length - 1].length);
      stream.skip(2);
      parts.push(stream.take(stream.uint(2)));
    }
    if (type === RECORD.bof) depth++;
    expect(depth > 0);
    if (type === RECORD.eof) depth--;
    else if (depth === 1)
      yield [type, Object.assign(new Body(parts.length > 1 ? concat(parts) : parts[0]), { joints })];
  } while (depth > 0);
}

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  styles: Style[];
  from1904: boolean;
  /** Reads text whose length has this many bytes. */
  text(body: Body, size: number): string;
}

export function read(bytes: Bytes, options: ReadOptions, warnings: Warning[]): Promise<Grid> {
  const streams = streamsOf(bytes);
  const contents = (streams.get("workbook") ?? streams.get("book"))?.();
  if (!contents)
    throw unreadable(
      streams.has("encryptedpackage") ? "a workbook with a password" : "an office document other than a workbook",
    );
  let modern = true;
  let decode: Decoder = decoderOf("windows-1252");
  const text = (body: Body, size: number) =>
    modern ? body.unicode(body.uint(size)) : decode(body.take(body.uint(size)));
  const shared: Shared = { strings: [], styles: [], from1904: false, text };
  const codes = new Map<number, string>();
  const tabs: Tab[] = [];
  let unread = contents.length;
  for (const [type, body] of records(new Cursor(contents))) {
    if (type === RECORD.filePass) throw unreadable("a workbook with a password");
    if (type === RECORD.bof) modern = body.uint(2) >= EXCEL_97;
    else if (type === RECORD.codePage) decode = decoderOf(encodingOfPage(body.uint(2)), "windows-1252");
    else if (type === RECORD.date1904) shared.from1904 = body.uint(2) === 1;
    else if (type === RECORD.format) codes.set(body.uint(2), text(body, modern ? 2 : 1));
    else if (type === RECORD.xf) {
      const id = body.view.getUint16(2, true);
      shared.styles.push(styleOf(id, codes.get(id)));
    } else if (type === RECORD.sst) {
      body.skip(4);
      for (let count = body.uint(4); count > 0 && body.left > 0; count--) shared.strings.push(text(body, 2));
    } else if (type === RECORD.boundSheet) {
      const [start, state, kind] = [body.uint(4), body.uint(1), body.uint(1)];
      const fill = (sheet: Sheet) => {
        const stream = new Cursor(contents, start);
        fillSheet(sheet, stream, shared);
        // Sheets do not overlap.
        unread -= stream.at - start;
        expect(unread >= 0);
      };
      if (kind === 0) tabs.push({ name: text(body, 1), hidden: (state & 3) > 0, fill });
    }
  }
  return sheetGrid(tabs, bytes.length, options, warnings);
}

const scratch = new DataView(new ArrayBuffer(8));

/** A number in 30 bits: an integer or the top of a double, and perhaps in hundredths. */
function shortNumber(bits: number): number {
  scratch.setInt32(0, bits & ~3);
  return (bits & 2 ? bits >> 2 : scratch.getFloat64(0)) / (bits & 1 ? 100 : 1);
}

function truthOrError(value: number, isError: boolean): string {
  return isError ? (ERRORS[value] ?? "#N/A") : value ? "TRUE" : "FALSE";
}

const CELLS = [
  RECORD.number,
  RECORD.rk,
  RECORD.mulRk,
  RECORD.labelSst,
  RECORD.label,
  RECORD.rString,
  RECORD.boolErr,
  RECORD.formula,
];

function fillSheet(sheet: Sheet, stream: Cursor, { strings, styles, from1904, text }: Shared): void {
  let [row, column] = [0, 0];
  const put = (field: Field) => sheet.set(row, column, field);
  const putNumber = (style: number, value: number) => put(styled(value, styles[style], from1904));
  for (const [type, body] of records(stream)) {
    // The text that a formula gave follows it.
    if (type === RECORD.string) put(text(body, 2));
    else if (type === RECORD.mergeCells) {
      for (let count = body.uint(2); count > 0; count--) {
        sheet.merge({ top: body.uint(2) + 1, bottom: body.uint(2) + 1, left: body.uint(2), right: body.uint(2) });
      }
    }
    if (!CELLS.includes(type)) continue;
    [row, column] = [body.uint(2) + 1, body.uint(2)];
    if (type === RECORD.rk || type === RECORD.mulRk) {
      for (; body.left >= 6; column++) putNumber(body.uint(2), shortNumber(body.int32()));
      continue;
    }
    const style = body.uint(2);
    if (type === RECORD.labelSst) {
      const shared = strings[body.uint(4)];
      expect(shared !== undefined);
      put(shared);
    } else if (type === RECORD.label || type === RECORD.rString) put(text(body, 2));
    else if (type === RECORD.boolErr) put(truthOrError(body.uint(1), body.uint(1) > 0));
    else if (type === RECORD.number || body.view.getUint16(12) !== 0xffff) putNumber(style, body.float64());
    else {
      const [kind, , value] = body.take(3);
      if (kind === 1 || kind === 2) put(truthOrError(value, kind === 2));
    }
  }
}
