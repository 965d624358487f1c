// Text for a terminal.

import type { Block } from "../report/blocks.ts";

/** Shows control characters as escapes, so that a name cannot move the cursor or reorder a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Applies `printable` to all but the line breaks, which JSON and CSV need. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Writes a figure in ASCII, for the programs that read it. */
function plain(figure: string): string {
  return figure.replaceAll("−", "-").replace(/^–$/, "-");
}

export function asText(blocks: Block[]): string {
  const parts = blocks.map((block) => {
    if (!("rows" in block)) return Object.values(block).flat();
    const { caption, head, rows, textColumns, note } = block;
    const cells = rows.map((row) => row.map((cell, j) => (j < textColumns ? cell : plain(cell))));
    return [...(caption ? [caption, ""] : []), ...aligned([head, ...cells], textColumns), ...(note ? ["", note] : [])];
  });
  return `${parts.map((lines) => lines.map(printable).join("\n")).join("\n\n")}\n`;
}

/** The columns that text takes in a terminal: none for an accent, two for a Chinese character or an emoji. */
function displayWidth(text: string): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\u30a0-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu);
  return [...text.replace(/\p{M}/gu, "")].length + (wide?.length ?? 0);
}

/** Lines up rows: the first `textColumns` to the left, the numbers to the right. */
function aligned(table: string[][], textColumns: number): string[] {
  const rows = table.map((row) => row.map(printable));
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, displayWidth(row[j])), 0));
  const padded = (cell: string, j: number) => {
    const padding = " ".repeat(widths[j] - displayWidth(cell));
    return j < textColumns ? cell + padding : padding + cell;
  };
  return rows.map((row) => row.map(padded).join("  ").trimEnd());
}
