// Which of "." and "," is a column's decimal mark. Only values such as 1.234 and 1,234 can be read both ways.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { type DecimalMark, tidy, writtenNumber } from "./cells.ts";
import { type Scale, scaleOf } from "./ends.ts";
import type { Cells } from "./source.ts";

/** What is known about how a table writes its numbers. */
export interface Notation {
  /** The mark that the user gave. */
  given?: DecimalMark | undefined;
  /** The file's separator, if the table came from text. */
  delimiter?: string | undefined;
  /** The mark that the table's unambiguous columns agree on. */
  shared(): DecimalMark | undefined;
  /** The table's columns that could be numeric scales. */
  scales(): Scale[];
}

interface Evidence {
  /** The mark that most unambiguous cells use. */
  mark: DecimalMark | undefined;
  /** A cell that shows that mark, or else one that reads both ways. */
  example: string | undefined;
  /** Whether some cells are bare hundreds, such as 950. */
  bare: boolean;
}

/** This many unambiguous cells settle a column. */
const ENOUGH = 15;
/** The commonest kind of unambiguous cell, which needs no full parse. */
const PLAIN_POINT = /^-?\d+\.(?:\d\d?|\d{4,})$/;
const PLAIN_EITHER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

function weigh(cells: Cells): Evidence {
  const votes = { ".": 0, ",": 0 };
  const examples: Partial<Record<DecimalMark | "both", string>> = {};
  let bare = false;
  let words = 0;
  for (let i = 0; i < cells.length && votes["."] + votes[","] < ENOUGH; i++) {
    const cell = cells[i];
    if (typeof cell !== "string") continue;
    if (!cell.includes(".") && !cell.includes(",")) {
      bare ||= /^-?[1-9]\d\d$/.test(cell);
      continue;
    }
    if (PLAIN_POINT.test(cell)) {
      votes["."]++;
      examples["."] ??= cell;
      continue;
    }
    if (PLAIN_EITHER.test(cell)) {
      examples.both ??= cell;
      continue;
    }
    const text = tidy(cell);
    const point = writtenNumber(text, ".");
    const comma = writtenNumber(text, ",");
    if (point && comma) examples.both ??= text;
    else if (point || comma) {
      const mark = point ? "." : ",";
      votes[mark]++;
      examples[mark] ??= text;
    } else if (text.length > 2 && ++words > 1000) break;
  }
  const mark = votes[","] > votes["."] ? "," : votes["."] > 0 ? "." : undefined;
  return { mark, example: examples[mark ?? "both"], bare };
}

export function notationOf(width: number, cells: (column: number) => Cells, known: Partial<Notation> = {}): Notation {
  let marks: Set<DecimalMark> | undefined;
  const shared = () => {
    if (marks === undefined) {
      marks = new Set();
      for (let j = 0; j < width && marks.size < 2; j++) {
        const { mark } = weigh(cells(j));
        if (mark) marks.add(mark);
      }
    }
    return marks.size === 1 ? [...marks][0] : undefined;
  };
  let found: Scale[] | undefined;
  const scales = () => (found ??= Array.from({ length: width }, (_, j) => scaleOf(cells(j)) ?? []).flat());
  return { ...known, shared, scales };
}

/** Chooses a column's mark, with a warning if that took a guess. */
export function chooseMark(name: string, cells: Cells, notation: Notation): { mark: DecimalMark; doubt?: Warning } {
  if (notation.given) return { mark: notation.given };
  const { mark, example, bare } = weigh(cells);
  if (example === undefined || mark === ".") return { mark: "." };
  const shared = notation.shared();
  const { delimiter } = notation;
  const guess = (chosen: DecimalMark) => ({ mark: chosen, doubt: doubt(name, example, chosen) });
  // Between commas, "1,3" may as well be two ticked answers.
  if (mark === ",") return shared === "," && delimiter !== undefined && delimiter !== "," ? { mark } : guess(mark);
  if (shared === "." && !(delimiter === ";" && example.includes(","))) return { mark: shared };
  if (shared === "," && delimiter !== undefined && delimiter !== ",") {
    // With no hundreds beside it, 1.234 may come from a program that ignores the locale.
    return example.includes(".") && !bare ? guess(shared) : { mark: shared };
  }
  if (shared) return guess(shared);
  // 950 beside 1.234 or 1,234 speaks for thousands.
  if (example.includes(",")) return guess(delimiter === ";" && !bare ? "," : ".");
  if (bare) return guess(delimiter === undefined || delimiter === "," ? "." : ",");
  return delimiter === ";" ? guess(".") : { mark: "." };
}

function doubt(name: string, example: string, mark: DecimalMark): Warning {
  const other = mark === "." ? "," : ".";
  return warning(
    "ambiguous_number",
    [name],
    `In column ${quote(name)}, ${quote(example)} was read as ${writtenNumber(example, mark)?.value}, taking "${mark}" ` +
      `for the decimal mark. If that is wrong, read the file with option decimal set to "${other}".`,
  );
}
