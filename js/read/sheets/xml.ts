// One pass over the XML of a workbook. It builds no tree, expands no declared entity and ignores namespaces.

import { expect } from "../faults.ts";
import { decode } from "../text/decode.ts";

export interface Visitor {
  /** `attribute` is valid only during the call. An empty element opens and closes. */
  open(name: string, attribute: (name: string) => string | undefined): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-f]{1,6}|\d{1,7})|(amp|lt|gt|quot|apos));/gi, (whole, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? whole),
  );
}

export function xmlText(bytes: Uint8Array): Promise<string> {
  return decode(bytes, undefined, []);
}

const [SLASH, COLON, EQUALS, END] = [47, 58, 61, 62];
const isInName = (char: number) => char > 32 && char !== SLASH && char !== END;

export function visit(xml: string, visitor: Visitor): void {
  /** For each attribute of the current tag: where its local name starts and ends, and its value. */
  const marks: number[] = [];
  let used = 0;
  const attribute = (name: string) => {
    for (let k = 0; k < used; k += 4) {
      if (marks[k + 1] - marks[k] !== name.length || !xml.startsWith(name, marks[k])) continue;
      return unescaped(xml.slice(marks[k + 2], marks[k + 3]));
    }
    return undefined;
  };
  const past = (closing: string, from: number) => {
    const at = xml.indexOf(closing, from);
    expect(at >= 0);
    return at + closing.length;
  };
  let depth = 0;
  for (let at = 0, tag = xml.indexOf("<"); tag >= 0; tag = xml.indexOf("<", at)) {
    if (tag > at) visitor.text?.(unescaped(xml.slice(at, tag)));
    const lead = xml[tag + 1];
    if (lead === "!" || lead === "?") {
      const data = xml.startsWith("<![CDATA[", tag);
      at = past(data ? "]]>" : xml.startsWith("<!--", tag) ? "-->" : ">", tag);
      if (data) visitor.text?.(xml.slice(tag + 9, at - 3));
      continue;
    }
    let start = tag + (lead === "/" ? 2 : 1);
    for (at = start; isInName(xml.charCodeAt(at)); at++) if (xml.charCodeAt(at) === COLON) start = at + 1;
    const name = xml.slice(start, at);
    used = 0;
    for (let end = at; xml.charCodeAt(at++) !== END; ) {
      const char = xml.charCodeAt(at - 1);
      expect(at < xml.length);
      if (char === 34 || char === 39) {
        marks[used++] = start;
        marks[used++] = end;
        marks[used++] = at;
        at = past(xml[at - 1], at);
        marks[used++] = at - 1;
      } else if (char > 32 && char !== EQUALS) {
        if (char === COLON) start = at;
        else if (end < at - 1) start = at - 1;
        end = at;
      }
    }
    if (lead !== "/") {
      depth++;
      visitor.open(name, attribute);
    }
    if (lead === "/" || xml.charCodeAt(at - 2) === SLASH) {
      depth--;
      visitor.close?.(name);
    }
  }
  expect(depth === 0);
}
