import { quote } from "../check/messages.ts";
import type { Invocation } from "./arguments.ts";
import { type Flag, kebab, usageError } from "./flags.ts";

/** Turns the texts given for some flags into options. A column's own commas, colons and = do not split its name. */
export function toOptions(
  flags: Flag[],
  given: Invocation["given"],
  columns: readonly string[] = [],
  cellsOf: (column: string) => Set<string> = () => new Set(),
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
    } else if (found.kind === "files") {
      value = texts;
    } else if (found.kind === "lists" || found.kind === "texts") {
      const entries = texts.map((entry) => {
        if (!entry.includes("=")) throw wrong(entry, `a column, = and its ${found.option}: ${found.value}`);
        const [name, rest] = splitEntry(entry, names);
        if (found.kind === "texts") return [name, rest] as const;
        const cells = cellsOf(name);
        return [name, splitList(rest, (item) => cells.has(item))] as const;
      });
      const twice = entries.find(([name], i) => entries.findIndex(([other]) => other === name) < i);
      if (twice) throw usageError(`Flag --${kebab(found.option)} names ${quote(twice[0])} twice. Give it once.`);
      value = Object.fromEntries(entries);
    }
    options[found.option] = value;
  }
  return options;
}

/** The most commas that one name may hold. */
const MOST_COMMAS = 20;

export function splitList(list: string, isItem: (text: string) => boolean): string[] {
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

/** Splits "name=rest" at the = that ends a column's name, or else at the first. */
export function splitEntry(text: string, names: Set<string>): [name: string, rest: string] {
  const splits = [...text.matchAll(/=/g)].map(({ index }): [string, string] => [
    text.slice(0, index).trim(),
    text.slice(index + 1),
  ]);
  return splits.findLast(([name]) => names.has(name)) ?? splits[0];
}
