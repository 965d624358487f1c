// Scores the worded points of a numeric scale: "Not at all", 2, 3, 4, "Very much", or "1 - Never", 2, 3, "4 - Always".

import { quote, warning } from "../check/messages.ts";
import { tidy } from "./cells.ts";
import type { Numbers } from "./numbers.ts";
import { anchorOf, isNoAnswer } from "./scales.ts";
import type { Cells } from "./source.ts";

/** The longest scale runs from 0 to 10. */
const MOST_POINTS = 11;
/** Fewer numbers than this may well miss the points next to the ends. */
const ENOUGH_NUMBERS = 10;

const OWN_NUMBER = /^(-?\d\d?) ?[-–=:.)]? ?\(?\p{L}{2}[^\d]*$|^\p{L}[^\d]* [(=-] ?(\d\d?)\)?$/u;

/** The whole numbers and the words of a column that could be a scale. */
export interface Scale {
  points: Set<number>;
  words: Set<string>;
}

export function scaleOf(cells: Cells): Scale | undefined {
  const scale: Scale = { points: new Set(), words: new Set() };
  const seen = new Set<unknown>();
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (seen.has(cell)) continue;
    if (seen.add(cell).size > 3 * MOST_POINTS) return undefined;
    const text = tidy(String(cell ?? ""));
    if (/^(?:-?\d|10)$/.test(text)) scale.points.add(Number(text));
    else if (/^-?\d*\.\d+$/.test(text)) return undefined;
    else scale.words.add(text);
  }
  return scale;
}

/** `scales` gives those of all the table's columns: items that share an end word show the scale's length together. */
export function scoreEnds(name: string, cells: Cells, numbers: Numbers, scales: () => Scale[]): void {
  const own = numbers.count > 0 && scaleOf(cells);
  if (!own) return;
  const textAt = (i: number) => tidy(String(cells[i]));
  const words = [...new Set(numbers.words.map(textAt))].filter((word) => !isNoAnswer(word));
  if (words.length === 0 || words.length > 3) return;
  const scores = statedScores(words) ?? (numbers.count < ENOUGH_NUMBERS ? undefined : placedScores(words, scales));
  if (!scores || new Set(scores).size < words.length || scores.some((score) => own.points.has(score))) return;
  numbers.words = numbers.words.filter((i) => {
    const k = words.indexOf(textAt(i));
    if (k < 0) return true;
    numbers.values[i] = scores[k];
    numbers.count++;
    return false;
  });
  const listed = words.map((word, k) => `${quote(word)} as ${scores[k]}`).join(", ");
  const message =
    `Column ${quote(name)} is a scale of numbers with worded points, and these were scored: ${listed}. ` +
    "If that is wrong, write their numbers in the file, or list the words in the reading option missing.";
  numbers.warnings.push(warning("scale_ends", [name], message));
}

function statedScores(words: string[]): number[] | undefined {
  const scores = words.map((word) => {
    const [, before, after] = OWN_NUMBER.exec(word) ?? [];
    // "5 or more" is a band, not a point.
    return / or /i.test(word) ? Number.NaN : Number(before ?? after);
  });
  return scores.some(Number.isNaN) ? undefined : scores;
}

function placedScores(words: string[], scales: () => Scale[]): number[] | undefined {
  const anchors = words.map(anchorOf);
  // Alone among counts, "None" or "Never" says nothing of a scale.
  if (anchors.includes(undefined) || words.every((word) => /^(?:none|normal|absent|all)$/i.test(word)))
    return undefined;
  const siblings = scales().filter((scale) => words.some((word) => scale.words.has(word)));
  const alike = siblings.filter((scale) => words.every((word) => scale.words.has(word)));
  const points = new Set(alike.flatMap((scale) => [...scale.points]));
  const [low, high] = [Math.min(...points), Math.max(...points)];
  const gaps = high - low + 1 - points.size;
  if (points.size < 2 || gaps !== Number(anchors.includes("middle"))) return undefined;
  let middle = low;
  while (points.has(middle)) middle++;
  const place = { low: Math.min(1, low - 1), middle, high: high + 1 };
  return anchors.map((anchor) => place[anchor as keyof typeof place]);
}
