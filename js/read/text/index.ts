// From delimited text to a grid.

import { warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { GemsError } from "../../errors.ts";
import { checkFileSize, checkSize, LIMITS } from "../../table/limits.ts";
import { fieldsOf, type Grid, type Line } from "../grid.ts";
import type { ReadOptions } from "../types.ts";
import { count, cutText } from "./cut.ts";
import { detectDelimiter } from "./delimiter.ts";
import { strictQuotes } from "./quotes.ts";

export function textGrid(raw: string, options: ReadOptions, warnings: Warning[]): Grid {
  checkLines(raw);
  let text = raw.replace(/^\ufeff+/, "");
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  // Excel's hint at the separator.
  const hint = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text);
  const skip = Math.max(options.skip ?? 0, hint ? 1 : 0);
  let start = 0;
  for (let k = 0; k < skip && start < text.length; k++) start = text.indexOf("\n", start) + 1 || text.length;
  text = text.slice(start);
  const delimiter = options.delimiter ?? hint?.[1] ?? detectDelimiter(text);

  const strict = strictQuotes(text, delimiter);
  if (strict.unclosed !== undefined) {
    throw new GemsError(
      "bad_file",
      `A quote opens on line ${skip + 1 + count(text.slice(0, strict.unclosed), "\n")} and is not closed. ` +
        'Close it, and write a quote inside a quoted value twice ("").',
    );
  }
  let swallowed = false;
  const onTall = (line: Line, before: Line | undefined) => {
    if (swallowed || !fieldsOf(line).some((field) => holdsRows(String(field), delimiter, before?.length ?? 0))) return;
    swallowed = true;
    const message = `A quoted value that starts on line ${line.number} seems to hold whole rows. Check that line for a stray quote.`;
    warnings.push(warning("stray_quote", [], message));
  };
  const check = (rows: number, widest: number, cells: number) => checkFileSize(rows, widest, cells, options.transpose);
  return cutText(strict.text, delimiter, { number: skip + 1, check, onTall });
}

/** Two stray quotes make valid CSV of the rows between them, which leaves a row's separators for each line break. */
function holdsRows(field: string, delimiter: string, width: number): boolean {
  const breaks = count(field, "\n");
  return delimiter !== " " && width > 1 && breaks * (width - 1) > 1 && count(field, delimiter) === breaks * (width - 1);
}

/** Blank lines and line breaks inside values are not rows, so this first bound is loose. */
function checkLines(text: string): void {
  const enough = 3 * LIMITS.rows;
  if (count(text, "\n", enough) === enough || count(text, "\r", enough) === enough) checkSize(enough, 0);
}
