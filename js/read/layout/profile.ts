// Judges whether a row near the top of a file is data, by comparing it with the rows below.

import { isDateText, isMissingText, isNumberText, tidy } from "../../table/cells.ts";
import { meansNoValue } from "../../table/numbers.ts";
import { type Field, fieldsOf, type Line } from "../grid.ts";

type Kind = "missing" | "value" | "word";

/** How many of a row's cells speak for each reading. */
export interface Verdict {
  /** Numbers or dates in columns of such. */
  values: number;
  /** Words in those columns. */
  words: number;
  /** Labels that recur below. */
  known: number;
  /** Labels that do not, in columns whose labels recur. */
  novel: number;
}

interface ColumnProfile {
  kinds: Kind[];
  texts: string[];
  /** The last row at which each text stands. */
  last: Map<string, number>;
  holds: "values" | "labels" | "text";
}

const SAMPLE_COLUMNS = 200;
/** Survey tools repeat a name in their header rows, so a text recurs only if it stands this far below. */
const HEADER_DEPTH = 3;

/** What people enter in place of a number. In the first row of data, it must not pass for a unit. */
const NO_ANSWER = /^(?:[<>≤≥~]=? ?[\d.,]+|[<>b] ?l?o[dq]|unknown|refused|don.t know|not \w+|n\.?[ak]\.?)$/;

function kindOf(text: string, isCode: (text: string) => boolean): Kind {
  if (isMissingText(text) || meansNoValue(text)) return "missing";
  if (isNumberText(text) || isDateText(text)) return "value";
  return isCode(text) || NO_ANSWER.test(text) ? "missing" : "word";
}

function profileColumn(fields: (Field | undefined)[], isCode: (text: string) => boolean): ColumnProfile {
  const texts = fields.map((field) => tidy(String(field ?? "")).toLowerCase());
  const kinds = texts.map((text) => kindOf(text, isCode));
  const last = new Map(texts.map((text, i) => [text, i]));
  const first = kinds.indexOf("value");
  const tally = (kind: Kind, from: number) => kinds.slice(from).filter((other) => other === kind).length;
  const values = tally("value", 0);
  const words = tally("word", 0);
  // Words above the first value may be a header, however short the table.
  const below = tally("word", Math.max(first, 0));
  if (values > below && words - below <= values + 2 * HEADER_DEPTH) return { kinds, texts, last, holds: "values" };
  return { kinds, texts, last, holds: last.size - HEADER_DEPTH <= (words + values) / 3 ? "labels" : "text" };
}

/** Returns the judge of a sample of the first rows. `isCode` knows the user's missing codes. */
export function profile(lines: Line[], width: number, isCode: (text: string) => boolean): (row: number) => Verdict {
  // A header that is repeated, as in files joined end to end, must not make its names recur.
  const seen = new Set<string>();
  const sample = lines.map((line, i) => {
    const head = fieldsOf(line, SAMPLE_COLUMNS);
    const key = head.join("\n");
    if (seen.has(key)) return [];
    if (i < HEADER_DEPTH && new Set(head).size === head.length && !head.some((field) => isNumberText(String(field))))
      seen.add(key);
    return head;
  });
  const columns = Array.from({ length: Math.min(width, SAMPLE_COLUMNS) }, (_, j) =>
    profileColumn(
      sample.map((fields) => fields[j]),
      isCode,
    ),
  );
  return (row) => {
    const verdict = { values: 0, words: 0, known: 0, novel: 0 };
    for (const { kinds, texts, last, holds } of columns) {
      if ((kinds[row] ?? "missing") === "missing" || holds === "text") continue;
      const recurs = (last.get(texts[row]) ?? 0) >= row + HEADER_DEPTH;
      if (holds === "labels") verdict[recurs ? "known" : "novel"]++;
      else if (kinds[row] === "value") verdict.values++;
      else if (!recurs) verdict.words++;
    }
    return verdict;
  };
}
