// A document as plain text in blocks, and its two written forms. All escaping happens here.

import { printable } from "../present/names.ts";

export interface Table {
  caption: string;
  head: string[];
  rows: string[][];
  /** How many columns, from the left, hold text. The rest hold figures. */
  textColumns: number;
  note: string;
}

export type Block = { heading: string } | { paragraph: string } | { list: string[] } | Table;

/** Text, or nothing when a condition does not hold. */
export type Maybe = string | false | null | undefined;

export function sentences(...parts: Maybe[]): string {
  return parts.filter(Boolean).join(" ");
}

export type Column<Row> = readonly [title: string, cell: (row: Row) => string];

/** Makes a table from those of its columns that apply. */
export function table<Row>(
  caption: string,
  rows: readonly Row[],
  textColumns: number,
  columns: (Column<Row> | false | null | undefined)[],
  ...notes: Maybe[]
): Table {
  const used = columns.filter((column) => !!column);
  return {
    caption,
    head: used.map(([title]) => title),
    rows: rows.map((row) => used.map(([, cell]) => cell(row))),
    textColumns,
    note: sentences(...notes),
  };
}

function inHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Escapes what CommonMark, GitHub or Pandoc would act on, but spares body_mass, <0.001 and their like. */
function inMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~^$@{]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/|\w+:)|(?<=www)\./giu, "\\$&")
    .replace(/&(?=#?\w+;)/g, "&amp;")
    .replace(/<(?! |[\d.]+%?(?:[ ),;]|$))/g, "&lt;");
}

/** At the start of a line, more characters have a meaning. */
function markdownLine(text: string): string {
  return inMarkdown(text.trim()).replace(/^(\d*)([#>+=:-]|[.)] )/, "$1\\$2");
}

function markdownTable({ caption, head, rows, textColumns, note }: Table, number: number): string {
  const line = (cells: string[]) => `| ${cells.join(" | ")} |`;
  const [top, ...body] = [head, ...rows].map((row) => line(row.map(inMarkdown)));
  const rule = line(head.map((_, j) => (j < textColumns ? ":--" : "--:")));
  const parts = [`**Table ${number}.** ${inMarkdown(caption)}`, [top, rule, ...body].join("\n"), markdownLine(note)];
  return parts.filter(Boolean).join("\n\n");
}

/** The attribute align survives both a strict content security policy and pasting into a word processor. */
function htmlTable({ caption, head, rows, textColumns, note }: Table, number: number): string {
  const line = (tag: string, scope: string, cells: string[]) =>
    `<tr>${cells.map((cell, j) => `<${tag}${scope} align="${j < textColumns ? "left" : "right"}">${inHtml(cell)}</${tag}>`).join("")}</tr>`;
  return [
    `<table>\n<caption><b>Table ${number}.</b> ${inHtml(caption)}</caption>`,
    `<thead>${line("th", ' scope="col"', head)}</thead>\n<tbody>`,
    ...rows.map((row) => line("td", "", row)),
    `</tbody>\n</table>${note && `\n<p>${inHtml(note)}</p>`}`,
  ].join("\n");
}

export function asMarkdown(blocks: Block[]): string {
  let tables = 0;
  const parts = blocks.map((block) => {
    if ("heading" in block) return `## ${inMarkdown(block.heading)}`;
    if ("paragraph" in block) return markdownLine(block.paragraph);
    if ("list" in block) return block.list.map((item) => `- ${markdownLine(item)}`).join("\n");
    return markdownTable(block, ++tables);
  });
  return `${parts.join("\n\n")}\n`;
}

/** A fragment in ASCII, so that it reads right in a page of any encoding, or as a file that declares none. */
export function asHtml(blocks: Block[]): string {
  let tables = 0;
  const parts = blocks.map((block) => {
    if ("heading" in block) return `<h2>${inHtml(block.heading)}</h2>`;
    if ("paragraph" in block) return `<p>${inHtml(block.paragraph)}</p>`;
    if ("list" in block) return `<ul>\n${block.list.map((item) => `<li>${inHtml(item)}</li>\n`).join("")}</ul>`;
    return htmlTable(block, ++tables);
  });
  return `${parts.join("\n")}\n`.replace(/[^\n -~]/gu, (letter) => `&#${letter.codePointAt(0)};`);
}
