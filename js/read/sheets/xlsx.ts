// Reads .xlsx workbooks (ECMA-376). Loaded on demand.

import type { Warning } from "../../check/types.ts";
import { expect } from "../faults.ts";
import type { Field, Grid } from "../grid.ts";
import { type Entry, extract } from "../packing/zip.ts";
import type { ReadOptions } from "../types.ts";
import { type Sheet, sheetGrid, type Tab } from "./book.ts";
import { type Style, styled, styleOf } from "./serial.ts";
import { type Visitor, visit, xmlText } from "./xml.ts";

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  styles: Style[];
  from1904: boolean;
}

export async function read(entries: Entry[], options: ReadOptions, warnings: Warning[]): Promise<Grid> {
  const needed = entries.filter(({ path }) =>
    /^xl\/(?!pivot|chart|drawing|calc|external|theme).*\.(?:xml|rels)$/i.test(path),
  );
  const parts = new Map((await extract(needed)).map((bytes, k) => [needed[k].path.toLowerCase(), bytes]));
  // Each part is read once, however many sheets point to it.
  const visitPart = async (path: string, visitor: Visitor) => {
    const bytes = parts.get(path.toLowerCase());
    parts.delete(path.toLowerCase());
    if (bytes) visit(await xmlText(bytes), visitor);
    return bytes !== undefined;
  };

  const related = new Map<string | undefined, { type: string; path: string }>();
  await visitPart("xl/_rels/workbook.xml.rels", {
    open(_, attribute) {
      const target = attribute("Target") ?? "";
      const path = target.startsWith("/") ? target.slice(1) : `xl/${target.replace(/^\.\/|^\.\.\/xl\//, "")}`;
      related.set(attribute("Id"), { type: attribute("Type")?.split("/").at(-1) ?? "", path });
    },
  });
  const pathOf = (type: string) => [...related.values()].find((part) => part.type === type)?.path ?? `xl/${type}.xml`;
  const shared: Shared = { strings: [], styles: [], from1904: false };
  await visitPart(pathOf("sharedStrings"), stringsVisitor(shared.strings));
  await visitPart(pathOf("styles"), stylesVisitor(shared.styles));

  const tabs: Tab[] = [];
  await visitPart("xl/workbook.xml", {
    open(name, attribute) {
      if (name === "workbookPr") shared.from1904 ||= /^(?:1|true)$/.test(attribute("date1904") ?? "");
      if (name !== "sheet") return;
      const part = related.get(attribute("id"));
      // A sheet may also be a chart, a dialogue or macros.
      if (part?.type !== "worksheet") return;
      tabs.push({
        name: attribute("name") ?? "",
        hidden: /hidden/i.test(attribute("state") ?? ""),
        fill: async (sheet) => expect(await visitPart(part.path, cellsVisitor(sheet, shared))),
      });
    },
  });
  expect(related.size > 0);
  return sheetGrid(
    tabs,
    entries.reduce((sum, { stored }) => sum + stored.length, 0),
    options,
    warnings,
  );
}

/** Characters that XML forbids are written as _x000D_. */
function unescaped(text: string): string {
  return text.includes("_x")
    ? text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`)))
    : text;
}

/** Gathers the text of `v` and `t` elements, but not that of the pronunciation guides in Japanese workbooks. */
class Gatherer {
  private gathered = "";
  private wanted = false;
  private phonetic = false;

  mark(name: string, opens: boolean): void {
    if (name === "rPh") this.phonetic = opens;
    this.wanted = opens && !this.phonetic && (name === "v" || name === "t");
  }

  readonly text = (text: string): void => {
    if (this.wanted) this.gathered += text;
  };

  take(): string {
    const { gathered } = this;
    this.gathered = "";
    return gathered;
  }
}

function stringsVisitor(strings: string[]): Visitor {
  const gatherer = new Gatherer();
  return {
    open: (name) => gatherer.mark(name, true),
    text: gatherer.text,
    close(name) {
      gatherer.mark(name, false);
      if (name === "si") strings.push(unescaped(gatherer.take()));
    },
  };
}

function stylesVisitor(styles: Style[]): Visitor {
  const codes = new Map<number, string | undefined>();
  let section = "";
  return {
    open(name, attribute) {
      const id = Number(attribute("numFmtId"));
      if (/^(?:numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
      else if (name === "numFmt" && section === "numFmts") codes.set(id, attribute("formatCode"));
      else if (name === "xf" && section === "cellXfs") styles.push(styleOf(id, codes.get(id)));
    },
  };
}

/** "B7" is row 7 and column 1. */
function addressOf(address: string): [row: number, column: number] {
  let [at, column] = [0, 0];
  while (address.charCodeAt(at) >= 65) column = 26 * column + (address.charCodeAt(at++) & 31);
  return [Number(address.slice(at)), column - 1];
}

function cellsVisitor(sheet: Sheet, { strings, styles, from1904 }: Shared): Visitor {
  const gatherer = new Gatherer();
  // Rows and cells may leave out their addresses.
  let [row, column] = [0, -1];
  let [type, style, formula] = ["n", 0, false];
  const fieldOf = (text: string): Field => {
    if (type === "n") return Number.isNaN(Number(text)) ? text : styled(Number(text), styles[style], from1904);
    if (type === "b") return /^(?:1|true)$/.test(text) ? "TRUE" : "FALSE";
    if (type === "d") return text.replace(/^T|T00:00:00(?:\.0+)?Z?$/, "");
    if (type !== "s") return unescaped(text);
    expect(Number(text) in strings);
    return strings[Number(text)];
  };
  return {
    open(name, attribute) {
      gatherer.mark(name, true);
      if (name === "c") {
        const address = attribute("r");
        if (address) [row, column] = addressOf(address);
        else column++;
        type = attribute("t") ?? "n";
        style = Number(attribute("s") ?? 0);
        formula = false;
      } else if (name === "f") formula = true;
      else if (name === "row") [row, column] = [Number(attribute("r") ?? row + 1), -1];
      else if (name === "mergeCell") {
        const corners = (attribute("ref") ?? "").split(":").map(addressOf);
        const [[top, left], [bottom, right]] = [corners[0], corners[corners.length - 1]];
        sheet.merge({ top, bottom, left, right });
      }
    },
    text: gatherer.text,
    close(name) {
      gatherer.mark(name, false);
      if (name !== "c") return;
      const text = gatherer.take();
      if (text.trim() !== "") sheet.set(row, column, fieldOf(text));
      else if (formula && type !== "str") sheet.unsaved++;
    },
  };
}
