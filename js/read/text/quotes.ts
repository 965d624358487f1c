// Rewrites the quoting that real files use as the strict CSV that the tokeniser expects:
// spaces around a quoted field, R's \" for a quote, quotes inside a field, and runs of spaces as the separator.

import { checkQuoted } from "../../table/limits.ts";

interface Strict {
  text: string;
  /** Where a quote opens and never closes. The text stops there. */
  unclosed?: number;
}

/** `text` has only "\n" for line ends. */
export function strictQuotes(text: string, delimiter: string): Strict {
  const spaced = delimiter === " ";
  const isEdge = (char: string | undefined) =>
    char === undefined || char === "\n" || char === delimiter || (spaced && char === "\t");
  const skipPadding = (from: number, step: number) => {
    let at = from;
    while (!isEdge(text[at]) && (text[at] === " " || text[at] === "\t")) at += step;
    return at;
  };
  const endsField = (quote: number) => quote >= 0 && isEdge(text[skipPadding(quote + 1, 1)]);

  const pieces: string[] = [];
  const batches: string[] = [];
  let copied = 0;
  const copyTo = (end: number) => pieces.push(spaced ? squeeze(text, copied, end) : text.slice(copied, end));
  let open = text.indexOf('"');
  while (open >= 0) {
    const start = skipPadding(open - 1, -1) + 1;
    if (!isEdge(text[start - 1])) {
      open = text.indexOf('"', open + 1); // A quote inside a bare field, as in 5'10", is plain text.
      continue;
    }
    let close = closingQuote(text, open, false);
    let content: string | undefined;
    if (!endsField(close)) {
      close = closingQuote(text, open, true);
      checkQuoted(close - open);
      if (endsField(close)) content = text.slice(open + 1, close).replaceAll('\\"', '"');
      else {
        close = balancedEnd(text, open, isEdge);
        if (close < 0) {
          copyTo(start);
          return { text: [...batches, ...pieces].join(""), unclosed: open };
        }
        checkQuoted(close - open);
        content = text.slice(open, close + 1).replace(/^"(.*)"$/s, "$1");
      }
    }
    const end = skipPadding(close + 1, 1);
    if (spaced || content !== undefined || start < open || end > close + 1) {
      copyTo(start);
      pieces.push(content === undefined ? text.slice(open, close + 1) : `"${content.replaceAll('"', '""')}"`);
      copied = end;
      // Joined in batches, since a piece costs more memory than its field.
      if (pieces.length > 10_000) batches.push(pieces.splice(0).join(""));
    }
    open = text.indexOf('"', end);
  }
  copyTo(text.length);
  return { text: [...batches, ...pieces].join("") };
}

/** The first quote after `open` that is not escaped, by doubling or else by a backslash; or -1. */
function closingQuote(text: string, open: number, backslash: boolean): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && (backslash ? text[at - 1] === "\\" : text[at + 1] === '"')) {
    at = text.indexOf('"', at + (backslash ? 1 : 2));
  }
  return at;
}

/** The last character of a field such as "Big" Joe, which ends on its own line once its quotes pair up; or -1. */
function balancedEnd(text: string, open: number, isEdge: (char: string | undefined) => boolean): number {
  let inside = false;
  for (let at = open; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === '"') inside = !inside;
    if (!inside && isEdge(text[at + 1])) return at;
  }
  return -1;
}

/** An unquoted stretch with one space between fields, and none at either end of a line. */
function squeeze(text: string, start: number, end: number): string {
  let part = "";
  // In pieces that end within a field, since a list of all the replacements would not fit in memory.
  for (let from = start, to = start; from < end; from = to) {
    to = Math.min(end, from + 1_000_000);
    while (to < end && text.charCodeAt(to) <= 32) to++;
    part += text
      .slice(from, to)
      .replace(/[ \t]{2,}|\t/g, " ")
      .replace(/ \n ?|\n /g, "\n");
  }
  if (start === 0) part = part.replace(/^ /, "");
  return end === text.length ? part.replace(/ $/, "") : part;
}
