import { printable } from "../present/names.ts";

/** Size in pixels of the text in every plot. */
export const FONT_SIZE = 12;

const graphemes = new Intl.Segmenter("en", { granularity: "grapheme" });

/** Width in ems, as in the widest common sans-serif fonts. */
function advance(grapheme: string): number {
  if (/^[ijlI.,:;|!' ]/.test(grapheme)) return 0.32;
  if (/^[frt()[\]/\\-]/.test(grapheme)) return 0.42;
  if (/^[mwMW@%…]/.test(grapheme)) return 1;
  if (/^[\p{Lu}<>=+#&~^]/u.test(grapheme)) return 0.78;
  return (grapheme.codePointAt(0) ?? 0) >= 0x1100 ? 1.25 : 0.64;
}

/**
 * An upper estimate of the width of a text in pixels. Measuring would need a live page, and
 * would make the layout depend on the fonts of the machine that drew it.
 */
export function textWidth(text: string): number {
  let width = 0;
  for (const { segment } of graphemes.segment(text)) width += advance(segment);
  return width * FONT_SIZE;
}

/** Fits a name to a width. The middle goes, because related names tend to differ at their ends. */
export function shorten(name: string, width: number): string {
  const text = printable(name);
  if (textWidth(text) <= width) return text;
  const rest = Array.from(graphemes.segment(text), (part) => part.segment);
  let head = "";
  let tail = "";
  let room = width / FONT_SIZE - advance("…");
  for (let turn = 0; ; turn++) {
    const fromEnd = turn % 5 === 1 || turn % 5 === 3;
    const next = (fromEnd ? rest.pop() : rest.shift()) ?? "";
    room -= advance(next);
    if (room < 0) return `${head.trimEnd()}…${tail.trimStart()}`;
    if (fromEnd) tail = next + tail;
    else head += next;
  }
}

/** Breaks a sentence into lines of at most the given width. */
export function wrap(sentence: string, width: number): string[] {
  const lines: string[] = [];
  for (const whole of printable(sentence).split(" ")) {
    const word = shorten(whole, width);
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
