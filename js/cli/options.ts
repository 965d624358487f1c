import { quote } from "../check/messages.ts";
import type { Invocation } from "./arguments.ts";
import { type Flag, kebab, usageError } from "./flags.ts";

/** Turns the texts given for some flags into options. A column's own commas and colons do not split its name. */
export function toOptions(
  flags: Flag[],
  given: Invocation["given"],
  columns: readonly string[] = [],
): Record<string, unknown> {
  const names = new Set(columns);
  const isPair = (text: string) => splitPair(text, names).every((name) => names.has(name));
  const options: Record<string, unknown> = {};
  for (const found of flags) {
    const texts = given.get(found);
    if (texts === undefined) continue;
    const wrong = (text: string, wanted: string) =>
      usageError(`Flag --${kebab(found.option)} is ${quote(text)}. Use ${wanted}.`);
    const [text] = texts;
    let value: unknown = text;
    if (found.kind === "number") {
      value = Number(text);
      if (text.trim() === "" || !Number.isFinite(value)) throw wrong(text, "a number");
    } else if (found.kind === "switch") {
      if (text !== "true" && text !== "false") throw wrong(text, "true or false");
      value = text === "true";
    } else if (found.kind === "list") {
      value = texts.flatMap((list) => splitList(list, (item) => names.has(item)));
    } else if (found.kind === "pairs") {
      value = texts
        .flatMap((list) => splitList(list, isPair))
        .map((item) => {
          if (!item.includes(":")) throw wrong(item, "pairs of columns, such as age:weight,height:weight");
          return splitPair(item, names);
        });
    }
    options[found.option] = value;
  }
  return options;
}

/** The most commas that one name may hold. */
const MOST_COMMAS = 20;

function splitList(list: string, isItem: (text: string) => boolean): string[] {
  const pieces = list.split(",");
  const items: string[] = [];
  for (let start = 0; start < pieces.length; ) {
    let end = Math.min(pieces.length, start + MOST_COMMAS);
    while (end > start + 1 && !isItem(pieces.slice(start, end).join(",").trim())) end--;
    items.push(pieces.slice(start, end).join(",").trim());
    start = end;
  }
  return items.filter((item) => item !== "");
}

function splitPair(text: string, names: Set<string>): string[] {
  const splits = [...text.matchAll(/:/g)].map(({ index }) => [
    text.slice(0, index).trim(),
    text.slice(index + 1).trim(),
  ]);
  return splits.find((pair) => pair.every((name) => names.has(name))) ?? splits[0] ?? [text, ""];
}
