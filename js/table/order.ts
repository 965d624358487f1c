// Finds the order of a column's levels: the one that its file declares, or one that its labels show.

import { quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { writtenNumber } from "./cells.ts";
import { missingAdvice } from "./codes.ts";
import { labelKey, labelOf } from "./labels.ts";
import { isNoAnswer, wordScores } from "./scales.ts";

/** The levels in their declared order, if that lists them all. */
export function declaredOrder(
  levels: readonly string[],
  declared: readonly string[] | undefined,
): string[] | undefined {
  if (declared === undefined || levels.length === 0) return undefined;
  const byKey = new Map(levels.map((level) => [labelKey(level), level]));
  const order = new Set(declared.flatMap((label) => byKey.get(labelKey(labelOf(label) ?? label)) ?? []));
  return order.size === levels.length ? [...order] : undefined;
}

/** The levels from lowest to highest, if their words or numbers leave no doubt. */
export function recognisedOrder(levels: readonly string[]): string[] | undefined {
  if (levels.length < 2 || levels.some(isNoAnswer)) return undefined;
  const numbers = numberScores(levels) ?? closingCodes(levels);
  const scores = (numbers ? [numbers] : wordScores(levels)).find((some) => new Set(some).size === levels.length);
  return scores && [...levels.keys()].sort((a, b) => scores[a] - scores[b]).map((k) => levels[k]);
}

const NUMBERED =
  /^(?:(<=?|≤|under|below|less than|up to)|(>=?|≥|over|above|more than))? ?[([]?\p{Sc}?([-−+]?\d+(?:[.,]\d+)*)(.*)$/iu;
/** What parts a code from its label, as in "1 = Never" and "2. Rarely". */
const AFTER_CODE = /^ ?[-–=:.)\]] ?\p{L}|^ \(/u;
const UNITS =
  /(?<![a-z])(?:sec|min|h(?:ou)?rs?\b|h\b|da(?:y|ily)|week|wk|month|year|yr|[mµk]?[glm]\b|cm|k\b|million|[ap]m\b|[kmgt]b\b)/gi;

/** Scores labels that start with their number: codes ("1 = Never"), bands ("18-24", "under 18") and counts ("None", "3+"). */
function numberScores(levels: readonly string[]): number[] | undefined {
  const scores: number[] = [];
  const units = new Set<string>();
  for (const level of levels) {
    const [, below, above, digits, rest = ""] = NUMBERED.exec(/^(?:none|never)$/i.test(level) ? "0" : level) ?? [];
    const written = digits && (writtenNumber(digits, ".") ?? writtenNumber(digits, ","));
    if (!written) return undefined;
    if (!AFTER_CODE.test(rest))
      for (const unit of rest.match(UNITS) ?? []) units.add(unit.toLowerCase().replace(/s$/, ""));
    // "Under 18" comes just before a band that starts at 18, and "3+" just after 3.
    const nudge = below ? -1 : above || rest.startsWith("+") ? 1 : 0;
    scores.push(written.value + 1e-9 * nudge * (1 + Math.abs(written.value)));
  }
  // "2 days" is less than "1 week".
  return units.size > 1 ? undefined : scores;
}

/** Scores labels that end with their code, as in "Never (1)". Larger numbers, as in "Paris (75)", are no points of a scale. */
function closingCodes(levels: readonly string[]): number[] | undefined {
  const codes = levels.map((level) => Number(/[([](-?\d|10)[)\]]$/.exec(level)?.[1]));
  return codes.some(Number.isNaN) ? undefined : codes;
}

/** Warns of labels such as "Don't know" among those of a scale. */
export function noAnswerWarning(name: string, levels: readonly string[], declared: boolean): Warning[] {
  const declined = levels.filter(isNoAnswer);
  if (declined.length === 0) return [];
  const answers = levels.filter((level) => !declined.includes(level));
  if (!declared && !recognisedOrder(answers)) return [];
  const effect = declared ? "counts as an answer like the others" : "keeps its other answers from having an order";
  const message = `Column ${quote(name)} holds ${some(declined.map(quote))}, which ${effect}. ${missingAdvice(name, declined)}`;
  return [warning("suspect_code", [name], message)];
}
