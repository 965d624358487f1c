// Makes column names from one or two rows of a header.

import { trim } from "../../table/cells.ts";
import { fieldsOf, type Line } from "../grid.ts";

export function namesOf(line: Line): string[] {
  const names = fieldsOf(line).map((field) => trim(String(field)).normalize("NFC"));
  // NumPy writes its header as a comment.
  if (/^# \S+$/.test(names[0]) && names.every((name, j) => j === 0 || !name.includes(" ")))
    names[0] = names[0].slice(2);
  return names;
}

/**
 * SurveyMonkey writes a question over its first column only, and the items on the row below.
 * Two rows are joined when neither names every column and each fills gaps in the other.
 */
export function joinNames(
  upper: Line | undefined,
  lower: Line | undefined,
): { names: string[]; upper: Line } | undefined {
  if (!upper || !lower) return undefined;
  const [questions, items] = [namesOf(upper), namesOf(lower)];
  const fills = (a: string[], b: string[]) => a.some((name, j) => j > 0 && name !== "" && !b[j]);
  const generic = (item: string) => /^(?:|Response|Open-Ended Response)$/.test(item);
  if (questions.length !== items.length || questions.filter(Boolean).length < 2 || !fills(items, questions))
    return undefined;
  if (!questions.some((question, j) => question !== "" && generic(items[j]))) return undefined;
  const uses = new Map<string, number>();
  for (const item of items) uses.set(item, (uses.get(item) ?? 0) + 1);
  let question = "";
  const names = items.map((item, j) => {
    question = questions[j] || question;
    if (questions[j] && (generic(item) || (questions[j + 1] ?? "last") !== "")) return question;
    return item !== "" && uses.get(item) !== 1 ? `${question} - ${item}` : item;
  });
  return { names, upper };
}

/** Names such as years take their group's name where they repeat or each has its own, and in their place where they are blank. */
export function groupedNames(upper: Line, lower: Line): { names: string[]; upper: Line } {
  const [groups, items] = [namesOf(upper), namesOf(lower)];
  const filled = items.filter(Boolean);
  const repeats = new Set(filled).size < filled.length;
  const prefixed =
    repeats ||
    (new Set(groups.filter((_, j) => items[j])).size === filled.length && groups.every((name, j) => name || j === 0));
  let group = "";
  const names = items.map((item, j) => {
    group = groups[j] || group;
    return item === ""
      ? (groups[j] ?? "")
      : prefixed && group && (/\d/.test(item) || /^\d+$/.test(group))
        ? `${group} - ${item}`
        : item;
  });
  return { names, upper };
}
